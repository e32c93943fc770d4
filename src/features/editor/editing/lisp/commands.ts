import { defineMode } from "keel/core";
import { textCommand } from "../define";
import type { Edit } from "./structure";

const structure = (): typeof import("./structure") => require("./structure");

defineMode({
  name: "lisp-family-mode",
  doc: "What the major modes of Lisps share: keys that edit whole expressions, and keep brackets balanced.",
  kind: "text-buffer",
  major: true,
  parent: "language-mode",
  label: false,
  keys: {
    "cua emacs vi-normal vi-insert": {
      "C-)": "paredit-slurp",
      "C-(": "paredit-backward-slurp",
      "M-r": "paredit-raise",
      "M-(": "paredit-wrap-round",
      "M-S": "paredit-split",
      "M-J": "paredit-join",
    },
    "emacs vi-normal vi-insert": { "C-}": "paredit-barf", "C-{": "paredit-backward-barf" },
    "cua vi-normal vi-insert": { "M-s": "paredit-splice" },
    cua: { "C-M-)": "paredit-barf", "C-M-(": "paredit-backward-barf" },
    emacs: {
      "M-s s | M-s M-s": "paredit-splice",
      "M-up": "paredit-splice-backward",
      "M-down": "paredit-splice-forward",
    },
  },
});

const commands: [edit: Edit, doc: string][] = [
  ["slurp", "Take the expression after the enclosing brackets into them."],
  ["barf", "Put the last expression of the enclosing brackets out after them."],
  ["backward-slurp", "Take the expression before the enclosing brackets into them."],
  ["backward-barf", "Put the first expression of the enclosing brackets out before them."],
  ["raise", "Replace the enclosing brackets, and all in them, with the expression at the point."],
  ["splice", "Remove the enclosing brackets, and keep what is in them."],
  ["splice-backward", "Remove the enclosing brackets, and what they hold before the point."],
  ["splice-forward", "Remove the enclosing brackets, and what they hold after the point."],
  ["wrap-round", "Put parentheses around the selection, or the next expression."],
  ["split", "Close the enclosing brackets or string at the point, and open new ones."],
  ["join", "Make one of the bracketed groups or strings on both sides of the point."],
];

for (const [edit, doc] of commands)
  textCommand(`paredit-${edit}`, doc, (buffer) => structure().apply(buffer, edit), {}, "language-mode");
