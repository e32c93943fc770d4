import { describe, expect, test } from "bun:test";
import {
  advise,
  adviseMode,
  arg,
  background,
  configure,
  createTextBuffer,
  currentBuffer,
  currentPrompt,
  defineCommand,
  defineKeys,
  defineMode,
  defineSetting,
  keysFor,
  press,
  readKey,
  run,
  runWith,
  z,
} from "keel";
import { defining, lastMessage, useScratchBuffer } from "../support/in-process";

useScratchBuffer();

/** Defines commands that log their names. */
function logging(...names) {
  const log = [];
  for (const name of names) defineCommand({ name, doc: "Log.", run: () => log.push(name) });
  return log;
}

async function withKeys(name, keys, more = {}) {
  defineMode({ name, doc: "Test.", keys, ...more });
  await currentBuffer().enableMode(name);
}

describe("arguments", () => {
  const greet = () =>
    defineCommand({
      name: "greet",
      doc: "Greet.",
      args: { who: arg.string("Name"), times: arg.number("Times").default(1) },
      run: ({ who, times }) => `${who} ${times}`,
    });

  test(
    "are given in order or by name, and validated",
    defining(async () => {
      greet();
      expect([await run("greet", "Ada", 2), await run("greet", { who: "Ada" })]).toEqual(["Ada 2", "Ada 1"]);
      await expect(run("greet", 7)).rejects.toThrow("greet: bad who");
      await expect(run("greet", "a", 1, 2)).rejects.toThrow("greet takes only who, times");
      await expect(run("no-such")).rejects.toThrow("Unknown command: no-such");
    }),
  );

  test(
    "that are missing are asked for; the optional ones only on request",
    defining(async () => {
      greet();
      const plain = run("greet");
      await press("A d a return");
      expect(await plain).toBe("Ada 1");
      const extended = runWith({ askAll: true }, "greet");
      await press("B return x return");
      expect(currentPrompt().problem).toBe("Type a number");
      await press("backspace 3 return");
      expect(await extended).toBe("B 3");
    }),
  );

  test(
    "a count goes to a command that takes one, through execute-command too, and repeats any other",
    defining(async () => {
      const log = logging("plain");
      defineCommand({
        name: "counted",
        doc: "Log.",
        args: { count: arg.count() },
        run: ({ count }) => log.push(count),
      });
      await withKeys("test-mode", {
        cua: { f7: "plain", f8: "counted", "M-1 | M-2": "repeat-key", f9: "execute-command" },
      });
      await press(`M-2 f7 M-1 2 f8 f8 M-2 f9 ${keysFor("counted")} return`);
      expect(log).toEqual(["plain", "plain", 12, 1, 2]);
    }),
  );
});

describe("keys", () => {
  test(
    "are looked up in the override map, then newest mode first, then in the parent keyscheme",
    defining(async () => {
      const log = logging("override", "old", "new", "inherited");
      await withKeys("old-mode", { cua: { "f7 | f8 | f9": "old" } });
      await withKeys("new-mode", { cua: { "f7 | f8": "new" }, default: { "f9 | f10": "inherited" } });
      configure({ overrideMap: { f7: "override" } });
      await press("f7 f8 f9 f10");
      expect(log).toEqual(["override", "new", "old", "inherited"]);
    }),
  );

  test(
    "nothing swallows a key, and unbinding lets it through",
    defining(async () => {
      await withKeys("test-mode", { cua: { x: "nothing" } });
      await press("x");
      defineKeys("test-mode", { cua: { x: null } });
      await press("x");
      expect(currentBuffer().text).toBe("x");
    }),
  );

  test(
    "a miss is retried without control on later keys, and an unbound sequence is named",
    defining(async () => {
      const log = logging("hit");
      await withKeys("test-mode", { cua: { "f7 a": "hit" } });
      await press("f7 C-a f7 a f7 A");
      expect([log, lastMessage(), currentBuffer().text]).toEqual([["hit", "hit"], "f7 A is not bound", ""]);
    }),
  );

  test(
    "wait for a short command, but not for one in the background or a long one",
    defining(async () => {
      const gate = Promise.withResolvers();
      const log = logging("next");
      const keys = {
        f7: async () => log.push(await Bun.sleep(20).then(() => "short")),
        f8: () => background(gate.promise),
        f9: () => gate.promise.then(() => log.push("long")),
        f10: "next",
      };
      await withKeys("test-mode", { cua: keys });
      const slow = press("f7 f8 f9");
      await press("f10");
      gate.resolve();
      await slow;
      expect(log).toEqual(["short", "next", "long"]);
    }),
  );

  test(
    "that a command presses go before those typed since",
    defining(async () => {
      const twice = async () => (await press("a")) && press("b");
      await withKeys("test-mode", {
        cua: { f7: twice, f8: async () => currentBuffer().insert((await readKey()).name) },
      });
      await press("f7 c f8 C-w");
      expect(currentBuffer().text).toBe("abcC-w");
    }),
  );

  test(
    "go on after a command that throws, which is reported with file and line",
    defining(async () => {
      await withKeys("test-mode", { cua: { f7: () => JSON.parse("{").value } });
      expect(await press("f7 a")).toBe(false);
      expect(lastMessage()).toMatch(/commands\.test\.ts:\d+/);
      expect(currentBuffer().text).toBe("a");
    }),
  );
});

describe("modes", () => {
  test(
    "have a toggler, are per buffer, and undo their set-up",
    defining(async () => {
      const log = [];
      defineMode({ name: "test-mode", doc: "Test.", enable: () => log.push("on") && (() => log.push("off")) });
      adviseMode("test-mode", { name: "log", before: ({ enabling }) => log.push(enabling) });
      await run("test-mode");
      expect([currentBuffer().modes[0], createTextBuffer({ name: "other" }).hasMode("test-mode")]).toEqual([
        "test-mode",
        false,
      ]);
      await run("test-mode");
      expect(log).toEqual([true, "on", false, "off"]);
    }),
  );

  test(
    "give a command their own method, and one major mode replaces another",
    defining(async () => {
      defineCommand({ name: "which", doc: "Tell.", run: () => "general" });
      defineCommand({ name: "which", doc: "Tell.", mode: "one-mode", run: () => "one" });
      defineMode({ name: "one-mode", doc: "Test.", major: true });
      defineMode({ name: "two-mode", doc: "Test.", major: true });
      await run("one-mode");
      expect(await run("which")).toBe("one");
      await run("two-mode");
      expect([await run("which"), currentBuffer().majorMode]).toEqual(["general", "two-mode"]);
    }),
  );

  test(
    "refuse the wrong kind of buffer, and are off again if their set-up fails",
    defining(async () => {
      await expect(run("passthrough-mode")).rejects.toThrow("works only in a web buffer");
      defineMode({ name: "test-mode", doc: "Test.", enable: () => Promise.reject(new Error("no")) });
      await expect(run("test-mode")).rejects.toThrow("no");
      expect(currentBuffer().hasMode("test-mode")).toBe(false);
    }),
  );
});

test(
  "advice runs before, around and after a command",
  defining(async () => {
    const log = logging("advised");
    const around = async (_, proceed) => log.push("(") && (await proceed()) && log.push(")");
    advise("advised", { name: "all", before: () => log.push("before"), after: () => log.push("after"), around });
    await run("advised");
    expect(log).toEqual(["before", "(", "advised", ")", "after"]);
  }),
);

test(
  "settings cascade from the global scope through kinds and modes to the buffer",
  defining(async () => {
    defineSetting({ name: "trail", doc: "Test.", schema: z.string(), default: "default" });
    await withKeys("test-mode", {});
    const add = (word) => ({ trail: (previous) => `${previous} ${word}` });
    currentBuffer().configure(add("buffer"));
    for (const scope of ["test-mode", "text-buffer", "web-buffer", "document-buffer"]) configure(scope, add(scope));
    configure(add("global"));
    expect(currentBuffer().setting("trail")).toBe("default global document-buffer text-buffer test-mode buffer");
    expect(() => configure({ trail: 1 })).toThrow("Setting trail");
    expect(() => configure({ trial: "" })).toThrow("Unknown setting: trial");
    expect(() => configure({ keyscheme: "nano" })).toThrow('not "nano"');
  }),
);
