import { currentInvocation, defineKeys, defineMode, onViewMessage, type TextBuffer, z } from "keel/core";
import { textCommand } from "../define";
import type { Completions } from "./sources";

const session = (): typeof import("./session") => require("./session");
const mode = "completion-mode";

/** Opens the list unasked, if a source has something for the point. Nothing goes in until the user picks it. */
export function offerCompletions(buffer: TextBuffer): Promise<void> {
  return session().complete(buffer, true);
}

/** Opens the list with these items, whatever the sources have. */
export function listCompletions(buffer: TextBuffer, completions: Completions): Promise<void> {
  return session().list(buffer, completions);
}

defineMode<TextBuffer>({
  name: mode,
  doc: "The keys of the list of completions, while it is open.",
  kind: "text-buffer",
  label: false,
  enable: (buffer) => session().follow(buffer),
  keys: {
    "cua emacs vi-normal vi-insert": {
      tab: "completion-narrowing-down-or-next-line",
      "down | C-n | M-n": "completion-next-line",
      "up | C-p | M-p | shift-tab": "completion-previous-line",
      return: "completion-select",
    },
    "cua emacs": { "escape | C-g": "completion-end" },
    cua: { tab: "completion-select" },
    "vi-insert": { "C-y": "completion-select", "C-e": "completion-end" },
  },
});

defineKeys("editor-mode", {
  "cua emacs": { "M-/": "abbrev" },
  cua: { "C-i": "complete-symbol" },
  emacs: { "C-M-i": "complete-symbol" },
  "vi-insert": { "C-n | C-space": "complete-symbol", "C-p": "abbrev" },
});

textCommand("complete-symbol", "Offer completions for the identifier before the point.", (buffer) =>
  session().complete(buffer),
);
textCommand(
  "abbrev",
  "Finish the word with the nearest that starts the same; when repeated, with the next.",
  (buffer) => (require("./words") as typeof import("./words")).expand(buffer),
);

const whileOpen: [name: string, doc: string, run: (buffer: TextBuffer) => unknown][] = [
  ["completion-next-line", "Highlight the next completion.", (buffer) => session().choose(buffer, 1)],
  ["completion-previous-line", "Highlight the previous completion.", (buffer) => session().choose(buffer, -1)],
  [
    "completion-select",
    "Insert the highlighted completion.",
    (buffer) => session().select(buffer, currentInvocation()?.key),
  ],
  ["completion-end", "Close the list of completions.", (buffer) => buffer.disableMode(mode)],
  [
    "completion-narrowing-down-or-next-line",
    "Insert what all completions start with, or else highlight the next.",
    (buffer) => session().narrow(buffer),
  ],
];
for (const [name, doc, run] of whileOpen) textCommand(name, doc, run, {}, mode);

onViewMessage("keel:completion", z.int(), async (row, buffer) => {
  session().choose(buffer, row);
  await session().accept(buffer);
});
