import { afterEach, beforeEach, expect, test } from "bun:test";
import { keyEvent, useDom } from "../support/dom";

useDom();
const { KeySurface } = await import("../../src/page/surface");
const { keyOf } = await import("../../src/page/dom-key");

const controlL = { key: "l", code: "KeyL", ctrlKey: true };
const a = { key: "a", code: "KeyA" };
const claims = { keys: ["C-l"], rest: "none" };
let surface;
let sent;
let seen;

for (const type of ["keydown", "keyup"]) document.addEventListener(type, ({ key }) => seen.push(`${type} ${key}`));

beforeEach(() => {
  [sent, seen] = [[], []];
  surface = new KeySurface((type, { key }) => type === "key" && sent.push(key.name));
  surface.listen();
  surface.settle(0, claims);
});
afterEach(() => {
  for (const type of ["keydown", "keyup", "focus", "blur"]) removeEventListener(type, surface, true);
});

function tap(init, options) {
  for (const type of ["keydown", "keyup"]) keyEvent(type, init, options);
}

test("an unclaimed key is the document's, going down and coming up", () => {
  tap(a);
  expect({ sent, seen }).toEqual({ sent: [], seen: ["keydown a", "keyup a"] });
});

test("from a claimed key on, all keys are Bun's until it has dealt with the last", () => {
  tap(controlL);
  tap(a);
  surface.settle(1, claims);
  tap(a);
  expect({ sent, seen }).toEqual({ sent: ["C-l", "a", "a"], seen: [] });
  surface.settle(3, claims);
  tap(a);
  expect(seen).toEqual(["keydown a", "keyup a"]);
});

test.each([
  ["that the page made", controlL, { trusted: false }],
  ["that Bun sent back", controlL, { timeStamp: 0 }],
  ["of an input method", { ...controlL, isComposing: true }, {}],
])("a key %s is not sent", (_, init, options) => {
  tap(init, options);
  expect({ sent, seen }).toEqual({ sent: [], seen: ["keydown l", "keyup l"] });
});

test.each([
  [{ key: "W", code: "KeyW", ctrlKey: true }, { name: "C-w" }],
  [{ key: "W", code: "KeyW", ctrlKey: true, shiftKey: true }, { name: "C-W" }],
  [{ key: "ArrowLeft", code: "ArrowLeft", altKey: true, shiftKey: true }, { name: "M-shift-left" }],
  [
    { key: "д", code: "KeyL", ctrlKey: true },
    { name: "C-д", physical: "C-l" },
  ],
  [{ key: " ", code: "Space" }, { name: "space" }],
])("the event %j is the key %j", (init, key) => {
  expect(keyOf(new KeyboardEvent("keydown", init))).toMatchObject(key);
});
