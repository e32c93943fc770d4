// Any characters in any language: nothing typed is lost, and what indentation remembers never changes its answer.

import { afterEach, expect, test } from "bun:test";
import * as fc from "fast-check";
import { languageOf, modes, press, run } from "keel";
import { scanTo } from "../../../../src/features/editor/editing/languages/layout/scan";
import { closeTexts, openText, realKeys } from "../../../support/text";

afterEach(closeTexts);

const { KEEL_TEST_SEED = 1, KEEL_TEST_RUNS = 300 } = process.env;
const runs = { seed: Number(KEEL_TEST_SEED), numRuns: Number(KEEL_TEST_RUNS) };
const languages = modes
  .list()
  .flatMap(({ name, parent }) => (/^(language|lisp-family|typescript)-mode$/.test(parent) ? name : []));
const words = "if else end case do fi def let in switch return <a </ /> <<E => ?. é 😀".split(" ");
const pieces = fc.array(fc.constantFrom(..."(){}[]\"'`\\:;,.?|=<>#$  \n\n\n", ...words), {
  maxLength: 30,
  size: "max",
});
const bare = (text) => text.replace(/\s/g, "");

test("what is typed stands before the point, and undo takes it all back", async () => {
  const property = fc.asyncProperty(fc.constantFrom(...languages), pieces, async (mode, typed) => {
    await closeTexts();
    const buffer = await openText("", { keyscheme: "cua", mode });
    // Return adds to these.
    const text = typed.join("").replace(languageOf(buffer)?.lists ? /[>.]/g : /#'/g, "x");
    expect(await press(realKeys(text))).toBe(true);
    expect(bare(buffer.text.slice(0, buffer.point.position))).toBe(bare(text));
    for (let left = 200; left > 0 && buffer.text; left--) await run("undo");
    expect(buffer.text).toBe("");
  });
  await fc.assert(property, runs);
});

test("after any edits, a line is placed as in a fresh buffer", async () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(9), pieces, fc.nat()), { maxLength: 5 });
  const layouts = fc.constantFrom("tsx-mode", "python-mode", "shell-mode", "vue-mode");
  const property = fc.asyncProperty(layouts, edits, async (mode, changes) => {
    await closeTexts();
    const buffer = await openText("", { mode, text: "if (a) {\n  b(\n    c:\n  )\n}\n".repeat(30) });
    for (const [where, length, typed, asked] of changes) {
      scanTo(buffer, buffer.length);
      const from = where % (buffer.length - length);
      buffer.replace(from, from + length, typed.join(""));
      const fresh = await openText("", { mode, text: buffer.text });
      expect(scanTo(buffer, asked % buffer.length)).toEqual(scanTo(fresh, asked % buffer.length));
    }
  });
  await fc.assert(property, { ...runs, numRuns: runs.numRuns / 5 });
});
