import { configure, currentTextBuffer, defineCommand, defineMode, defineViewModule } from "keel";

const commands = (): typeof import("@codemirror/commands") => require("@codemirror/commands");
const view = defineViewModule<object, { perform(name: string): void }>(new URL("./layout.client.ts", import.meta.url));

defineMode({
  name: "editor-mode",
  doc: "The keys for editing text.",
  kind: "text-buffer",
  label: false,
  keys: {
    "default vi-insert": {
      left: "backward-char",
      right: "forward-char",
      up: "previous-line",
      down: "next-line",
      "C-s": "save-current-buffer",
    },
    "cua emacs vi-insert": { return: "newline", backspace: "delete-previous-char" },
    cua: { "C-z": "undo", "C-Z": "redo" },
    emacs: { "C-x C-s": "save-current-buffer", "C-/": "undo", "C-?": "redo", "C-l": "recenter" },
    "vi-normal": { u: "undo", "C-r": "redo", w: "save-current-buffer" },
  },
});

configure("text-buffer", { defaultModes: (modes) => [...modes, "editor-mode"] });

function edit(name: string, doc: string, run: () => unknown): void {
  defineCommand({ name, doc, mode: "editor-mode", run });
}

edit("undo", "Take back the last change.", () => currentTextBuffer().apply(commands().undo));
edit("redo", "Make an undone change again.", () => currentTextBuffer().apply(commands().redo));
edit("newline", "Break the line.", () => currentTextBuffer().insert("\n"));
edit("forward-char", "Move a character on.", () => currentTextBuffer().apply(commands().cursorCharForwardLogical));
edit("backward-char", "Move a character back.", () => currentTextBuffer().apply(commands().cursorCharBackwardLogical));
edit("delete-previous-char", "Delete the character before the point.", () =>
  view.in(currentTextBuffer())?.perform("deleteCharBackward"),
);
edit("next-line", "Move a line down.", () => view.in(currentTextBuffer())?.perform("cursorLineDown"));
edit("previous-line", "Move a line up.", () => view.in(currentTextBuffer())?.perform("cursorLineUp"));
edit("recenter", "Bring the point's line to the middle of the pane.", () =>
  view.in(currentTextBuffer())?.perform("recenter"),
);
