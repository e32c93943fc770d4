import { expect, test } from "bun:test";
import { join } from "node:path";
import { Hook, loadFile } from "keel";
import { lastMessage } from "../support/in-process";
import { scratch } from "../support/scratch";

test("handlers are deduplicated by name, and can be disabled, removed or run once", async () => {
  const hook = new Hook("");
  const log = [];
  hook.on("a", () => log.push("old a"));
  hook.on("b", () => log.push("b"));
  hook.on("a", () => log.push("a"));
  hook.once(() => log.push("once"));
  await hook.run();
  hook.disable("a");
  await hook.run();
  hook.enable("a");
  hook.remove("b");
  await hook.run();
  expect(log).toEqual(["a", "b", "once", "b", "a"]);
});

test("what a file removed or disabled is back when it is loaded without those lines", async () => {
  const hook = new Hook("");
  for (const name of ["a", "b", "c"]) hook.on(name, () => {});
  const file = join(scratch({ "one.ts": `hook.remove("a"); hook.disable("b");` }), "one.ts");
  Object.assign(globalThis, { hook });
  await loadFile(file);
  expect(hook.active.map(({ name }) => name)).toEqual(["c"]);
  await Bun.write(file, "");
  await loadFile(file);
  expect(hook.active.map(({ name }) => name)).toEqual(["a", "b", "c"]);
});

test("a handler that throws is reported with its place, and the rest run", async () => {
  const hook = new Hook("");
  let ran = false;
  hook.on("broken", () => {
    throw new Error("oops");
  });
  hook.on(() => {
    ran = true;
  });
  await hook.run();
  expect(ran).toBe(true);
  expect(lastMessage()).toMatch(/^broken: oops \(.*hook\.test\.ts:\d+\)$/);
});

test.each([
  ["until-failure", [undefined, false, true], false, 2],
  ["until-success", [undefined, "found", "late"], "found", 2],
  ["all", [false, "x", undefined], undefined, 3],
])("%s", async (combination, results, outcome, calls) => {
  const hook = new Hook("", combination);
  let called = 0;
  for (const result of results) hook.on(async () => ++called && result);
  expect([await hook.run(), called]).toEqual([outcome, calls]);
});

test("composed handlers each get the previous result, and cancel by returning nothing", async () => {
  const hook = new Hook("", "composed");
  hook.on((value) => value + 1);
  hook.on((value) => (value > 5 ? undefined : value * 10));
  expect([await hook.run(1), await hook.run(7)]).toEqual([20, undefined]);
});
