import { type Claims, isClaimed, type Key } from "../core/key";
import { isAccelerator } from "./accelerators";
import { Accents } from "./accents";
import { keyOf } from "./dom-key";
import { MouseKeys } from "./mouse";
import type { SurfaceMessages } from "./protocol";

export type SurfaceSend = <Type extends keyof SurfaceMessages>(type: Type, data: SurfaceMessages[Type]) => void;

function swallow(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/**
 * Decides at once, for each key, between the document and Bun. Used by the shell and by every page.
 * Without claims it holds: it hands every key to Bun, which replays those it does not want. It holds from a claimed
 * key, and from losing focus, until Bun has dealt with all its keys, so keys stay in order while focus moves.
 */
export class KeySurface {
  #claims: Claims | undefined;
  #seq = 0;
  /** The keys whose going down the document saw. It sees no other key come up. */
  readonly #passed = new Set<string>();
  readonly #mouse = new MouseKeys(
    (key) => !this.#claims || isClaimed(key, this.#claims),
    (key) => this.forward(key),
  );
  readonly #accents: Accents;

  constructor(
    private readonly send: SurfaceSend,
    /** Given in a page. */
    private readonly beforeKey?: () => void,
  ) {
    const wants = (fromDeadKey: boolean): boolean =>
      !!this.#claims?.commands || (fromDeadKey && (this.#claims?.rest ?? "all") === "all");
    const forward = (character: string): void => this.forward({ name: character === " " ? "space" : character });
    this.#accents = new Accents(wants, forward, !!beforeKey);
  }

  /** Safe to call again: `document.open()` removes all listeners. */
  listen(): void {
    this.#mouse.listen();
    this.#accents.listen();
    for (const type of ["keydown", "keyup", "focus", "blur"]) addEventListener(type, this, true);
  }

  handleEvent(event: Event): void {
    if (!event.isTrusted) return;
    if (event instanceof KeyboardEvent) this.#onKey(event);
    else if (event.target === window && event.type === "focus") this.announce();
    else if (event.target === window) this.#onBlur();
  }

  hold(): void {
    this.#claims = undefined;
  }

  announce(): void {
    this.hold();
    this.send("focus", { seq: this.#seq });
  }

  forward(key: Key): void {
    this.hold();
    this.beforeKey?.();
    this.send("key", { seq: ++this.#seq, key });
  }

  settle(seq: number, claims: Claims): void {
    if (seq === this.#seq) this.#claims = claims;
  }

  #onBlur(): void {
    this.hold();
    // A document keeps the focus while one of its iframes has it.
    if (!document.hasFocus()) this.send("blur", { seq: this.#seq });
  }

  #onKey(event: KeyboardEvent): void {
    const replayed = event.timeStamp === 0;
    if (replayed || event.isComposing) return;
    if (event.type === "keyup") {
      // Tab comes up in the document that it moved focus to.
      if (!this.#passed.delete(event.code) && event.key !== "Tab") swallow(event);
      return;
    }
    if (this.#accents.takes(event)) return event.stopImmediatePropagation();
    const key = keyOf(event);
    const claims = this.#claims;
    if (key && (!claims || isClaimed(key, claims) || isAccelerator(key))) {
      this.#passed.delete(event.code);
      swallow(event);
      this.forward(key);
    } else if (claims && !(claims.rest === "all" && event.key === "Dead")) {
      this.#passed.add(event.code);
    } else {
      // A modifier or dead key while holding: it must still do its work, unseen.
      event.stopImmediatePropagation();
    }
  }
}
