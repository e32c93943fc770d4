// What legit shows in a file's own buffer: marks beside changed lines, conflicts, and blame. This much runs at start-up.

import {
  arg,
  defineKeys,
  defineMode,
  hooks,
  ignore,
  isTextBuffer,
  listWindows,
  setting,
  type TextBuffer,
  textHooks,
} from "keel/core";
import { commandsOf } from "../commands/define";
import { unasked } from "../unasked";
import { locate } from "../vcs/locate";

const tracking = (): typeof import("./tracking") => require("./tracking");
const marks = (): typeof import("./marks") => require("./marks");
const conflicts = (): typeof import("./conflicts") => require("./conflicts");
const blame = (): typeof import("./blame") => require("./blame");

/** A file is painted before Git is asked about it. */
const settleMs = 150;
const count = arg.count();
let due = false;

function trackShownFiles(): void {
  due = false;
  const shown = listWindows().flatMap(({ workspace }) => workspace.panes.map(({ buffer }) => buffer));
  for (const buffer of new Set(shown.filter(isTextBuffer))) {
    // A repository that cannot be read is no reason to disturb someone who only opened a file.
    Promise.try(() => {
      const inGit = buffer.file && locate(buffer.file, setting("legitVcsOrder"))?.name === "git";
      if (!inGit) return undefined;
      // Each draws what the comparison finds.
      marks();
      conflicts();
      return tracking().update(buffer);
    }).catch(ignore);
  }
}

function soon(): void {
  if (!due) unasked(() => setTimeout(trackShownFiles, settleMs).unref());
  due = true;
}

hooks.layoutChanged.on("compare files with Git's index", soon);
hooks.settingChanged.on("compare files with Git's index", (name) => name === "legitChangeMarks" && soon());
textHooks.afterSave.on("compare files with Git's index", soon);

const inEditor = commandsOf("editor-mode");

inEditor("legit-next-change", "Move to the next lines that differ from Git's index.", { count }, (_, args) =>
  marks().stepChange(args.count),
);
inEditor("legit-previous-change", "Move to the previous lines that differ from Git's index.", { count }, (_, args) =>
  marks().stepChange(-args.count),
);
inEditor("legit-show-change", "Show or hide what Git's index has in the place of these lines.", {}, () =>
  marks().showChange(),
);
inEditor("legit-stage-change", "Stage the change at the point, or those in the selection.", {}, (session) =>
  marks().stageChange(session),
);
inEditor(
  "legit-revert-change",
  "Put back the index's lines for the change at the point, or those in the selection.",
  {},
  () => marks().revertChange(),
);

defineKeys("editor-mode", {
  cua: {
    "M-f5 | C-k g n": "legit-next-change",
    "M-shift-f5 | C-k g p": "legit-previous-change",
    "M-f3 | C-k g d": "legit-show-change",
    "C-k g a": "legit-stage-change",
    "C-k g u": "legit-revert-change",
  },
  emacs: {
    "C-x v ]": "legit-next-change",
    "C-x v [": "legit-previous-change",
    "C-x v *": "legit-show-change",
    "C-x v S": "legit-stage-change",
    "C-x v n": "legit-revert-change",
  },
  "vi-normal": {
    "] c": "legit-next-change",
    "[ c": "legit-previous-change",
    "\\ h p": "legit-show-change",
    "\\ h s": "legit-stage-change",
    "\\ h u": "legit-revert-change",
  },
});

defineMode<TextBuffer>({
  name: "legit-conflict-mode",
  doc: "On in a file that Git could not merge: colours the sides of its conflicts, and has keys to settle them.",
  kind: "text-buffer",
  label: (buffer) => conflicts().label(buffer),
  enable: (buffer) => conflicts().begin(buffer),
  keys: {
    cua: {
      "M-n": "legit-next-conflict",
      "M-p": "legit-previous-conflict",
      "C-k x o": "legit-keep-ours",
      "C-k x t": "legit-keep-theirs",
      "C-k x b": "legit-keep-both",
    },
    emacs: {
      "C-c ^ n | M-n": "legit-next-conflict",
      "C-c ^ p | M-p": "legit-previous-conflict",
      "C-c ^ u": "legit-keep-ours",
      "C-c ^ l": "legit-keep-theirs",
      "C-c ^ a": "legit-keep-both",
    },
    "vi-normal": {
      "] x": "legit-next-conflict",
      "[ x": "legit-previous-conflict",
      "\\ x o": "legit-keep-ours",
      "\\ x t": "legit-keep-theirs",
      "\\ x b": "legit-keep-both",
    },
  },
});

inEditor("legit-next-conflict", "Move to this file's next conflict.", { count }, (_, args) =>
  conflicts().stepConflict(args.count),
);
inEditor("legit-previous-conflict", "Move to this file's previous conflict.", { count }, (_, args) =>
  conflicts().stepConflict(-args.count),
);
for (const [side, kept] of [
  ["ours", "our side, the upper"],
  ["theirs", "their side, the lower"],
  ["both", "both sides, ours first"],
] as const) {
  inEditor(`legit-keep-${side}`, `Settle the conflict at the point with ${kept}.`, {}, () => conflicts().keep(side));
}

defineMode<TextBuffer>({
  name: "legit-blame-mode",
  doc: "Shows beside each line of a file the commit that last changed it. The file is read-only meanwhile.",
  kind: "text-buffer",
  label: "blame",
  enable: (buffer) => blame().begin(buffer),
  keysWhen: (buffer) => buffer.readOnly,
  keys: {
    "cua emacs vi-normal": {
      n: "legit-blame-next",
      p: "legit-blame-previous",
      return: "legit-blame-show",
      q: "legit-blame-quit",
    },
  },
});

const inBlame = commandsOf("legit-blame-mode");

inBlame("legit-blame-next", "Move to the next lines that another commit changed.", { count }, (_, args) =>
  blame().stepOrigin(args.count),
);
inBlame("legit-blame-previous", "Move to the previous lines that another commit changed.", { count }, (_, args) =>
  blame().stepOrigin(-args.count),
);
inBlame("legit-blame-show", "Show this line's commit, above the file's earlier ones.", {}, (session) =>
  blame().showOrigin(session),
);
inBlame("legit-blame-quit", "End the blame, and go back to the status if it began there.", {}, (session) =>
  blame().quit(session),
);
