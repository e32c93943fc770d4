import {
  arg,
  type Bindings,
  currentPrompt,
  defineCommand,
  defineFace,
  defineKeys,
  defineMode,
  type Prompt,
  type TextBuffer,
  z,
} from "keel/core";
import { countCommand, textCommand } from "../define";
import type { Syntax } from "./find";
import { hideMatches, highlights, showMatches } from "./highlights";
import type { ReplaceOptions } from "./replace";

const isearch = (): typeof import("./isearch") => require("./isearch");
const replace = (): typeof import("./replace") => require("./replace");

defineFace("match", "background: var(--highlight); color: #20252c; & * { color: inherit }");

/** Asks at each match after the point whether to replace it. Resolves to the count, and whether the user stopped. */
export function queryReplace(
  buffer: TextBuffer,
  query: string,
  replacement: string,
  options?: ReplaceOptions,
): Promise<{ replaced: number; stopped: boolean }> {
  return replace().queryReplace(buffer, query, replacement, options);
}

const searches: [name: string, doc: string, syntax: Syntax, forward: boolean][] = [
  ["isearch-forward", "Search ahead as you type.", "text", true],
  ["isearch-backward", "Search back as you type.", "text", false],
  ["isearch-forward-regexp", "Search ahead for a regular expression as you type.", "regexp", true],
  ["isearch-backward-regexp", "Search back for a regular expression as you type.", "regexp", false],
  ["isearch-forward-symbol", "Search ahead for a whole identifier as you type.", "symbol", true],
];

for (const [name, doc, syntax, forward] of searches) {
  textCommand(name, doc, (buffer, { query }) => isearch().search(buffer, syntax, forward, query), {
    query: arg.string("Search").optional(),
  });
}

textCommand("isearch-forward-symbol-at-point", "Search for the identifier at the point.", (buffer) =>
  isearch().searchSymbolAtPoint(buffer),
);
countCommand("isearch-next-highlight", "Go to the next match of the last search.", (buffer, count) =>
  isearch().hop(buffer, count),
);
countCommand("isearch-prev-highlight", "Go to the previous match of the last search.", (buffer, count) =>
  isearch().hop(buffer, -count),
);
textCommand("isearch-toggle-highlighting", "Show or hide the matches of the last search.", (buffer) =>
  highlights.get(buffer)?.hide ? hideMatches(buffer) : showMatches(buffer, isearch().requirePattern(buffer)),
);
textCommand(
  "isearch-replace-highlight",
  "Replace every match of the last search at once.",
  (buffer, { replacement }) => replace().replaceHighlighted(buffer, isearch().requirePattern(buffer), replacement),
  { replacement: arg.string("Replace all matches with") },
);
textCommand(
  "add-cursor-to-next-match",
  "Select the word at the point, and then also the selection's next match.",
  (buffer) => isearch().selectNextOccurrence(buffer),
);

for (const [name, doc, regexp] of [
  ["query-replace", "Replace a text, asking at each match: y, n, ! for all the rest, q.", false],
  ["query-replace-regexp", "Replace a regular expression, asking at each match. $1 is its first group.", true],
] as const) {
  textCommand(
    name,
    doc,
    (buffer, { query, replacement, all }) =>
      queryReplace(buffer, query, replacement, { regexp, all, whole: buffer.keyscheme === "cua" }),
    { query: arg.string("Replace").min(1), replacement: arg.string("With"), all: z.boolean().optional() },
  );
}

const everywhere: Bindings = {
  "f3 | down": "isearch-next",
  "shift-f3 | up": "isearch-prev",
  backspace: "isearch-delete-char",
  "C-M-n": "isearch-add-cursor-to-next-match",
  "C-M-p": "isearch-add-cursor-to-prev-match",
};

defineMode<Prompt>({
  name: "isearch-mode",
  doc: "The keys of a search in text. Any other command's key ends the search, and then runs.",
  kind: "prompt-buffer",
  exclusive: true,
  unboundKey: (key, prompt) => isearch().otherKey(key, prompt),
  keys: {
    "cua vi-insert vi-normal": {
      ...everywhere,
      "return | C-f": "isearch-next",
      "shift-return": "isearch-prev",
      escape: "isearch-finish",
      "C-g": "isearch-abort",
      "C-v": "isearch-yank",
      "C-d": "isearch-add-cursor-to-next-match",
      "C-a": "select-all",
    },
    emacs: {
      ...everywhere,
      "up | down": null,
      "C-s | C-M-s": "isearch-next",
      "C-r | C-M-r": "isearch-prev",
      "C-h | delete": "isearch-delete-char",
      "C-y": "isearch-yank",
      "return | C-j | escape": "isearch-finish",
      "C-g": "isearch-abort",
    },
  },
});

const whileSearching: [name: string, doc: string, run: (prompt: Prompt) => unknown][] = [
  ["isearch-next", "Go to the next match; with no query, search for the last one.", (p) => isearch().step(p, true)],
  ["isearch-prev", "Go to the previous match.", (prompt) => isearch().step(prompt, false)],
  ["isearch-delete-char", "Take the last character off the query.", ({ line }) => line.delete("left")],
  ["isearch-yank", "Add the clipboard's text to the query.", (prompt) => isearch().yankInto(prompt)],
  ["isearch-finish", "End the search at the match.", (prompt) => prompt.acceptInput()],
  ["isearch-abort", "End the search, and go back to where it began.", (prompt) => prompt.cancel()],
  ["isearch-add-cursor-to-next-match", "Add a cursor at the next match.", (p) => isearch().step(p, true, true)],
  ["isearch-add-cursor-to-prev-match", "Add a cursor at the previous match.", (p) => isearch().step(p, false, true)],
];

for (const [name, doc, run] of whileSearching) {
  defineCommand({ name, doc, mode: "isearch-mode", run: () => run(currentPrompt() as Prompt) });
}

defineKeys("editor-mode", {
  "cua emacs vi-normal vi-insert": { f3: "isearch-next-highlight", "shift-f3": "isearch-prev-highlight" },
  cua: {
    "C-f": "isearch-forward",
    "C-M-f": "isearch-forward-regexp",
    "C-f3": "isearch-forward-symbol-at-point",
    "C-h": "query-replace",
    "C-M-h": "query-replace-regexp",
    "C-f2": "isearch-replace-highlight",
    "C-d": "add-cursor-to-next-match",
  },
  emacs: {
    "C-s": "isearch-forward",
    "C-r": "isearch-backward",
    "C-M-s": "isearch-forward-regexp",
    "C-M-r": "isearch-backward-regexp",
    "M-s _": "isearch-forward-symbol",
    "M-s .": "isearch-forward-symbol-at-point",
    "M-s n | M-s M-n": "isearch-next-highlight",
    "M-s p | M-s M-p": "isearch-prev-highlight",
    "M-s t | M-s M-t": "isearch-toggle-highlighting",
    f2: "isearch-replace-highlight",
    "M-%": "query-replace",
    "C-M-%": "query-replace-regexp",
  },
});
