// Markdown and HTML, rendered in the next pane as they are typed.

import { defineKeys, defineMode, defineScheme, type TextBuffer } from "keel/core";

const previewing = (): typeof import("./preview") => require("./preview");

defineScheme({
  name: "preview",
  slashes: true,
  network: true,
  handle: (request, context) => previewing().respond(request, context),
});

defineMode<TextBuffer>({
  name: "live-preview-mode",
  doc: "Show this Markdown or HTML in the next pane as it is typed, following the cursor.",
  kind: "text-buffer",
  label: "preview",
  enable: (buffer) => previewing().startPreview(buffer),
});

for (const mode of ["markdown-mode", "html-mode"]) {
  defineKeys(mode, {
    cua: { "C-k v": "live-preview-mode" },
    emacs: { "C-c C-p": "live-preview-mode" },
    "vi-normal": { "\\ v": "live-preview-mode" },
  });
}
