// The hand-over against a model of Chromium, in which every queue moves when fast-check says so.

import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { initial, nowhere, step } from "../../src/core/handover";

const owners = ["shell", "A", "B"];
const target = (id) => ({ id, owner: owners.includes(id) ? id : "shell" });
const perOwner = () => Object.fromEntries(owners.map((owner) => [owner, []]));

class World {
  state = initial("shell");
  /** Whom Chromium gives the keys. */
  focus = "shell";
  /** What each process has yet to handle, and what it has said that Bun has yet to hear. */
  inputs = perOwner();
  reports = perOwner();
  /** Calls to the shell, questions and the deadline, not yet dealt with. */
  moves = [];
  asks = [];
  deadline;
  /** Whether the focus has moved without Bun, which has not yet made up its mind about it. */
  strayed = false;
  count = 0;
  typed = [];
  delivered = [];
  dropped = [];
  /** The keys that went down with a process, whose crash the user is shown. */
  crashed = [];
  sent = perOwner();
  replayed = perOwner();

  constructor() {
    this.tell({ type: "want", target: target("prompt") });
  }

  tell(event) {
    const before = structuredClone(this.state);
    const { state, effects } = step(this.state, event);
    expect(this.state).toEqual(before);
    this.state = state;
    for (const effect of effects) {
      if (effect.type === "deliver") this.delivered.push(effect.key.name);
      if (effect.type === "dropped") this.dropped.push(...effect.keys.map(({ name }) => name));
      if (effect.type === "focus") this.moves.push(effect.id);
      if (effect.type === "ask") this.asks.push(effect);
      if (effect.type === "wait") this.deadline = effect.epoch;
      if (effect.type === "replay") {
        if (!this.strayed) expect(target(this.moves.at(-1) ?? this.focus).owner).toBe(effect.to);
        this.replayed[effect.to].push(effect.key.name);
      }
    }
  }

  moveFocus(owner) {
    if (owner === this.focus) return;
    // The shell's own `blur` is of no use, and it sends none.
    if (this.focus !== "shell") this.inputs[this.focus].push({ type: "blur", from: this.focus });
    this.inputs[owner].push({ type: "focus", from: owner });
    this.focus = owner;
  }

  get isQuiet() {
    const queues = [this.moves, ...Object.values(this.inputs), ...Object.values(this.reports)];
    return queues.every((queue) => queue.length === 0) && this.state.phase.name === "steady";
  }

  type() {
    this.typed.push(++this.count);
    this.inputs[this.focus].push({ type: "key", from: this.focus, key: { name: this.count } });
  }

  run(owner) {
    this.reports[owner].push(...this.inputs[owner].splice(0, 1));
  }

  hear(owner) {
    for (const event of this.reports[owner].splice(0, 1)) this.tell(event);
  }

  obey() {
    for (const id of this.moves.splice(0, 1)) this.moveFocus(target(id).owner);
  }

  /** An owner answers only when it runs, and behind what it has said. */
  answer(owner) {
    const ask = this.asks.find((one) => one.owner === owner);
    if (!ask || this.inputs[owner].length > 0) return;
    const isCurrent = ask.epoch === this.state.epoch;
    if (ask.until === "blurred" && isCurrent && (this.moves.length > 0 || this.focus === owner)) return;
    this.asks.splice(this.asks.indexOf(ask), 1);
    this.reports[owner].push({ type: "answer", epoch: ask.epoch });
  }

  want(id) {
    if (this.isQuiet) this.strayed = false;
    if (!this.strayed) this.tell({ type: "want", target: target(id) });
  }

  send(page) {
    this.sent[page].push(++this.count);
    this.tell({ type: "send", to: page, key: { name: this.count } });
  }

  /** The page loads another, so the shell takes the keyboard, and what was meant for the old one has no use. */
  navigate(page) {
    if (this.state.wanted.owner === page) this.want(nowhere);
    this.tell({ type: "gone", page });
  }

  steal(owner) {
    if (!this.isQuiet || owner === this.focus) return false;
    this.strayed = true;
    this.moveFocus(owner);
    return true;
  }

  click(id) {
    const { owner } = target(id);
    if (this.steal(owner)) this.inputs[owner].push({ type: "click", target: target(id) });
  }

  expire() {
    // The shell may be slow, but does not hang.
    if (this.moves.length + this.inputs.shell.length + this.reports.shell.length > 0) return;
    this.tell({ type: "deadline", epoch: this.deadline });
  }

  crash(page) {
    if (this.strayed) return;
    const lost = [...this.inputs[page].splice(0), ...this.reports[page].splice(0)];
    this.crashed.push(...lost.flatMap(({ key }) => key?.name ?? []));
    this.reports[page].push(...lost.filter(({ type }) => type === "answer"));
    this.navigate(page);
  }

  /** Lets all that is under way come to its end. */
  rest() {
    for (let round = 0; round < 500 && (!this.isQuiet || this.asks.length > 0); round++) {
      this.obey();
      for (const act of ["run", "answer", "hear"]) for (const owner of owners) this[act](owner);
      if (round % 100 === 99) this.expire();
    }
  }
}

const act = (name, ...choices) => fc.tuple(fc.constant(name), fc.constantFrom(choices[0], ...choices.slice(1)));
const places = ["prompt", "text", nowhere, "A", "B"];
const delays = [act("obey"), ...["run", "hear", "answer"].map((name) => act(name, ...owners))];
const ordinary = [
  ...delays.map((arbitrary) => ({ arbitrary, weight: 6 })),
  { arbitrary: act("type"), weight: 5 },
  { arbitrary: act("want", ...places), weight: 2 },
  act("click", "text", "A", "B"),
  act("send", "A", "B"),
  act("navigate", "A", "B"),
  act("rest"),
];
const faults = [{ arbitrary: act("expire"), weight: 2 }, act("crash", "A", "B"), act("steal", ...owners)];

function check(acts, more = () => {}) {
  const property = fc.property(fc.array(fc.oneof(...acts), { maxLength: 120, size: "max" }), (script) => {
    const world = new World();
    for (const [name, argument] of script) world[name](argument);
    world.rest();
    const { state, typed, delivered, dropped, crashed, sent, replayed } = world;
    const sorted = (keys) => keys.toSorted((a, b) => a - b);

    expect(delivered).toEqual(sorted(delivered));
    for (const page of owners) expect(replayed[page]).toEqual(sorted(replayed[page]));
    const waiting = state.queue.filter(({ owner, outgoing }) => outgoing && owner !== state.holder);
    const fates = [delivered, dropped, crashed, Object.values(replayed).flat(), waiting.map(({ key }) => key.name)];
    expect(sorted(fates.flat())).toEqual(sorted([...typed, ...Object.values(sent).flat()]));
    expect([state.phase.name, state.holder, world.focus]).toEqual(["steady", state.wanted.owner, state.wanted.owner]);
    more(world);
  });
  fc.assert(property, {
    seed: Number(process.env.KEEL_TEST_SEED ?? 16),
    numRuns: Number(process.env.KEEL_TEST_RUNS ?? 3000),
  });
}

test("under any delays, clicks and navigations, every key is delivered once and in order", () => {
  check(ordinary, ({ delivered, typed }) => expect(delivered).toEqual(typed));
});

test("with hangs, crashes and stolen focus too, every key is delivered once and in order, or the user is told", () => {
  check([...ordinary, ...faults]);
});

function onPage() {
  const world = new World();
  world.want("A");
  world.rest();
  return world;
}

test("page, prompt and page again keep their order, however slow the page", () => {
  const world = onPage();
  world.type();
  for (const id of ["prompt", "A"]) {
    world.want(id);
    world.obey();
    world.type();
    for (const name of ["run", "run", "run", "hear", "hear", "hear"]) world[name]("shell");
  }
  expect([world.delivered, world.focus]).toEqual([[], "shell"]);
  world.rest();
  expect(world.delivered).toEqual([1, 2, 3]);
});

test.each([
  ["count while nothing else was typed", [], { delivered: [1], dropped: [] }],
  ["are dropped once later ones have gone on", ["type", "run", "hear"], { delivered: [2], dropped: [1] }],
])("the keys of a page that hangs past the deadline %s", (_, meanwhile, outcome) => {
  const world = onPage();
  world.type();
  world.want(nowhere);
  for (const name of ["obey", "run", "hear", "expire", ...meanwhile]) world[name]("shell");
  world.rest();
  expect(world).toMatchObject(outcome);
});

test.each([
  ["count if it becomes the current one", { type: "want", target: target("A") }, { delivered: [1], dropped: [] }],
  ["are dropped if it does not", undefined, { delivered: [], dropped: [1] }],
])("keys from a window that is not the current one %s", (_, event, outcome) => {
  const world = onPage();
  world.tell({ type: "want", target: undefined });
  for (const name of ["type", "run", "hear"]) world[name]("A");
  expect(world.delivered).toEqual([]);
  world.tell(event ?? { type: "deadline", epoch: world.deadline });
  expect(world).toMatchObject(outcome);
});
