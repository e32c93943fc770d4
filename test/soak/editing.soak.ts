// Editing commands and real keys on files in several panes, while other programs change the files too.

import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { keysFor, scratch, until } from "../support/keel";
import { commandActs, promptActs, startConfined } from "./support";

export const roundLength = 30;

const samples = {
  "a.lisp": `(defun one (a)\n  "😀 (" ; é\n  (+ a 1))\n\n(two [x] {y})`,
  "b.md": "# Title\r\n\r\n- one two\r\n\t- 日本語 three\r\n\r\n\r\nlast words\r\n",
  "c.c": `int main() {\n\tif (a) { return "}"; }\n/* e\u0301 */\n}\n`,
  "empty.txt": "",
};
const around = `split-pane-right split-pane-below delete-pane next-pane switch-buffer-last save-current-buffer undo redo
  copy cut paste select-all kill-line toggle-read-only set-line-ends`;
const typed = ["a", "word ", "(", '"', "}", "\n", "3", "dd", "cw", "yyp", "vj", "u", ".", "qa", "@a", "/o\n", "Vj>"];
const viewTexts = `[...document.querySelectorAll(".slot:not(.hidden) .cm-content")]
  .map((content) => content.cmTile.root.view.state.doc.toString()).sort()`;

export async function start() {
  const keel = await startConfined();
  // These would run what is typed as a program, or are too many alike.
  const editing = await keel.eval(`listCommands()
    .filter(({ name, methods }) => methods[0].source?.file.includes("features/editor/") && !/filter|vi-ex|^[a-z]+-mode$/.test(name))
    .map(({ name }) => name).join(" ")`);
  let files;
  const acts = {
    ...commandActs(keel, `${around} ${editing}`),
    ...promptActs(keel),
    ...Object.fromEntries(typed.map((text, index) => [`type${index}`, () => keel.keys(keysFor(text))])),
    escape: () => keel.keys("escape"),
    append: (random) => appendFileSync(random.pick(files), "more\n"),
    click: (random) => keel.click(".cm-line", "", 1 + random.below(2)).catch(() => {}),
  };
  return {
    keel,
    acts,
    async begin(random) {
      await keel.reset();
      const folder = scratch(samples);
      files = [0, 1].map(() => join(folder, random.pick(Object.keys(samples))));
      await keel.eval(`configure({ keyscheme: "${random.pick(["cua", "emacs", "vi"])}" })`);
      for (const file of files) await keel.run("find-file", file);
      await keel.eval(
        `currentBuffer().dispatch({ selection: { anchor: ${random.below(12)} % (currentBuffer().length + 1) } })`,
      );
      await keel.settled();
    },
    async check() {
      const texts =
        "currentWindow().workspace.panes.map(({ buffer }) => buffer).filter(isTextBuffer).map(({ text }) => text).sort()";
      let both;
      await until(async () => {
        both = [await keel.eval(texts), await keel.shell(viewTexts)];
        return (
          Bun.deepEquals(...both) || Promise.reject(new Error(`Buffers and views differ: ${JSON.stringify(both)}`))
        );
      });
      const saved = await keel.eval(`listBuffers().filter((one) => isTextBuffer(one) && one.file)
        .map(({ file, text }) => ({ file, text }))`);
      for (const { file, text } of saved) {
        if (!text.isWellFormed()) throw new Error(`Half of a character is left in ${JSON.stringify(text)}`);
        if (existsSync(file) && readFileSync(file, "utf8").includes("\ufffd")) throw new Error(`${file} was damaged`);
      }
    },
  };
}
