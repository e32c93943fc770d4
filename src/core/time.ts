/** Whether `work` ends, well or badly, within the time. */
export async function endsWithin(work: Promise<unknown>, milliseconds: number): Promise<boolean> {
  let timer: Timer | undefined;
  const late = new Promise<false>((resolve) => {
    timer = setTimeout(resolve, milliseconds, false);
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
