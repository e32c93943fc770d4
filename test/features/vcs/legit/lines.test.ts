// Staging, unstaging and discarding single lines, checked against what Git then holds.

import { expect, test } from "bun:test";
import { EditorSelection } from "@codemirror/state";
import * as fc from "fast-check";
import { currentBuffer } from "keel";
import { answer, cleanUpAfterEach, diff, goTo, keys, open } from "./driver";
import { gitRepository } from "./repository";

cleanUpAfterEach();

const numRuns = Number(process.env.KEEL_TEST_RUNS ?? 25);
const latin = (characters) => Buffer.from(characters, "latin1");
const split = (whole) => whole.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** Shows the diff from `before` to `after` where `key` acts on it. The result reads the side that the key changes. */
async function prepare(repository, before, after, key) {
  repository.commit("before", { a: latin(before) }).write({ a: latin(after) });
  if (key === "u") repository.git("add", "a");
  await open(repository);
  goTo("modified");
  await keys("M-o");
  return () => {
    const [changed, other] = [repository.staged("a"), repository.read("a")][key === "k" ? "toReversed" : "slice"]();
    expect(other).toBe(key === "k" ? before : after);
    return changed;
  };
}

/** Selects rows of the diff, each apart, and presses the key. */
async function act(rows, key) {
  const ranges = rows
    .map((row) => currentBuffer().state.doc.line(row + 1))
    .map(({ from, to }) => EditorSelection.range(from, to));
  currentBuffer().dispatch({ selection: EditorSelection.create(ranges) });
  await keys(key === "k" ? `k ${answer("yes")}` : key);
}

const rowOf = (shown) => diff().text.split("\n").indexOf(shown);

test.each([
  ["alike", ["one = 1", "two = 2"], ["one = 10", "two = 20"]],
  ["all alike", ["line 1", "line 2"], ["line one", "line three"]],
  ["unlike", ["a", "b"], ["X", "Y"]],
])("of two adjacent changed lines that are %s, the first is staged in its place", async (_, old, now) => {
  const repository = gitRepository({ a: "" });
  const [minus, plus] = [`-${old[0]}`, `+${now[0]}`];
  for (const steps of [[[minus, plus]], [[minus], [plus]], [[plus], [minus]]]) {
    const result = await prepare(repository, `${old.join("\n")}\n`, `${now.join("\n")}\n`, "s");
    for (const step of steps) await act(step.map(rowOf), "s");
    expect(result()).toBe(`${now[0]}\n${old[1]}\n`);
  }
});

test.each([
  ["+// Why", "// Why\ncall(first, 1);\n"],
  ["+log();", "call(first, 1);\nlog();\n"],
])("the new line %j keeps its side of a line that was edited", async (shown, expected) => {
  const after = "// Why\ncall(first, 2);\nlog();\nmore();\n";
  const result = await prepare(gitRepository({ a: "" }), "call(first, 1);\n", after, "s");
  await act([rowOf(shown)], "s");
  expect(result()).toBe(expected);
});

test("any of some lines that were edited in place are taken, at once or by halves, and the rest stay", async () => {
  const repository = gitRepository({ a: "" });
  const fates = fc.array(fc.constantFrom("same", "left", "left", "taken", "taken"), { minLength: 2, maxLength: 8 });
  const property = fc.asyncProperty(
    fates.filter((some) => some.includes("taken")),
    fc.boolean(),
    fc.constantFrom("s", "u", "k"),
    fc.constantFrom("at once", "old first", "new first"),
    async (lines, alike, key, how) => {
      const old = (at) => (alike ? `const ${"abcdefgh"[at].repeat(5)} = 1;` : "abcdefgh"[at]);
      const now = (at) => (alike ? old(at).replace("1", "22") : "STUVWXYZ"[at]);
      const file = (isNew) => lines.map((fate, at) => `${(isNew(fate) ? now : old)(at)}\n`).join("");
      const [before, after] = [file(() => false), file((fate) => fate !== "same")];
      const result = await prepare(repository, before, after, key);
      const pairs = lines.flatMap((fate, at) => (fate === "taken" ? [[`-${old(at)}`, `+${now(at)}`]] : []));
      const halves = pairs.flatMap((pair) => (how === "old first" ? pair : pair.toReversed()).map((one) => [one]));
      for (const step of how === "at once" ? [pairs.flat()] : halves) await act(step.map(rowOf), key);
      expect(result()).toBe(file((fate) => fate === (key === "s" ? "taken" : "left")));
    },
  );
  await fc.assert(property, { seed: 17, numRuns });
}, 300_000);

/** Whether `lines` are `one` and `other` shuffled together, each in its own order. */
function isMerge(lines, one, other) {
  if (lines.length === 0) return one.length + other.length === 0;
  return (
    (lines[0] === one[0] && isMerge(lines.slice(1), one.slice(1), other)) ||
    (lines[0] === other[0] && isMerge(lines.slice(1), one, other.slice(1)))
  );
}

test("random lines of random edits are taken, and no line is lost, doubled or moved out of its run", async () => {
  const repository = gitRepository({ a: "" });
  const lines = fc.array(fc.constantFrom("a\n", "a\n", "b\n", "\n", "-- c\n", "\xe9\n", "a\n".repeat(8)), {
    maxLength: 12,
  });
  const file = fc.tuple(lines, fc.constantFrom("", "a", "end")).map(([some, last]) => some.join("") + last);
  const property = fc.asyncProperty(
    fc.tuple(file, file).filter(([one, other]) => one !== other),
    fc.boolean(),
    fc.array(fc.nat(), { minLength: 1, maxLength: 8 }),
    fc.constantFrom("s", "u", "k"),
    async (files, crlf, picks, key) => {
      const end = crlf && files.join("").includes("\n") ? "\r\n" : "\n";
      const [before, after] = files.map((whole) => whole.replaceAll("\n", end));
      const result = await prepare(repository, before, after, key);

      // Which line of which file each shown change is, from the hunks' headers alone.
      const changes = [];
      let [old, now] = [-1, -1];
      for (const [row, shown] of diff().text.split("\n").entries()) {
        const header = /^@@ -(\d+)\S* \+(\d+)/.exec(shown);
        if (header) [old, now] = [header[1], header[2]].map((number) => Math.max(0, number - 1));
        else if (old >= 0 && /^[-+ ]/.test(shown)) {
          const run = old - changes.filter(({ sign }) => sign === "-").length;
          if (shown[0] !== " ") changes.push({ row, sign: shown[0], old, now, run });
          [old, now] = [old + Number(shown[0] !== "+"), now + Number(shown[0] !== "-")];
        }
      }
      const chosen = changes.filter((_, index) => picks.some((pick) => pick % changes.length === index));
      await act(
        chosen.map(({ row }) => row),
        key,
      );

      // Taking some changes back leaves the others made. A run is known by the number of unchanged lines above it.
      const isMade = (change) => chosen.includes(change) === (key === "s");
      const ended = (line) => (line.endsWith("\n") ? line : line + end);
      const common = split(before).filter((_, at) => !changes.some(({ sign, old }) => sign === "-" && old === at));
      const rest = split(result()).map(ended);
      let lasts = [];
      for (let run = 0; run <= common.length; run++) {
        const own = changes.filter((change) => change.run === run);
        const kept = own.filter((one) => one.sign === "-" && !isMade(one)).map((one) => split(before)[one.old]);
        const added = own.filter((one) => one.sign === "+" && isMade(one)).map((one) => split(after)[one.now]);
        expect(isMerge(rest.splice(0, kept.length + added.length), kept.map(ended), added.map(ended))).toBe(true);
        expect(rest.shift()).toBe(common[run] && ended(common[run]));
        const ends = common[run] ? [common[run]] : [kept.at(-1), added.at(-1)].filter(Boolean);
        if (ends.length > 0) lasts = ends;
      }
      if (lasts.length > 0) expect(lasts).toContain(split(result()).at(-1));
    },
  );
  await fc.assert(property, { seed: 7, numRuns });
}, 300_000);
