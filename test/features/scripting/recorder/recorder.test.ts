import { expect, test } from "bun:test";
import { join } from "node:path";
import {
  arg,
  configure,
  confirm,
  createTextBuffer,
  currentBuffer,
  currentPrompt,
  defineCommand,
  keysFor,
  loadFile,
  press,
  prompt,
  promptForString,
  run,
  showBuffer,
  unloadFile,
} from "keel";
import { withoutPassword } from "../../../../src/features/scripting/recorder/secrets";
import { defining, lastMessage, useScratchBuffer } from "../../../support/in-process";
import { scratch } from "../../../support/scratch";
import { until } from "../../../support/wait";

useScratchBuffer();

const fresh = (text, name = "text") => showBuffer(createTextBuffer({ name, text, temporary: true }));
const execute = (name) => `C-space ${keysFor(name)} return`;
const exported = (file = join(scratch(), "script.ts")) => run("export-recording", file);

test.each([
  ["cua", "C-f o return escape X end ( a return b"],
  ["emacs", "C-s o C-s C-e C-u 3 x C-a C-k C-k M-> C-y M-2 C-b C-q z"],
  ["emacs", "C-x ( M-f ! C-x ) C-x e"],
  ["vi", "d w A space e n d escape 0 2 x f e r E j . : s / h / H return"],
])("in %s, a replay and the script do what the keys did: %s", (keyscheme, keys) =>
  defining(async () => {
    configure({ keyscheme });
    const before = "one two\nthree";
    // A name that would end a comment.
    fresh(before, "a\nthrow 1\u2028throw 2");
    await press(`f9 ${keys} f9`);
    const after = currentBuffer().text;
    expect(after).not.toBe(before);
    fresh(before);
    await run("replay-recording");
    expect(currentBuffer().text).toBe(after);
    fresh(before);
    const file = join(scratch(), "script.ts");
    await exported(file);
    await loadFile(file);
    expect(currentBuffer().text).toBe(after);
    await unloadFile(file);
  })(),
);

test(
  "arguments are kept, and failed, cancelled and wrapping commands are not",
  defining(async () => {
    defineCommand({ name: "greet", doc: "", args: { who: arg.string("Who") }, run: () => undefined });
    await press(`f9 ${execute("greet")} A n n return ${execute("greet")} escape ${execute("workspace-delete")} f9`);
    expect((await exported()).match(/await .*/g)).toEqual(['await run("greet", "Ann");']);
  }),
);

test(
  "prompts are answered by label and row, and a secret one is asked again",
  defining(async () => {
    const got = [];
    let items = ["ash", "elm"];
    let question = "Fell it?";
    defineCommand({
      name: "fell",
      doc: "",
      run: async () => {
        const trees = await prompt({ label: "Tree", sources: [{ name: "Trees", items }] });
        got.push([...trees, await confirm(question), await promptForString("Key", { secret: true })]);
      },
    });
    await press(`f9 ${execute("fell")} down return y return ${keysFor("tiger")} return f9`);
    expect(await exported()).toContain('{ prompt: "Key", input: process.env.PASSWORD_1 }');
    expect(await exported()).not.toContain("tiger");
    items = ["elm", "ash"];
    await press("shift-f9");
    await until(() => currentPrompt()?.title, "Key");
    await press("x return");
    await until(
      () => got,
      [
        ["elm", true, "tiger"],
        ["elm", true, "x"],
      ],
    );
    question = "Burn the wood?";
    await expect(run("replay-recording")).rejects.toThrow('Nobody can answer "Burn the wood?"');
    items = ["ash"];
    await expect(run("replay-recording")).rejects.toThrow('step 1 of 1: "Tree" does not offer elm');
  }),
);

test(
  "another action than the usual one is replayed",
  defining(async () => {
    const got = [];
    const sources = [
      { name: "Trees", items: ["ash"], actions: [{ name: "Prune", run: (trees) => got.push(...trees) }] },
    ];
    defineCommand({ name: "fell", doc: "", run: () => prompt({ label: "Tree", sources }) });
    await press(`f9 ${execute("fell")} M-return P r return f9`);
    await run("replay-recording");
    expect(got).toEqual(["ash", "ash"]);
  }),
);

test("an empty recording keeps the one before", async () => {
  await press("f9 a f9 f9 f9");
  expect(lastMessage()).toBe("Nothing was recorded");
  await press("shift-f9");
  expect(currentBuffer().text).toBe("aa");
});

test.each([
  ["https://ann:p@ss@example.org/a@b", "https://ann@example.org/a@b"],
  ["example.org/?user=ann&Password=x&b=1#top", "example.org/?user=ann&Password=&b=1#top"],
  ["http://localhost:80/a@b?passenger=1", "http://localhost:80/a@b?passenger=1"],
])("%s is recorded as %s", (url, kept) => expect(withoutPassword(url)).toBe(kept));
