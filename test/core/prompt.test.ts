import { expect, test } from "bun:test";
import {
  Cancelled,
  configure,
  confirm,
  currentBuffer,
  currentPrompt,
  defineCommand,
  keysFor,
  Matcher,
  press,
  prompt,
  promptForString,
  promptLines,
  run,
  suggestionLines,
} from "keel";
import { defining, useScratchBuffer } from "../support/in-process";

useScratchBuffer();

const fruit = { name: "Fruit", items: ["apple", "apricot", "banana", "cherry"], multiple: true };

/** Opens a prompt, presses keys, and gives its result. */
async function answer(keys, options = {}) {
  const result = prompt({ label: "Pick", sources: [fruit], ...options }).catch((error) => error);
  await press(keys);
  return result;
}

test("words match in any order, with smart case, and literal matches come before fuzzy ones", () => {
  const matcher = new Matcher(["s-e-t u-r-l", "reset-url", "Set-URL", "set-url", "other"], (item) => [item]);
  expect(matcher.filter("url set")).toEqual(["Set-URL", "set-url", "reset-url", "s-e-t u-r-l"]);
  expect(matcher.filter("URL")).toEqual(["Set-URL"]);
});

test("Return takes the highlighted row; the highlight crosses sources and does not wrap", async () => {
  const sources = [fruit, { name: "Empty", items: [] }, { name: "Nuts", items: ["almond", "pecan"] }];
  expect(await answer("up down return", { sources })).toEqual(["apricot"]);
  expect(await answer("shift-down return", { sources })).toEqual(["almond"]);
  expect(await answer("end down up up return", { sources })).toEqual(["cherry"]);
});

test("marks survive filtering, and Return takes them alone", async () => {
  expect(await answer("b a n C-space C-a a p M-a M-m C-space C-a c h return")).toEqual(["banana", "apple"]);
});

test("Return waits for the suggestions of the input as typed, and newer input cancels older searches", async () => {
  const aborted = [];
  const search = async (input, signal) => {
    await Bun.sleep(input === "a" ? 60 : 20);
    if (signal.aborted) aborted.push(input);
    return [`for ${input}`];
  };
  const never = { name: "Never", search: () => new Promise(() => {}) };
  expect(await answer("a b return", { sources: [{ name: "Slow", search }, never] })).toEqual(["for ab"]);
  expect(aborted).toContain("");
});

test("the raw input has a command of its own, and without one a miss keeps the prompt open", async () => {
  expect(await answer("a p C-M-return", { raw: (input) => `raw ${input}` })).toEqual(["raw ap"]);
  expect(await answer("z z return C-a c h return")).toEqual(["cherry"]);
});

test("another action runs on the selection, and ends the caller quietly", async () => {
  let eaten;
  const actions = [{ name: "Eat", run: (items) => (eaten = items) }];
  expect(await answer("b M-return e a t return", { sources: [{ ...fruit, actions }] })).toBeInstanceOf(Cancelled);
  expect(eaten).toEqual(["banana"]);
});

test("a preview runs on request, or follows the highlight", async () => {
  const seen = [];
  const previews = [{ name: "See", run: ([item]) => seen.push(item) }];
  await answer("C-j down C-c C-f down escape", { sources: [{ ...fruit, previews }] });
  expect(seen).toEqual(["apple", "apricot", "banana"]);
});

test("accepted input is recalled from the history, but never a secret", async () => {
  for (const [keys, secret] of [
    ["o n e", false],
    ["p i n", true],
  ]) {
    const asked = promptForString("Recall", { secret });
    await press(`${keys} return`);
    await asked;
  }
  const asked = promptForString("Recall");
  await press("M-h");
  expect(currentPrompt().sources[0].items).toEqual(["one"]);
  await press("return ! return");
  expect(await asked).toBe("one!");
});

test(
  "resume-prompt brings back input and marks, and the command goes on",
  defining(async () => {
    let picked;
    defineCommand({
      name: "pick",
      doc: "Pick.",
      run: async () => (picked = await prompt({ label: "Resumed", sources: [fruit] })),
    });
    const first = run("pick").catch((error) => error);
    await press("c h C-space C-a a p escape");
    expect(await first).toBeInstanceOf(Cancelled);
    await press("M-space return");
    expect(currentPrompt().input).toBe("ap");
    await press("C-space return");
    expect(picked).toEqual(["cherry", "apple"]);
  }),
);

test.each([
  ["cua", "C-left backspace home", "one twothree"],
  ["cua", "left left delete C-z C-backspace", "one two ee"],
  ["emacs", "C-a M-f M-d C-e C-b C-d", "one thre"],
  ["vi", "escape b d b ^ x i X", "Xne three"],
])("the input is edited with %s keys: %s", (keyscheme, keys, expected) =>
  defining(async () => {
    configure({ keyscheme });
    const asked = promptForString("Edit");
    await press(`${keysFor("one two three")} ${keys} return`);
    expect(await asked).toBe(expected);
  })(),
);

test("Backspace deletes a whole character", async () => {
  const asked = promptForString("Edit", { input: "a👩‍👩‍👧" });
  await press("backspace return");
  expect(await asked).toBe("a");
});

test("the list is as long as a few fixed choices need, and otherwise a page", async () => {
  const lines = async (source) => {
    const result = prompt({ label: "Pick", sources: [source] }).catch(() => {});
    const count = promptLines(currentPrompt());
    await press("escape");
    await result;
    return count;
  };
  expect([await lines(fruit), await lines({ name: "Found", search: () => ["one"] })]).toEqual([5, 12]);
  expect(suggestionLines).toBe(12);
});

test.each([
  ["y", true, ""],
  ["n", false, ""],
  ["return", false, ""],
  ["y return", true, ""],
  ["y e s return", true, ""],
  ["n o return x", false, "x"],
  ["y x return", true, "x\n"],
])("a question is answered by %s", async (keys, answer, text) => {
  const asked = confirm("Sure?");
  await press(keys);
  expect([await asked, currentBuffer().text]).toEqual([answer, text]);
});
