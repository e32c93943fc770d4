// Text buffers in the test's own process. In a text, `|` is a cursor and `^` the anchor of the next or last one.

import { EditorSelection } from "@codemirror/state";
import { createTextBuffer, currentWindow, deleteBuffer, isTextBuffer, listBuffers, press, showBuffer } from "keel";
import { keysFor, parseKeys } from "../../src/core/key";

export async function openText(marked, { keyscheme = "emacs", mode = "text-mode", ...options } = {}) {
  const marks = { "|": [], "^": [] };
  let removed = 0;
  const text = marked.replace(/[|^]/g, (mark, at) => {
    marks[mark].push(at - removed++);
    return "";
  });
  const modes = [mode, keyscheme === "vi" ? "vi-normal-mode" : `${keyscheme}-mode`];
  const buffer = createTextBuffer({ name: "test", text, temporary: true, modes, ...options });
  showBuffer(buffer);
  const ranges = marks["|"].map((head, index) => EditorSelection.range(marks["^"][index] ?? head, head));
  if (ranges.length > 0) buffer.dispatch({ selection: EditorSelection.create(ranges) });
  return buffer;
}

export function markedText({ state, text }) {
  return state.selection.ranges
    .flatMap(({ anchor, head, empty }) => [[head, "|"], ...(empty ? [] : [[anchor, "^"]])])
    .sort(([a], [b]) => b - a)
    .reduce((marked, [at, mark]) => marked.slice(0, at) + mark + marked.slice(at), text);
}

export async function afterKeys(before, keys, options) {
  const buffer = await openText(before, options);
  await press(keys);
  return markedText(buffer);
}

export async function closeTexts() {
  for (const prompt of currentWindow().prompts.toReversed()) prompt.cancel();
  for (const buffer of listBuffers().filter(isTextBuffer)) await deleteBuffer(buffer, { force: true });
}

/** The keys that type a text, as a keyboard reports them. Unlike a script's, these pair brackets. */
export const realKeys = (text) => parseKeys(keysFor(text)).map((name) => ({ name, code: "" }));
