import { arg, defineKeys, defineMode, Hook, holdKeys, run, type TextBuffer, textHooks } from "keel/core";
import { isPairing, isRealKey } from "../auto-pair";
import { pushedButton } from "../commands";
import { motion, textCommand } from "../define";
import { detectLanguage } from "./define";

type Indent = typeof import("./indent");

/** The indentation code, once the buffer's grammar has loaded. */
export async function indenter(buffer: TextBuffer): Promise<Indent> {
  await holdKeys((require("./syntax") as typeof import("./syntax")).prepare(buffer));
  return require("./indent");
}

const mode = "language-mode";
const optionalRegion = { region: arg.region().optional() };

defineMode({
  name: mode,
  doc: "What the major modes of all languages share: indentation, comments and definitions.",
  kind: "text-buffer",
  major: true,
  label: false,
  keys: {
    "cua vi-insert": { return: "newline-and-indent", tab: "indent-or-insert-tab", "shift-tab": "unindent-lines" },
    cua: {
      "C-/": "comment-or-uncomment-region",
      "C-]": "indent-lines",
      "C-[": "unindent-lines",
      "C-k C-f": "indent-region",
      "C-M-home": "beginning-of-defun",
      "C-M-end": "end-of-defun",
    },
    emacs: {
      tab: "indent-line-and-complete-symbol",
      "shift-tab": "unindent-lines",
      "C-M-\\": "indent-region",
      "M-;": "comment-or-uncomment-region",
      "C-M-a": "beginning-of-defun",
      "C-M-e": "end-of-defun",
    },
    "vi-normal": { "[ [": "beginning-of-defun", "] ]": "end-of-defun" },
  },
});

defineKeys("editor-mode", {
  "default vi-insert": { tab: "indent-or-insert-tab" },
  emacs: { "C-j | M-j": "newline-and-indent" },
});

async function newline(buffer: TextBuffer): Promise<void> {
  if (await pushedButton(buffer)) return;
  const { breakLine, layoutAt }: Indent = require("./indent");
  if (!layoutAt(buffer, buffer.point.position)) await indenter(buffer);
  breakLine(buffer, { leaders: true, closes: isPairing(buffer) });
}

textCommand("newline-and-indent", "Break the line, and indent the new one. A list or a comment goes on.", newline);
textCommand(
  "newline",
  "Break the line. Typed on a keyboard, it also indents, and carries on a list or a comment.",
  async (buffer, { count }) => {
    if (count === 1 && isRealKey()) await newline(buffer);
    else if (!(await pushedButton(buffer))) buffer.insert("\n".repeat(count));
  },
  { count: arg.count() },
  mode,
);

/** A handler that resolves to true has typed the tab in its own way. */
export const tabTakers = new Hook<[buffer: TextBuffer]>("Tab was pressed in a text.", "until-success");

textCommand(
  "indent-or-insert-tab",
  "Indent the selected lines a step, or type up to the next step.",
  async (buffer) => (await tabTakers.run(buffer)) || (await indenter(buffer)).tab(buffer),
);
textCommand("indent-lines", "Indent the selected lines a step further.", async (buffer) =>
  (await indenter(buffer)).shiftLines(buffer, 1),
);
textCommand("unindent-lines", "Indent the selected lines a step less.", async (buffer) =>
  (await indenter(buffer)).shiftLines(buffer, -1),
);
textCommand(
  "indent-line-and-complete-symbol",
  "Indent the line as its language says; if it is already, offer completions.",
  async (buffer) => (await indenter(buffer)).alignOrElse(buffer, () => run("complete-symbol")),
  {},
  mode,
);
textCommand(
  "indent-region",
  "Indent the selected lines as their language says.",
  async (buffer, { region }) => (await indenter(buffer)).reindent(buffer, region && [region]),
  optionalRegion,
  mode,
);
textCommand(
  "comment-or-uncomment-region",
  "Turn the selected lines into comments, or back.",
  async (buffer, { region }) => (await indenter(buffer)).toggleComments(buffer, region),
  optionalRegion,
  mode,
);

for (const [name, doc, sign] of [
  ["beginning-of-defun", "Move to the start of the top-level definition.", -1],
  ["end-of-defun", "Move past the end of the top-level definition.", 1],
] as const) {
  textCommand(
    name,
    doc,
    (buffer, { count }) => motion().move(buffer, "defun", sign * count),
    { count: arg.count() },
    mode,
  );
}

/** The buffers whose major mode was chosen here, and so may change with their name. */
const detected = new WeakMap<TextBuffer, string>();

async function detectMode(buffer: TextBuffer): Promise<void> {
  if (buffer.majorMode !== detected.get(buffer)) return;
  const name = detectLanguage(buffer)?.name ?? "text-mode";
  detected.set(buffer, name);
  await buffer.enableMode(name);
}

textHooks.findFile.on("major mode and indentation", async (buffer) => {
  await detectMode(buffer);
  await (require("./style") as typeof import("./style")).adoptStyle(buffer);
});
textHooks.afterSave.on("major mode", detectMode);

textHooks.afterSelfInsert.on("indent a closing line", (buffer, text) => {
  // Only the start of a line can move it.
  if (buffer.point.column > 200 || !buffer.hasMode(mode)) return;
  (require("./electric") as typeof import("./electric")).alignTyped(buffer, text);
});
