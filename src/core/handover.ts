// Who has a window's keyboard. The shell and each page are processes of their own, whose reports come in order but at
// any delay. So the focus moves one step at a time, and the keys of the one who gets it wait until the one who had it
// says that it has lost it. Every key goes on once and in order, or is dropped with a reason.

import type { Key } from "./key";

/** The place for keys that the shell has when neither a prompt, a text nor a page takes them. */
export const nowhere = "shell";

/** Something to focus: `nowhere`, the prompt or a slot. */
export interface Target<Owner> {
  readonly id: string;
  readonly owner: Owner;
}

export type DropReason = "late" | "unfocused" | "gone";

export type Event<Owner> =
  /** Where keys should go now; nowhere in this window while another is the current one. */
  | { type: "want"; target: Target<Owner> | undefined }
  /** The user has moved the focus there. */
  | { type: "click"; target: Target<Owner> }
  | { type: "key"; from: Owner; key: Key }
  | { type: "focus" | "blur"; from: Owner }
  /** Keel has no use for a key, and gives it to a page. */
  | { type: "send"; to: Owner; key: Key }
  /** A page's document has been replaced or closed. */
  | { type: "gone"; page: Owner }
  | { type: "answer" | "deadline"; epoch: number };

export type Effect<Owner> =
  | { type: "deliver"; from: Owner; key: Key }
  | { type: "replay"; to: Owner; key: Key }
  | { type: "dropped"; reason: DropReason; keys: Key[] }
  | { type: "focus"; id: string }
  /** Send `answer` once the owner is found to be running, or to have lost the focus. */
  | { type: "ask"; owner: Owner; until: "running" | "blurred"; epoch: number }
  /** Send `deadline` after this time. It takes the place of any earlier one. */
  | { type: "wait"; ms: number; epoch: number };

type Phase<Owner> =
  | { readonly name: "steady" }
  /** A page gets the focus only once it has answered, as one that hangs would swallow the keys. */
  | { readonly name: "knocking"; readonly page: Owner }
  /** The heir has been given the focus, and the holder may still have keys to report. */
  | { readonly name: "moving"; readonly heir: Owner; readonly overdue: boolean }
  /** Someone reports who should not have the focus. A click or a change of window may yet explain it. */
  | { readonly name: "doubting"; readonly suspect: Owner };

/** A key that waits: one that `owner` reported, or with `outgoing`, one that it is to get. */
interface Waiting<Owner> {
  readonly owner: Owner;
  readonly key: Key;
  readonly outgoing?: boolean;
}

export interface State<Owner> {
  readonly shell: Owner;
  /** The one whose keys go straight on. */
  holder: Owner;
  /** Whether the holder's last word was that it has lost the focus. */
  blurred: boolean;
  phase: Phase<Owner>;
  /** Counts the phases, so that an answer or a deadline from an earlier one does nothing. */
  epoch: number;
  wanted: Target<Owner> | undefined;
  /** What the shell was last told to focus; nothing if the focus may have left it. */
  focused: string | undefined;
  queue: readonly Waiting<Owner>[];
  /** The pages that were given up on, and have yet to say that they lost the focus. */
  late: readonly Owner[];
}

/** How long keys wait for earlier ones. */
const patienceMs = 3000;
/** How long a page keeps a focus that it has taken, in case that was by a click. */
const clickMs = 100;

export function initial<Owner>(shell: Owner): State<Owner> {
  const rest = { blurred: false, epoch: 0, wanted: undefined, focused: undefined, queue: [], late: [] };
  return { shell, holder: shell, phase: { name: "steady" }, ...rest };
}

/** One step in the making. */
class Step<Owner> {
  readonly effects: Effect<Owner>[] = [];

  constructor(readonly state: State<Owner>) {}

  on(event: Event<Owner>): void {
    const { state } = this;
    const { phase } = state;
    if ("epoch" in event && event.epoch !== state.epoch) return;
    switch (event.type) {
      case "want":
        state.wanted = event.target;
        return;
      case "click":
        state.wanted = event.target;
        state.focused = undefined;
        if (phase.name !== "moving" && ![state.holder, ...state.late].includes(event.target.owner))
          this.#move(event.target);
        return;
      case "key":
      case "focus":
        return this.#hear(event.from, event.type === "key" ? event.key : undefined);
      case "blur":
        state.late = state.late.filter((page) => page !== event.from);
        state.blurred ||= event.from === state.holder;
        return;
      case "send":
        state.queue = [...state.queue, { owner: event.to, key: event.key, outgoing: true }];
        return;
      case "gone":
        return this.#drop("gone", ({ owner, outgoing }) => owner === event.page && !!outgoing);
      case "answer":
        if (phase.name === "moving") state.blurred = true;
        else if (phase.name === "knocking" && state.wanted) this.#move(state.wanted);
        return;
      case "deadline":
        if (phase.name === "moving") state.phase = { ...phase, overdue: true };
        else if (phase.name === "doubting") this.#disbelieve(phase.suspect);
    }
  }

  /** Does all that need not wait for another event. */
  advance(): void {
    const { state } = this;
    const { phase, wanted } = state;
    if (wanted) this.#deliver();
    const reported = state.queue.find(({ outgoing }) => !outgoing);
    if (phase.name === "moving") {
      // While nothing waits for a page that hangs, its keys still count.
      const isUrgent = wanted?.id !== nowhere || reported;
      if (state.blurred || (phase.overdue && isUrgent)) return this.#handOver(phase.heir);
      if (wanted?.owner === phase.heir) this.#focus(wanted.id);
    } else if (wanted && wanted.owner !== state.holder) {
      this.#approach(wanted);
    } else if (reported) {
      this.#doubt(reported.owner);
    } else {
      if (phase.name === "knocking") this.#enter({ name: "steady" });
      if (wanted) this.#focus(wanted.id);
      for (const { owner, key } of this.#take(({ owner }) => owner === wanted?.owner))
        this.effects.push({ type: "replay", to: owner, key });
    }
  }

  #hear(from: Owner, key: Key | undefined): void {
    const { state } = this;
    const { phase, holder, shell } = state;
    const isLate = state.late.includes(from);
    if (key && isLate) this.effects.push({ type: "dropped", reason: "late", keys: [key] });
    else if (key) state.queue = [...state.queue, { owner: from, key }];
    if (from === holder) state.blurred = false;
    else if (phase.name === "moving") state.focused = from === phase.heir ? state.focused : undefined;
    else if (from === shell && key) this.#move({ id: nowhere, owner: shell });
    else if (phase.name !== "knocking") this.#doubt(from);
  }

  /** A page gets the keyboard only from the shell, which always answers. */
  #approach(wanted: Target<Owner>): void {
    const { holder, shell, phase } = this.state;
    if (holder !== shell) return this.#move(wanted.owner === shell ? wanted : { id: nowhere, owner: shell });
    this.#focus(nowhere);
    if (phase.name === "knocking" && phase.page === wanted.owner) return;
    const epoch = this.#enter({ name: "knocking", page: wanted.owner });
    this.effects.push({ type: "ask", owner: wanted.owner, until: "running", epoch });
  }

  #move({ id, owner: heir }: Target<Owner>): void {
    const { state } = this;
    const epoch = this.#enter({ name: "moving", heir, overdue: false }, patienceMs);
    state.late = state.late.filter((page) => page !== heir);
    state.focused = undefined;
    this.#focus(id);
    this.effects.push({ type: "ask", owner: state.holder, until: "blurred", epoch });
  }

  #handOver(heir: Owner): void {
    const { state } = this;
    this.#deliver();
    if (!state.blurred) this.#giveUp(state.holder);
    Object.assign(state, { holder: heir, blurred: false });
    this.#drop("unfocused", ({ owner, outgoing }) => !outgoing && owner !== heir && owner !== state.shell);
    this.#enter({ name: "steady" });
    this.#deliver(state.shell);
    this.advance();
  }

  #doubt(suspect: Owner): void {
    const { phase, wanted } = this.state;
    if (phase.name !== "doubting") this.#enter({ name: "doubting", suspect }, wanted ? clickMs : patienceMs);
  }

  #disbelieve(suspect: Owner): void {
    this.#drop("unfocused", ({ outgoing }) => !outgoing);
    this.#enter({ name: "steady" });
    if (suspect === this.state.holder) return;
    if (suspect === this.state.shell) return this.#move({ id: nowhere, owner: suspect });
    this.state.focused = undefined;
    this.#giveUp(suspect);
  }

  #giveUp(owner: Owner): void {
    if (owner !== this.state.shell) this.state.late = [...this.state.late, owner];
  }

  #enter(phase: Phase<Owner>, ms?: number): number {
    this.state.phase = phase;
    const epoch = ++this.state.epoch;
    if (ms) this.effects.push({ type: "wait", ms, epoch });
    return epoch;
  }

  #focus(id: string): void {
    if (id !== this.state.focused) this.effects.push({ type: "focus", id });
    this.state.focused = id;
  }

  #deliver(also?: Owner): void {
    const isDue = ({ owner, outgoing }: Waiting<Owner>): boolean =>
      !outgoing && [this.state.holder, also].includes(owner);
    for (const { owner, key } of this.#take(isDue)) this.effects.push({ type: "deliver", from: owner, key });
  }

  #drop(reason: DropReason, isLost: (waiting: Waiting<Owner>) => boolean): void {
    const keys = this.#take(isLost).map(({ key }) => key);
    if (keys.length > 0) this.effects.push({ type: "dropped", reason, keys });
  }

  #take(matches: (waiting: Waiting<Owner>) => boolean): Waiting<Owner>[] {
    const { queue } = this.state;
    this.state.queue = queue.filter((waiting) => !matches(waiting));
    return queue.filter(matches);
  }
}

export function step<Owner>(
  state: State<Owner>,
  event: Event<Owner>,
): { state: State<Owner>; effects: Effect<Owner>[] } {
  const made = new Step({ ...state });
  made.on(event);
  made.advance();
  return made;
}
