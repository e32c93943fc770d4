// Editing a page's text fields.

import {
  type Buffer,
  configure,
  currentWebBuffer,
  defineCommand,
  defineKeys,
  defineMode,
  defineSetting,
  fromDocument,
  typeInPage,
  UserError,
  webHooks,
  z,
} from "keel/core";
import { page } from "./page";
// In a field this mode's keys must win over those of history-mode, and so it must come later among the default modes.
import "../history/index";

declare module "keel/core" {
  interface FeatureSettings {
    externalEditorProgram: string[];
  }
}

defineSetting({
  name: "externalEditorProgram",
  doc: "The editor to run on a file, with its arguments; it must wait until editing ends. Empty for $VISUAL or $EDITOR.",
  schema: z.array(z.string()),
  default: [],
});

/** The buffers whose field the user focused. One that a page focused must not take vi's `d` and `u` from the buffers. */
const entered = new WeakSet<Buffer>();
webHooks.fieldFocused.on("input-edit-mode", (buffer, byUser) => void (byUser && entered.add(buffer)));
webHooks.fieldLeft.on("input-edit-mode", (buffer) => void entered.delete(buffer));
webHooks.navigated.on("input-edit-mode", (buffer, { sameDocument }) => void (sameDocument || entered.delete(buffer)));

defineMode({
  name: "input-edit-mode",
  doc: "Use the editing keys of Emacs or vi while a page's text field has focus.",
  kind: "web-buffer",
  label: false,
  keysWhen: (buffer) => buffer.editing && (buffer.keyscheme !== "vi-normal" || entered.has(buffer)),
  keys: {
    emacs: {
      "C-f": "cursor-forwards",
      "C-b": "cursor-backwards",
      "M-f": "cursor-forwards-word",
      "M-b": "cursor-backwards-word",
      "C-n": "cursor-down",
      "C-p": "cursor-up",
      "C-a": "move-start-of-input",
      "C-e": "move-end-of-input",
      "C-d": "delete-forwards",
      "M-d": "delete-forwards-word",
      "M-backspace | C-backspace": "delete-backwards-word",
      "C-k": "kill-line",
    },
    "vi-normal": { u: "undo", "d d": "cut", "d w": "delete-forwards-word", "d b": "delete-backwards-word" },
  },
});

configure("web-buffer", { defaultModes: (modes) => [...modes, "input-edit-mode"] });

const edits: [name: string, doc: string, keys: string][] = [
  ["undo", "Take back the last change in the focused field.", "C-z"],
  ["redo", "Make again the change that was last taken back.", "C-Z"],
  ["cursor-forwards", "Move the caret one character right.", "right"],
  ["cursor-backwards", "Move the caret one character left.", "left"],
  ["cursor-forwards-word", "Move the caret one word right.", "C-right"],
  ["cursor-backwards-word", "Move the caret one word left.", "C-left"],
  ["cursor-down", "Move the caret one line down, or to the field's next suggestion.", "down"],
  ["cursor-up", "Move the caret one line up, or to the field's previous suggestion.", "up"],
  ["move-start-of-input", "Move the caret to the start of the line.", "home"],
  ["move-end-of-input", "Move the caret to the end of the line.", "end"],
  ["delete-forwards", "Delete the character after the caret.", "delete"],
  ["delete-forwards-word", "Delete to the end of the next word.", "C-delete"],
  ["delete-backwards-word", "Delete to the start of the previous word.", "C-backspace"],
  ["kill-line", "Move the rest of the line to the clipboard.", "shift-end C-x"],
];
for (const [name, doc, keys] of edits) defineCommand({ name, doc, mode: "document-mode", run: () => typeInPage(keys) });

defineCommand({
  name: "focus-first-input-field",
  doc: "Put the caret in the page's first text field.",
  mode: "document-mode",
  run: async () => {
    const { frame } = await currentWebBuffer().focusedDocument();
    for (const document of frame.documentsFromTop) {
      if (!(await fromDocument(document, page.in(document).focusFirst()))) continue;
      frame.focused = document;
      return;
    }
    throw new UserError("This page has no text field");
  },
});

defineCommand({
  name: "edit-with-external-editor",
  doc: "Edit the focused field's text in another program, and put the result back.",
  mode: "document-mode",
  run: async () => (await import("./external")).editField(currentWebBuffer()),
});

defineKeys("document-mode", {
  default: { "M-i": "focus-first-input-field" },
  cua: { "C-z": "undo", "C-Z": "redo", "C-u C-o": "edit-with-external-editor" },
  emacs: { "C-/": "undo", "C-?": "redo", "C-u C-x C-f": "edit-with-external-editor" },
  "vi-normal": { "C-r": "redo", "g i": "focus-first-input-field", "g e": "edit-with-external-editor" },
});
