// Any keys in any order: no fault, no half of a character, and undo brings the text back.

import { afterEach, expect, test } from "bun:test";
import * as fc from "fast-check";
import { currentWindow, keysByCommand, listCommands, onMessage, press, run, showBuffer, UserError } from "keel";
import { keysFor } from "../../../../src/core/key";
import { closeTexts, openText } from "../../../support/text";

afterEach(closeTexts);

const samples = [
  ["lisp-mode", `(defun one (a)\n  "😀 (" ; é\n  (+ a 1))\n\n(two [x] {y})`],
  ["markdown-mode", "# Title\n\n- one two\n\t- 日本語 three\n\n\n😀😀 last\n"],
  ["c-mode", `int main() {\n\tif (a) { return "}"; }\n/* e\u0301 */\n}\n`],
  ["text-mode", ""],
];
const typing = [..."a3( \n😀", "one"].map(keysFor);
const vi = [
  ..."hjklwbe0$^G%{}xXDJ~pPu.vVoOiaAI;n*".split(""),
  ...'gg dd dw d$ cw cc yy yw ye >> << == gJ gv g~w gUU di( ca" yip dap fa to ra r😀 Rab ma `a \'a "ay "ap 2'.split(
    " ",
  ),
].map(keysFor);
const elsewhere = /filter|vi-|kbdmacro|quoted-insert/;
const alsoEditing = /^(undo|redo|copy|cut|paste|select-all|kill-line|delete-(back|for)wards.*|(back|for)ward-.*)$/;

/** The keys of the editor's own commands, but for those that run programs or go on for ever. */
function editingKeys(buffer) {
  const bound = keysByCommand(buffer);
  return listCommands()
    .filter(({ name, methods }) => alsoEditing.test(name) || methods[0].source?.file.includes("features/editor/"))
    .flatMap(({ name }) => (elsewhere.test(name) ? [] : (bound.get(name) ?? []).slice(0, 1)));
}

async function faultsOf(body) {
  const faults = [];
  const stop = onMessage(
    ({ level, error }) => level === "error" && !(error instanceof UserError) && faults.push(error),
  );
  await body().finally(stop);
  return faults;
}

test.each(["cua", "emacs", "vi"])("random keys in %s", async (keyscheme) => {
  const own =
    keyscheme === "vi" ? [...vi, "escape", "C-v", "C-r", "C-a"] : editingKeys(await openText("", { keyscheme }));
  const keys = fc.array(fc.constantFrom(...own, ...typing), { maxLength: 25, size: "max" });
  const property = fc.asyncProperty(fc.constantFrom(...samples), keys, async ([mode, text], pressed) => {
    await closeTexts();
    const buffer = await openText("", { keyscheme, mode, text });
    const faults = await faultsOf(async () => {
      for (const key of [...pressed, "C-g C-g escape escape"]) await press(key);
    });
    if (faults[0]) throw faults[0];
    expect(buffer.text.isWellFormed()).toBe(true);
    for (const prompt of currentWindow().prompts.toReversed()) prompt.cancel();
    showBuffer(buffer);
    for (let left = 500; left > 0 && buffer.text !== text; left--) await run("undo");
    expect(buffer.text).toBe(text);
  });
  const { KEEL_TEST_SEED = 1, KEEL_TEST_RUNS = 150 } = process.env;
  await fc.assert(property, { seed: Number(KEEL_TEST_SEED), numRuns: Number(KEEL_TEST_RUNS) });
});
