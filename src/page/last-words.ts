// Chromium cuts a document's line to Bun as soon as its successor is on the way, though keys still go to it. So a
// document that is being left also logs what it says about keys, and the shell, which is told of each log, passes it on.

import type { SurfaceSend } from "./surface";

/** Starts each such line. The page cannot read it, and so cannot write one. */
declare const keelSecret: string;

/** A document that is settled this long after it was to be left has stayed. */
const stayedMs = 1000;

/** How long a settling may be older than Bun's news of a navigation. */
const crossingMs = 200;

export class LastWords {
  #since: number | undefined;
  /** A document that has just got the focus may have begun to be left before it listened. Bun settles no such one. */
  #unsureUntil = Infinity;

  /** Listens only while the document has the focus, as Chromium waits for every listener before it leaves a page. */
  watch(hasFocus: boolean): void {
    this.#unsureUntil = Infinity;
    if (hasFocus) addEventListener("beforeunload", this, true);
    else removeEventListener("beforeunload", this, true);
  }

  handleEvent({ isTrusted }: Event): void {
    if (isTrusted) this.#since = performance.now();
  }

  settled(): void {
    this.#unsureUntil = Math.min(this.#unsureUntil, performance.now() + crossingMs);
    if (performance.now() - (this.#since ?? 0) > stayedMs) this.#since = undefined;
  }

  /** Makes `send` use both ways when it must. The two copies share an id. */
  through(send: SurfaceSend): SurfaceSend {
    return (type, data) => {
      const isUnsure = type !== "focus" && performance.now() < this.#unsureUntil;
      if (this.#since === undefined && !isUnsure) return send(type, data);
      const copied = { ...data, copy: Math.random() };
      send(type, copied);
      console.debug(keelSecret + JSON.stringify([type, copied]));
    };
  }
}
