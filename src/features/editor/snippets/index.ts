import {
  advise,
  arg,
  currentTextBuffer,
  defineCommand,
  defineFace,
  defineKeys,
  defineMode,
  type TextBuffer,
} from "keel/core";
import { extraCompletions } from "../editing/index";

export { defineSnippet, defineSnippetVariable, type SnippetSpec } from "./registry";

export interface InsertOptions {
  /** How many characters before each cursor are replaced, besides its selection. */
  readonly before?: number;
  /** The same, after it. */
  readonly after?: number;
  /** With `false`, the blanks at the start of the snippet's lines stay as they are. */
  readonly indent?: boolean;
}

const session = (): typeof import("./session") => require("./session");
const offer = (): typeof import("./offer") => require("./offer");
const mode = "snippet-mode";
const everywhere = "cua emacs vi-normal vi-insert";

/** Inserts text in snippet syntax at each cursor, and selects its first field. */
export function insertSnippet(buffer: TextBuffer, body: string, options: InsertOptions = {}): Promise<void> {
  return (require("./insert") as typeof import("./insert")).insert(buffer, body, options);
}

defineMode<TextBuffer>({
  name: mode,
  doc: "The keys that go between the fields of a snippet, while it is being filled in.",
  kind: "text-buffer",
  label: "snippet",
  enable: (buffer) => session().follow(buffer),
  keys: {
    [everywhere]: { tab: "snippet-next-field", "shift-tab": "snippet-previous-field" },
    "cua emacs": { escape: "snippet-end" },
    emacs: { "C-g": "snippet-end" },
  },
});

defineMode<TextBuffer>({
  name: "snippet-choice-mode",
  doc: "Keeps Tab and shift-Tab for a snippet's fields, while the choices of one are listed.",
  kind: "text-buffer",
  label: false,
  keysWhen: (buffer) => buffer.hasMode("completion-mode"),
  keys: { [everywhere]: { tab: "completion-select", "shift-tab": "snippet-previous-field" } },
});

for (const [name, doc, run] of [
  ["snippet-next-field", "Go to the snippet's next field, or to its end.", (buffer) => session().step(buffer, 1)],
  ["snippet-previous-field", "Go to the snippet's previous field.", (buffer) => session().step(buffer, -1)],
  ["snippet-end", "Leave the snippet's fields as they are.", (buffer) => session().abandon(buffer)],
] satisfies [string, string, (buffer: TextBuffer) => unknown][]) {
  defineCommand({ name, doc, mode, run: () => run(currentTextBuffer()) });
}

defineCommand({
  name: "insert-snippet",
  doc: "Pick one of your snippets, and insert it.",
  mode: "editor-mode",
  args: { name: arg.string("Name or prefix").optional() },
  run: ({ name }) => offer().insertNamed(currentTextBuffer(), name),
});

defineCommand({
  name: "edit-snippets",
  doc: "Open the file of your snippets for this buffer's language.",
  mode: "editor-mode",
  run: () => offer().editSnippets(currentTextBuffer()),
});

defineKeys("editor-mode", {
  cua: { "C-k C-x": "insert-snippet" },
  emacs: { "C-c & C-s": "insert-snippet" },
  "vi-normal": { "\\ i": "insert-snippet" },
});

extraCompletions.on("snippets", (buffer, add) => add(offer().completionsAt(buffer)));

for (const command of ["indent-or-insert-tab", "indent-line-and-complete-symbol"]) {
  advise(command, {
    name: "expand a snippet's prefix",
    around: (_, proceed) => offer().expandPrefix(currentTextBuffer()) ?? proceed(),
  });
}

// A bracket would otherwise be put around the placeholder, as around any selection.
advise("insert-bracket", {
  name: "replace a snippet's placeholder",
  before: () => currentTextBuffer().hasMode(mode) && session().clearPlaceholder(currentTextBuffer()),
});

const tint = (percent: number): string => `color-mix(in srgb, var(--accent) ${percent}%, transparent)`;
defineFace("snippet-field", `background: ${tint(10)}; border-radius: 2px`);
defineFace("snippet-current", `background: ${tint(10)}; border-radius: 2px; outline: 1px solid ${tint(60)}`);
defineFace("snippet-empty", `border-left: 2px dotted ${tint(70)}; margin-right: -2px; outline: none`);
