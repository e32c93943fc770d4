import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { configure, currentBuffer, run } from "keel";
import { until } from "../../../../support/wait";
import { answer, cleanUpAfterEach, goTo, keys, lastMessage, line, painted, refusal, select, text } from "../driver";
import { gitRepository, numbered } from "../repository";

cleanUpAfterEach();

const marks = () => painted("legit-marks", "legit-mark-");
const edited = numbered(9).replace("line 2", "two").replace("line 4\n", "").replace("line 7", "new\nline 7");

async function visit(before, after, files = {}) {
  const repository = gitRepository({ a: before, ...files }).write({ a: after });
  await run("find-file", repository.path("a"));
  return repository;
}

test("marks appear by themselves, and follow typing and staging in a terminal", async () => {
  const repository = await visit(numbered(9), edited.replace("line 9\n", ""));
  await until(marks, ["changed: two", "above: line 5", "added: new", "below: line 8"]);
  repository.git("add", "a");
  await until(marks, []);
  await keys("x");
  await until(marks, ["changed: xline 1"]);
  currentBuffer().configure({ legitChangeMarks: false });
  await until(marks, []);
});

test.each([
  ["cua", "M-f5", "M-shift-f5", "M-f3", "C-k g a", "C-k g u", "C-z"],
  ["emacs", "C-x v ]", "C-x v [", "C-x v *", "C-x v S", "C-x v n", "C-/"],
  ["vi", "] c", "[ c", "\\ h p", "\\ h s", "\\ h u", "u"],
])(
  "changes are visited, shown, staged and reverted with %s keys",
  async (keyscheme, next, back, show, stage, revert, undo) => {
    configure({ keyscheme });
    const repository = await visit(numbered(9), edited);
    expect(await refusal(stage)).toBe("There is no change here");
    await keys(`${back} ${next} ${show}`);
    expect([line(), painted("legit-change", "legit-")]).toEqual(["two", ["added: two"]]);
    expect(lastMessage()).toStartWith(`Change 1 of 3 (-1 +1): ${show} shows`);
    await keys(`${stage} ${next} ${revert}`);
    expect(repository.staged("a")).toBe(numbered(9).replace("line 2", "two"));
    expect([marks(), line(), repository.read("a")]).toEqual([["added: new"], "line 4", edited]);
    await keys(undo);
    expect(text()).toBe(edited);
  },
);

test("a selection takes each change that it touches, and edits are saved before they are staged", async () => {
  const repository = await visit(numbered(9), edited);
  goTo("two");
  await keys("!");
  expect(await refusal(`C-k g a ${answer("do not")}`)).toContain("save a first");
  select("two", "line 5");
  await keys(`C-k g a ${answer("save")}`);
  expect([repository.staged("a"), marks()]).toEqual([text().replace("new\n", ""), ["added: new"]]);
});

const utf16 = (characters) => Buffer.from(`\ufeff${characters}`, "utf16le");

test.each([
  ["Latin-1", (characters) => Buffer.from(characters, "latin1"), ""],
  ["a BOM and CRLF", (characters) => `\ufeff${characters.replaceAll("\n", "\r\n")}`, ""],
  ["converted line ends", (characters) => characters.replaceAll("\n", "\r\n"), "a text eol=crlf"],
  ["converted UTF-16", utf16, "a working-tree-encoding=UTF-16LE-BOM"],
])("in a file with %s, only the edited lines count", async (_, stored, attributes) => {
  const version = (one, two) => stored(`déjà ${one} été\nà côté\nélève ${two}\n`);
  const repository = await visit(version(1, 1), version(2, 2), { ".gitattributes": attributes });
  await keys("C-k g a M-f5");
  expect(marks()).toEqual(["changed: élève 2"]);
  await keys("C-k g u C-s");
  expect([repository.status(), repository.read("a")]).toEqual([
    [expect.stringMatching(/^M. a/)],
    Buffer.from(version(2, 1)).toString("latin1"),
  ]);
  expect(repository.git("diff")).toBe("");
});

test.each([
  ["a last line with no end", "a", "a\nb\n", "a\nb\n"],
  ["other line ends", "1\n2\n3\n", "one\r\n2\r\n3\r\n", "one\r\n2\n3\n"],
])("a change is staged where the index has %s", async (_, before, after, staged) => {
  const repository = await visit(before, after);
  await keys("C-k g a");
  expect([repository.staged("a"), marks()]).toEqual([staged, []]);
});

test("what cannot be compared or staged says why", async () => {
  const repository = await visit(utf16("1\n"), utf16("2\n"));
  expect(await refusal("C-k g a")).toContain("binary");
  await run("find-file", repository.write({ b: "1\n" }).path("b"));
  expect(await refusal("M-f5")).toBe("b is not tracked");
  repository.git("add", "-N", "b");
  await keys("C-k g a");
  expect([repository.staged("b"), await refusal("M-f5")]).toEqual(["1\n", "b has no unstaged changes"]);
});

test("staging and reverting random changes one by one ends with the file as the index has it", async () => {
  const repository = gitRepository({ a: "" });
  const lines = fc.array(fc.constantFrom("a\n", "a\n", "b\n", "c\n", "\n", "-- d\n"), { maxLength: 12 });
  const file = fc.tuple(lines, fc.constantFrom("", "", "a")).map(([some, last]) => some.join("") + last);
  const property = fc.asyncProperty(file, file, fc.nat(255), async (before, after, staging) => {
    repository.commit("before", { a: before }).write({ a: after });
    await run("find-file", repository.path("a"));
    const distance = () => (repository.git("diff", "--numstat").match(/\d+/g) ?? []).reduce((sum, n) => sum + +n, 0);
    for (let left = distance(); left > 0; ) {
      await keys("M-shift-f5");
      const size = Number(/\(-(\d+)/.exec(lastMessage())[1]) + Number(/\+(\d+)\)/.exec(lastMessage())[1]);
      const [stage, index, own] = [staging & (1 << (left % 8)), repository.staged("a"), text()];
      await keys(stage ? "C-k g a" : "C-k g u C-s");
      expect(stage ? text() : repository.staged("a")).toBe(stage ? own : index);
      left -= size;
      expect(distance()).toBe(left);
    }
    expect(repository.staged("a")).toBe(text());
  });
  await fc.assert(property, { seed: 3, numRuns: Number(process.env.KEEL_TEST_RUNS ?? 12) });
}, 300_000);
