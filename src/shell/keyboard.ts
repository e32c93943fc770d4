import { z } from "zod";
import { feedKey } from "../core/input";
import type { Claims, Key } from "../core/key";
import { redraw } from "../core/redraw";
import { endsWithin, ignore } from "../core/time";

const lateKeysMs = 5000;
const short = z.string().max(40);

export const focusSchema = z.object({ seq: z.number() });
export const keySchema = focusSchema.extend({
  key: z.object({ name: short, physical: short.optional(), code: short.optional(), keyCode: z.number().optional() }),
});

/** Bun's side of a document that takes keys. */
export class Surface {
  #seq = 0;
  #told: string | undefined;

  constructor(private readonly tell: (seq: number, claims: Claims) => Promise<unknown>) {}

  /** Notes that the surface holds all keys until it is settled again. */
  holds(seq = this.#seq): void {
    this.#seq = seq;
    this.#told = undefined;
    redraw();
  }

  settle(claims: Claims): void {
    const told = JSON.stringify(claims);
    if (told !== this.#told) this.tell(this.#seq, claims).catch(ignore);
    this.#told = told;
  }
}

/** The shell, or a frame: a process of its own, whose keys may arrive late. */
export interface KeyOwner {
  readonly surface: Surface | undefined;
  /** Resolves once the keys that it has been given so far have come to Bun. */
  flushKeys(): Promise<unknown>;
  /** Whether the system gives it the keys now. */
  hasFocus(): Promise<boolean>;
}

/** Knows who has a window's keyboard, and keeps keys in the order of typing while that changes. */
export class Keyboard {
  /** What the shell was last asked to focus. */
  target: string | undefined;
  moving: Promise<void> | undefined;
  /** What waits until a page's word that this window has the focus has been checked. */
  doubted: (() => void)[] | undefined;
  #leaving: KeyOwner | undefined;
  #stalled: KeyOwner | undefined;
  #held: Key[] = [];

  constructor(public owner: KeyOwner) {}

  /** Whether keys from `sender` count now. */
  trusts(sender: KeyOwner): boolean {
    return sender === this.owner || sender === this.#leaving || sender === this.#stalled;
  }

  /**
   * The owner has stopped answering, with the keys that it was given. They still count if it `recovers` soon, unless
   * the user has typed again by then.
   */
  awaitOwner(recovers: Promise<unknown>): void {
    const { owner } = this;
    this.#stalled = owner;
    void endsWithin(recovers, lateKeysMs).then(async () => {
      await endsWithin(owner.flushKeys(), 1000);
      if (this.#stalled === owner) this.#stalled = undefined;
    });
  }

  receive(sender: KeyOwner, key: Key): void {
    if (sender !== this.#stalled) this.#stalled = undefined;
    if (this.#leaving && sender !== this.#leaving && !this.#stalled) this.#held.push(key);
    else feedKey(key);
  }

  /** Runs `focus`. Keys from the new owner wait until the old one has given up those that it still had. */
  move(target: string, owner: KeyOwner, focus: () => Promise<unknown>): void {
    const leaving = owner === this.owner ? undefined : this.owner;
    this.#leaving = leaving;
    this.target = target;
    this.owner = owner;
    this.moving = (async () => {
      await focus().catch(ignore);
      if (leaving) await endsWithin(leaving.flushKeys(), 1000);
      this.#leaving = undefined;
      this.moving = undefined;
      for (const key of this.#held.splice(0)) feedKey(key);
      owner.surface?.holds();
      redraw();
    })();
  }
}
