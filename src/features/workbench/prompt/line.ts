// Editing the input.

import { defineCommand, defineMode, expandPath, type Motion, readClipboard, writeClipboard } from "keel/core";
import { openPrompt, promptCommand, rowCommand } from "./define";

const motions: [name: string, doc: string, motion: Motion][] = [
  ["cursor-forwards", "Move the caret one character right.", "right"],
  ["cursor-backwards", "Move the caret one character left.", "left"],
  ["cursor-forwards-word", "Move the caret one word right.", "word-right"],
  ["cursor-backwards-word", "Move the caret one word left.", "word-left"],
  ["move-start-of-input", "Move the caret to the start of the input.", "start"],
  ["move-end-of-input", "Move the caret to the end of the input.", "end"],
];
for (const [name, doc, motion] of motions) promptCommand(name, doc, ({ line }) => line.move(motion));

const deletions: typeof motions = [
  ["delete-forwards", "Delete the character after the caret.", "right"],
  ["delete-forwards-word", "Delete to the end of the next word.", "word-right"],
  ["delete-backwards-word", "Delete to the start of the previous word.", "word-left"],
  ["kill-line", "Delete to the end of the input.", "end"],
];
for (const [name, doc, motion] of deletions) promptCommand(name, doc, ({ line }) => line.delete(motion));

promptCommand("select-all", "Select the whole input.", ({ line }) => line.select(0, line.text.length));
promptCommand("undo", "Take back the last change to the input.", ({ line }) => line.undo());
promptCommand("paste", "Insert the clipboard's text.", async ({ line }) => line.insert(await readClipboard()));
promptCommand(
  "copy",
  "Copy the text that is selected in the input.",
  ({ line, options }) => options.secret || !line.selected || writeClipboard(line.selected),
);

promptCommand(
  "cut",
  "Move the text that is selected in the input, or else all of it, to the clipboard.",
  async ({ line, options }) => {
    if (!line.selected) line.select(0, line.text.length);
    const text = line.selected;
    line.insert("");
    if (!options.secret) await writeClipboard(text);
  },
);

rowCommand("insert-current-suggestion", "Complete the input with the highlighted row.", ({ line }, source, item) =>
  line.set(source.source.complete?.(item) ?? source.label(item)),
);

defineMode({
  name: "file-manager-mode",
  doc: "The keys of a prompt that asks for a path.",
  kind: "prompt-buffer",
  keys: { "cua emacs vi-normal vi-insert": { "C-backspace": "directory-up" }, emacs: { "C-l": "directory-up" } },
});

defineCommand({
  name: "directory-up",
  doc: "Go to the parent folder in a file prompt.",
  mode: "file-manager-mode",
  run: () => {
    const { line } = openPrompt();
    const path = line.text === "~/" ? `${expandPath("~")}/` : line.text;
    line.set(path.replace(/[^/]+\/?$/, ""));
  },
});
