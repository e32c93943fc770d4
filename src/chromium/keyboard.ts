// Carries out what `core/handover.ts` decides for one window.

import { z } from "zod";
import { type DropReason, type Effect, type Event, initial, nowhere, type State, step } from "../core/handover";
import { feedKey } from "../core/input";
import type { Claims, Key } from "../core/key";
import { warn } from "../core/message";
import { redraw } from "../core/redraw";
import { ignore } from "../core/time";

/** How long after a document was replaced its keys may still come, whatever its successor says about the focus. */
const lastWordsMs = 500;
const short = z.string().max(40);

export const focusSchema = z.object({ seq: z.number() });
export const keySchema = focusSchema.extend({
  key: z
    .object({
      physical: short,
      code: short,
      keyCode: z.number(),
      shift: z.boolean(),
      capsLock: z.boolean(),
      repeat: z.boolean(),
    })
    .partial()
    .extend({ name: short }),
});

const explanations: Record<DropReason, string> = {
  late: "the page took too long to pass on what was typed",
  unfocused: "a page had taken the focus",
  gone: "the page went away before it could be typed into",
};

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
  /** Whether its document is about to be replaced. */
  readonly navigating?: boolean;
  /** Whether the system gives it the keys now. */
  hasFocus(): Promise<boolean>;
  /** Resolves once a page is seen to run. */
  knock?(): Promise<unknown>;
  replay?(key: Key): Promise<unknown>;
}

export class Keyboard {
  #state: State<KeyOwner>;
  #timer: Timer | undefined;
  /** The moves of focus and the replays that Chromium has not confirmed. A surface holds keys until it has. */
  #underWay = 0;
  #lastWordsUntil = 0;
  #focusing: Promise<void> | undefined;
  #rest: PromiseWithResolvers<void> | undefined;

  constructor(
    shell: KeyOwner,
    private readonly focus: (id: string) => Promise<unknown>,
  ) {
    this.#state = initial(shell);
  }

  get state(): Readonly<State<KeyOwner>> {
    return this.#state;
  }

  /** What the shell was last asked to focus. */
  get target(): string | undefined {
    return this.#state.focused;
  }

  get owner(): KeyOwner {
    return this.#state.holder;
  }

  /** While the keyboard is being handed over, resolves when that has ended or has been waited for long enough. */
  get moving(): Promise<void> | undefined {
    const { phase } = this.#state;
    if (phase.name !== "knocking" && (phase.name !== "moving" || phase.overdue)) return this.#focusing;
    this.#rest ??= Promise.withResolvers();
    return this.#rest.promise;
  }

  /** Whether keys from `sender` count now. */
  trusts(sender: KeyOwner): boolean {
    const { holder, phase } = this.#state;
    return sender === holder || (phase.name === "moving" && sender === phase.heir);
  }

  /** Ends the holding of keys, unless more may be on their way. */
  settle(claims: () => Claims | undefined): void {
    const { phase, wanted, holder } = this.#state;
    const given = phase.name === "steady" && this.#underWay === 0 && wanted && wanted.id !== nowhere && claims();
    if (given) holder.surface?.settle(given);
  }

  /** Stops waiting for what is known not to come. */
  expire(): void {
    void this.handle({ type: "deadline", epoch: this.#state.epoch });
  }

  /** Resolves when Chromium has done what the event led to. */
  handle(event: Event<KeyOwner>): Promise<unknown> {
    const before = this.#state;
    const { state, effects } = step(before, event);
    this.#state = state;
    if (event.type === "gone" && event.page === state.holder) this.#lastWordsUntil = performance.now() + lastWordsMs;
    if (state.phase !== before.phase) {
      this.#rest?.resolve();
      this.#rest = undefined;
      state.holder.surface?.holds();
    }
    return Promise.all(effects.map((effect) => this.#carryOut(effect)));
  }

  #carryOut(effect: Effect<KeyOwner>): unknown {
    switch (effect.type) {
      case "deliver":
        return feedKey(effect.key);
      case "replay":
        return this.#track(effect.to.replay?.(effect.key));
      case "dropped":
        return warn(`Keys were dropped: ${explanations[effect.reason]}`);
      case "focus":
        return this.#focus(effect.id);
      case "ask":
        return void this.#ask(effect);
      case "wait":
        clearTimeout(this.#timer);
        this.#timer = setTimeout(() => this.handle({ type: "deadline", epoch: effect.epoch }), effect.ms).unref();
    }
  }

  #focus(id: string): Promise<void> {
    this.#state.shell.surface?.holds();
    const focusing = this.#track(this.focus(id)).then(() => {
      if (this.#focusing === focusing) this.#focusing = undefined;
    });
    this.#focusing = focusing;
    return focusing;
  }

  async #track(work: Promise<unknown> | undefined): Promise<void> {
    this.#underWay++;
    await work?.catch(ignore);
    this.#underWay--;
    redraw();
  }

  async #ask({ owner, until, epoch }: Effect<KeyOwner> & { type: "ask" }): Promise<void> {
    await (until === "running" ? owner.knock?.() : this.#untilBlurred(owner, epoch));
    void this.handle({ type: "answer", epoch });
  }

  /**
   * A page's own `blur` is quicker than this, but does not come if it never had the focus. It is not asked at once, as
   * its answer may overtake the news that it has. The shell's `blur` comes before its last keys, and so is no use.
   */
  async #untilBlurred(owner: KeyOwner, epoch: number): Promise<void> {
    const isShell = owner === this.#state.shell;
    let leftAt: number | undefined;
    await this.#focusing;
    // A shell that keeps the focus has answered often enough to have no keys left. The frame was hidden meanwhile.
    for (let pauseMs = isShell ? 0 : 50; !isShell || pauseMs < 50; pauseMs = pauseMs * 1.3 + 1) {
      await Bun.sleep(pauseMs);
      if (epoch !== this.#state.epoch) return;
      if (await owner.hasFocus().catch(ignore)) continue;
      // A successor may answer before the news that there is one.
      if (owner.navigating) leftAt ??= performance.now();
      if (isShell || performance.now() > Math.max(this.#lastWordsUntil, (leftAt ?? -Infinity) + lastWordsMs)) return;
    }
  }
}
