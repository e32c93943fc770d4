/** Whether `work` ends, well or badly, within the time. */
export async function endsWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  let timer: Timer | undefined;
  const late = new Promise<false>((resolve) => {
    // If it was Keel that stood still, the answer is waiting to be read, and timers run before reads.
    timer = setTimeout(() => setTimeout(resolve, 1, false), milliseconds);
  });
  const ended = (): true => true;
  return Promise.race([work.then(ended, ended), late]).finally(() => clearTimeout(timer));
}

/** For a failure that only means that the page or window in question has gone. */
export function ignore(): undefined {
  return undefined;
}

/** What `work` gives, or nothing if it fails or is late. */
export async function valueWithin<T>(work: Promise<T>, milliseconds: number): Promise<T | undefined> {
  return (await endsWithin(work, milliseconds)) ? work.catch(ignore) : undefined;
}

/**
 * Makes `work` run once at a time. All calls that come during a run are served by one more run, so that what is slow
 * to bring up to date never falls behind. A call resolves when a run that began after it has ended.
 */
export function coalesced(work: () => Promise<unknown>): () => Promise<void> {
  let last: Promise<unknown> = Promise.resolve();
  let next: Promise<void> | undefined;
  return () => {
    next ??= last.then(async () => {
      next = undefined;
      await work();
    });
    last = next.catch(ignore);
    return next;
  };
}
