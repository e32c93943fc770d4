// Keeps the status in step with what other programs do, for as long as it is open.

import { currentPrompt, hooks, ignore, listWindows, setting } from "keel/core";
import type { Session } from "./session";
import { unasked } from "./unasked";
import { Watcher } from "./vcs/watch";

/** Long enough for most commands in a terminal to finish. */
const settleMs = 150;
/** However much changes, reading takes at most a fifth of the time; where changes must be polled for, a twentieth. */
const [restFactor, pollFactor, pollMs] = [4, 19, 3000];

class Follower {
  readonly #watcher: Watcher;
  /** Whether something changed after the last reading began. */
  #stale = false;
  #readings = 0;
  #lastMs = 0;
  #timer: Timer | undefined;
  #due = Number.POSITIVE_INFINITY;

  constructor(private readonly session: Session) {
    this.#watcher = new Watcher(session.vcs, () => {
      this.#stale = true;
      this.wake();
    });
  }

  async reading<T>(read: () => Promise<T>): Promise<T> {
    const start = performance.now();
    this.#stale = false;
    this.#readings++;
    try {
      return await read();
    } finally {
      this.#readings--;
      this.#lastMs = performance.now() - start;
      this.wake();
    }
  }

  /** Sets the time of the next look, if one is needed. */
  wake(): void {
    const needed = this.#stale || this.#watcher.needsScan;
    if (!needed && this.#watcher.complete) return;
    const delay = needed ? Math.max(settleMs, restFactor * this.#lastMs) : Math.max(pollMs, pollFactor * this.#lastMs);
    if (performance.now() + delay >= this.#due) return;
    this.#due = performance.now() + delay;
    clearTimeout(this.#timer);
    // A failure, as when the folder has gone, is for the user's next command to report.
    this.#timer = unasked(() => setTimeout(() => this.#look().catch(ignore), delay).unref());
  }

  stop(): void {
    this.#due = 0;
    clearTimeout(this.#timer);
    this.#watcher.close();
  }

  async #look(): Promise<void> {
    const { session } = this;
    this.#due = Number.POSITIVE_INFINITY;
    const status = session.pages.get("status");
    if (!status || !setting("legitAutoRefresh")) return forget(session);
    const shown = listWindows().flatMap(({ workspace }) => workspace.panes.map(({ buffer }) => buffer));
    if (!shown.includes(status.buffer)) return;
    if (this.#isBusy()) return this.wake();
    if (!this.#stale && !this.#watcher.needsScan && this.#watcher.complete) return;
    // What happened in a folder before it was watched is caught by the reading that follows.
    await this.#watcher.scan();
    const isBusy = (): boolean => {
      const busy = this.#isBusy();
      this.#stale ||= busy;
      return busy;
    };
    if (!isBusy() && !status.buffer.deleted) await status.recheck?.(isBusy);
    await session.preview?.recheck(isBusy);
    this.wake();
  }

  /** Rows must not shift under a selection, or under a command or question about them. */
  #isBusy(): boolean {
    const { pages, preview, working } = this.session;
    const selecting = [pages.get("status"), preview].some(
      (page) => page?.buffer.markActive || page?.buffer.state.selection.ranges.some(({ empty }) => !empty),
    );
    return this.#readings > 0 || working > 0 || selecting || currentPrompt() !== undefined;
  }
}

const followers = new Map<Session, Follower>();

function forget(session: Session): void {
  followers.get(session)?.stop();
  followers.delete(session);
}

/** Reads the status for its page, which from then on follows the repository. */
export function following<T>(session: Session, read: () => Promise<T>): Promise<T> {
  if (!setting("legitAutoRefresh")) return read();
  const follower = followers.get(session) ?? new Follower(session);
  followers.set(session, follower);
  return follower.reading(read);
}

hooks.layoutChanged.on("catch up with the repository", () => {
  for (const follower of followers.values()) follower.wake();
});

hooks.bufferDeleted.on("stop following the repository", (buffer) => {
  for (const session of followers.keys()) {
    if ((session.pages.get("status")?.buffer ?? buffer) === buffer) forget(session);
  }
});
