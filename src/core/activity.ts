import { AsyncLocalStorage } from "node:async_hooks";

/**
 * One run of a command from its outermost caller. The key queue takes no key while one is `busy`.
 * - `background`: at work on something slow; keys go on.
 * - `waiting`: it needs the user, in a prompt or for a key.
 */
type State = "busy" | "background" | "waiting" | "done";

/** A command that takes longer than this, and has not asked to hold keys, is a long one. */
const graceMs = 400;
const holdLimitMs = 10_000;
/** How long later keys wait for a page to answer. */
export const pageLimitMs = 2000;

const storage = new AsyncLocalStorage<Activity>();
const busy = new Set<object>();
let watchers: (() => void)[] = [];
let witness: Set<Activity> | undefined;

function changed(): void {
  const waiting = watchers;
  watchers = [];
  for (const watcher of waiting) watcher();
}

export async function untilActivities(condition: () => boolean): Promise<void> {
  while (!condition()) await new Promise<void>((resolve) => watchers.push(resolve));
}

export class Activity {
  state: State = "done";
  failed = false;
  holds = 0;
  /** It waits for keys that it pressed itself, and so is not finished. */
  pressing = false;
  #timer: Timer | undefined;

  enter(state: State): void {
    this.state = state;
    clearTimeout(this.#timer);
    if (state === "busy") {
      busy.add(this);
      witness?.add(this);
      this.#timer = setTimeout(() => this.enter(this.holds > 0 ? "busy" : "background"), graceMs);
    } else {
      busy.delete(this);
    }
    changed();
  }
}

export function currentActivity(): Activity | undefined {
  const activity = storage.getStore();
  return activity?.state === "done" ? undefined : activity;
}

/** Runs `body` as an activity, or as part of the one that calls it. */
export async function asActivity<T>(body: () => T | Promise<T>): Promise<T> {
  if (currentActivity()) return body();
  const activity = new Activity();
  activity.enter("busy");
  try {
    return await storage.run(activity, body);
  } catch (error) {
    activity.failed = true;
    throw error;
  } finally {
    activity.enter("done");
  }
}

/** Runs `body` apart from the calling command: it is neither waited for nor counted as that command's work. */
export function detached<T>(body: () => T): T {
  return storage.exit(body);
}

export function keysMayGo(): boolean {
  return busy.size === 0;
}

/** Collects the activities that start or resume from now on. */
export function witnessActivities(into: Set<Activity> | undefined): void {
  witness = into;
}

/** Lets keys go on at once while the calling command waits for something slow, such as the network. */
export function background<T>(work: Promise<T>): Promise<T> {
  const activity = currentActivity();
  if (activity?.state === "busy") activity.enter("background");
  return work;
}

/** Keeps later keys waiting for `work`, even if it is slow, because they are meant for its result. */
export async function holdKeys<T>(work: Promise<T>, limitMs = holdLimitMs): Promise<T> {
  const activity = currentActivity();
  if (activity?.state !== "busy") return work;
  activity.holds++;
  let held = true;
  const release = (): void => {
    if (held) activity.holds--;
    held = false;
  };
  const timer = setTimeout(release, limitMs);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    release();
    if (activity.state === "busy") activity.enter("busy");
  }
}

/** Marks the calling command as waiting for the user. Call the result in the same tick as the answer comes. */
export function awaitUser(): () => void {
  const activity = currentActivity();
  activity?.enter("waiting");
  return () => {
    if (activity?.state === "waiting") activity.enter("busy");
  };
}
