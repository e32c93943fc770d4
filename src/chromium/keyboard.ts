import { z } from "zod";
import { feedKey } from "../core/input";
import type { Claims, Key } from "../core/key";
import { redraw } from "../core/redraw";
import { endsWithin, ignore } from "../core/time";

/** How long an owner that does not answer keeps the focus from moving again. */
const moveMs = 1000;
/** How long later keys wait for its own. */
const waitMs = 3000;
/** How long its keys count at most. */
export const lateKeysMs = 5000;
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
  /** Called when the focus has been moved away. Resolves once the keys that it was given have come to Bun. */
  flushKeys(): Promise<unknown>;
  /** Whether the system gives it the keys now. */
  hasFocus(): Promise<boolean>;
}

/**
 * Resolves when a document has heard that it lost the focus. That news queues up behind its keys, whereas a mere answer
 * to a question can overtake them. One that keeps the focus, or takes it back, is not waited for long.
 */
export async function untilBlurred(hasFocus: () => Promise<unknown>): Promise<void> {
  for (let pauseMs = 1; (await hasFocus().catch(ignore)) && pauseMs < 300; pauseMs *= 1.3) await Bun.sleep(pauseMs);
}

/** One owner's time with the keyboard, and its keys that wait for an earlier one's. */
interface Turn {
  readonly owner: KeyOwner;
  readonly keys: Key[];
  /** Whether all its keys have come. */
  over?: boolean;
}

/** Knows who has a window's keyboard, and keeps keys in the order of typing while that changes. */
export class Keyboard {
  /** What the shell was last asked to focus. */
  target: string | undefined;
  moving: Promise<void> | undefined;
  /** What waits until a page's word that this window has the focus has been checked. */
  doubted: (() => void)[] | undefined;
  #turn: Turn;
  /** The oldest first. */
  readonly #earlier: Turn[] = [];
  /** An owner that is no longer waited for. Its keys count until the user types again. */
  #late: KeyOwner | undefined;

  constructor(owner: KeyOwner) {
    this.#turn = { owner, keys: [] };
  }

  get owner(): KeyOwner {
    return this.#turn.owner;
  }

  /** Whether keys from `sender` count now. */
  trusts(sender: KeyOwner): boolean {
    return sender === this.#late || this.#turnOf(sender) !== undefined;
  }

  receive(sender: KeyOwner, key: Key): void {
    if (sender === this.#late) return feedKey(key);
    (this.#turnOf(sender) ?? this.#turn).keys.push(key);
    this.#release();
  }

  /** Runs `focus`. Keys from the new owner wait until the old one has given up those that it still had. */
  move(target: string, owner: KeyOwner, focus: () => Promise<unknown>): void {
    const leaving = owner === this.owner ? undefined : this.#turn;
    if (leaving) {
      this.#earlier.push(leaving);
      this.#turn = { owner, keys: [] };
    }
    this.target = target;
    this.moving = (async () => {
      await focus().catch(ignore);
      if (leaving) await endsWithin(this.#end(leaving), moveMs);
      this.moving = undefined;
      owner.surface?.holds();
      redraw();
    })();
  }

  #turnOf(sender: KeyOwner): Turn | undefined {
    return [...this.#earlier, this.#turn].find(({ owner, over }) => owner === sender && !over);
  }

  async #end(turn: Turn): Promise<void> {
    const flushed = turn.owner.flushKeys();
    const isLate = !(await endsWithin(flushed, waitMs));
    turn.over = true;
    if (isLate) this.#late = turn.owner;
    this.#release();
    if (!isLate) return;
    await endsWithin(flushed, lateKeysMs - waitMs);
    if (this.#late === turn.owner) this.#late = undefined;
  }

  #release(): void {
    for (const turn of [...this.#earlier, this.#turn]) {
      if (turn.keys.length > 0) this.#late = undefined;
      for (const key of turn.keys.splice(0)) feedKey(key);
      if (!turn.over) return;
      this.#earlier.shift();
    }
  }
}
