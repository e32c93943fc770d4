import {
  type Bindings,
  configure,
  defineKeyMenu,
  defineKeys,
  defineMode,
  type KeyTable,
  type TextBuffer,
  typedText,
} from "keel/core";
import "../../editor/editing/index";
import { menuBindings, menuState } from "./menus";

const everywhere = "cua emacs vi-normal";
const whileTyping = "cua emacs vi-normal vi-insert";

function globalKeys(prefix: string): Bindings {
  return {
    [`${prefix} s`]: "legit-status",
    [`${prefix} l`]: "legit-log-file",
    [`${prefix} b`]: "legit-blame",
    [`${prefix} r`]: "legit-browse-remote",
    [`${prefix} e`]: "legit-resolve-conflict",
  };
}

defineKeys("base-mode", {
  cua: { "C-G": "legit-status", ...globalKeys("C-k g") },
  emacs: { "C-x g": "legit-status" },
  "vi-normal": globalKeys("\\ g"),
});
defineKeys("editor-mode", { emacs: globalKeys("C-c M-g") });

function define(name: string, doc: string, parent: string, keys: KeyTable): void {
  defineMode({ name: `legit-${name}-mode`, doc, kind: "text-buffer", major: true, parent, keys });
}

defineMode({
  name: "legit-base-mode",
  doc: "What all of legit's buffers have in common.",
  kind: "text-buffer",
  keys: { [whileTyping]: { "M-o": "next-pane" }, "emacs vi-normal": { "C-x ?": "legit-help" } },
});

defineMode({
  name: "legit-mode",
  doc: "The keys of legit's read-only buffers.",
  kind: "text-buffer",
  parent: "legit-base-mode",
  keys: {
    [everywhere]: {
      "q | M-q | C-c C-k": "legit-quit",
      "? | C-x ?": "legit-help",
      "C-x o": "next-pane",
      "C-x 0": "delete-pane",
      "C-x g": "legit-status",
      "C-g": "legit-cancel",
      $: "legit-process-log",
      "contextmenu | shift-f10": "legit-context-menu",
      K: "legit-undo-discard",
    },
    // In vi, Escape ends a selection.
    "cua emacs": { escape: "legit-quit", "g | f5": "legit-refresh", h: "legit-dispatch" },
    cua: { "C-G": "legit-refresh" },
  },
});

const listKeys = {
  "n | C-n | down": "legit-next",
  "p | C-p | up": "legit-previous",
  return: "legit-visit",
  g: "legit-refresh",
};

define("status", "The overview of a repository.", "legit-mode", {
  [everywhere]: {
    ...menuBindings(),
    ...listKeys,
    "M-n": "legit-next-header",
    "M-p": "legit-previous-header",
    tab: "legit-toggle-section",
    h: "legit-dispatch",
    s: "legit-stage-file",
    u: "legit-unstage-file",
    S: "legit-stage-all",
    U: "legit-unstage-all",
    e: "legit-resolve-conflict",
  },
  "cua emacs": { "k | delete": "legit-discard-file" },
  "vi-normal": { x: "legit-discard-file" },
});

define("diff", "The diff or commit beside a legit list.", "legit-mode", {
  [everywhere]: {
    n: "legit-goto-next-hunk",
    p: "legit-goto-previous-hunk",
    "C-n": "next-line",
    "C-p": "previous-line",
    return: "legit-jump-to-hunk",
    s: "legit-stage-hunk",
    u: "legit-unstage-hunk",
  },
  "cua emacs": { ...menuBindings(), "k | delete": "legit-discard-hunk" },
  "vi-normal": { ...menuBindings("V"), x: "legit-discard-hunk" },
});

configure("legit-diff-mode", { lineWrapping: true });

define("list", "A list of legit's other than the status: a line's commits, or the process log.", "legit-mode", {
  [everywhere]: { ...listKeys, q: "legit-back", Q: "legit-quit" },
});

define("log", "A page of history.", "legit-list-mode", {
  [everywhere]: {
    ...menuBindings("fbFB"),
    f: "legit-commits-log-next-page",
    b: "legit-commits-log-previous-page",
    B: "legit-commits-log-first-page",
    F: "legit-commits-log-last-page",
    q: "legit-status",
    "?": "legit-logs-help",
  },
});

define("commit", "A commit message being written.", "legit-base-mode", {
  [whileTyping]: {
    "C-c C-c | C-return": "commit-continue",
    "C-c C-k | M-q": "commit-abort",
    "M-p": "commit-previous-message",
    "M-n": "commit-next-message",
    "C-c ?": "commit-help",
  },
  "emacs vi-normal": { "C-x ?": "commit-help" },
  "vi-normal": { "Z Z": "commit-continue", "Z Q": "commit-abort" },
});

/** The key of each verb of a rebase plan. */
export const planVerbs = {
  pick: ["p", "Keep this commit as it is."],
  reword: ["r", "Keep this commit, and edit its message."],
  edit: ["e", "Stop at this commit, to amend it."],
  squash: ["s", "Fold this commit into the one above, with both messages."],
  fixup: ["f", "Fold this commit into the one above, without its message."],
  drop: ["d", "Leave this commit out."],
  exec: ["x", "Run a shell command at this step."],
  break: ["b", "Pause the rebase at this step."],
  label: ["l", "Give a name to the position at this step."],
  reset: ["t", "Go back to a named position at this step."],
  merge: ["m", "Merge a named position at this step."],
} as const;

export type PlanVerb = keyof typeof planVerbs;

defineMode<TextBuffer>({
  name: "legit-rebase-mode",
  doc: "The plan of an interactive rebase.",
  kind: "text-buffer",
  major: true,
  parent: "legit-base-mode",
  // A stray letter would spoil a line. vi keeps its own ways to edit.
  unboundKey: (key, buffer) => typedText(key) !== undefined && !buffer.keyscheme.startsWith("vi-"),
  keys: {
    [whileTyping]: {
      "C-c C-c | C-return": "rebase-continue",
      "C-c C-k | M-q": "rebase-abort",
      "M-n | M-down": "rebase-move-line",
      "M-p | M-up": "rebase-move-line-up",
    },
    [everywhere]: {
      ...Object.fromEntries(Object.entries(planVerbs).map(([verb, [key]]) => [key, `rebase-mark-line-${verb}`])),
      "n | C-n": "next-line",
      "C-p": "previous-line",
      q: "rebase-abort-yes-or-no",
      "? | C-x ?": "rebase-help",
    },
    "cua emacs": { escape: "rebase-abort-yes-or-no" },
    "vi-normal": { "Z Z": "rebase-continue", "Z Q": "rebase-abort" },
  },
});

defineMode({
  name: "legit-selection-mode",
  doc: "On in a legit buffer while text is selected: CUA's key for copying is then no prefix.",
  kind: "text-buffer",
  label: false,
  keys: { cua: { "C-c": "copy" } },
});

defineMode({
  name: "legit-popup-mode",
  doc: "On while the context menu of a legit row is open, which then has the keys.",
  kind: "text-buffer",
  label: false,
  exclusive: true,
  unboundKey: (key) => (require("./popup") as typeof import("./popup")).popupKey(key),
});

defineKeyMenu({
  name: "legit",
  render(buffer, sequence) {
    if (!(sequence || menuState.dispatching) || !buffer.hasMode("legit-mode")) return undefined;
    const view = require("./menu-view") as typeof import("./menu-view");
    return sequence ? view.renderMenu(buffer, sequence) : view.renderDispatch(buffer);
  },
});
