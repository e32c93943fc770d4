import {
  arg,
  currentInvocation,
  defineCommand,
  defineMode,
  echo,
  keyParts,
  promptOne,
  readKey,
  setCount,
  type TextBuffer,
  typedText,
  UserError,
} from "keel/core";
import { clipboardRing } from "../../workbench/clipboard/index";
import { keyOfCommand } from "./auto-pair";
import { countCommand, edits, kills, motion, textCommand, timesArg, timesCommand } from "./define";
import { hideMatches } from "./search/highlights";

const rectangle = (): typeof import("./rectangle") => require("./rectangle");
const shell = (): typeof import("./shell") => require("./shell");
const region = { region: arg.region() };
const prefix = { count: arg.prefix() };

// Typing and deleting

/** Presses the button at the point of a text that cannot be edited there, and returns whether there is one. */
export async function pushedButton(buffer: TextBuffer): Promise<boolean> {
  const { position } = buffer.point;
  const locked = buffer.readOnly || buffer.properties.at(position, "readOnly");
  const action = locked ? buffer.properties.at(position, "button") : undefined;
  await action?.(buffer);
  return action !== undefined;
}

textCommand(
  "push-button",
  "Press the button at the point.",
  (buffer, { position = buffer.point.position }) => {
    const action = buffer.properties.at(position, "button");
    if (!action) throw new UserError("There is no button here");
    return action(buffer);
  },
  { position: arg.number("Position").optional() },
);
textCommand(
  "self-insert",
  "Type the character of the key that ran this, between the self-insert hooks.",
  (buffer, { text, count }) => {
    const key = currentInvocation()?.key;
    const typed = text ?? (key && typedText(key));
    if (typed === undefined) throw new UserError("self-insert needs a key that types a character");
    buffer.selfInsert(typed.repeat(count));
  },
  { text: arg.string("Text").optional(), count: timesArg },
);
timesCommand(
  "newline",
  "Break the line; in read-only text, press the button at the point.",
  async (buffer, count) => (await pushedButton(buffer)) || buffer.insert("\n".repeat(count)),
);
timesCommand("open-line", "Break the line, and stay before the break.", (buffer, count) =>
  edits().openLine(buffer, count),
);
timesCommand("quoted-insert", "Type the next key's character, whatever the key is bound to.", async (buffer, count) => {
  const key = await readKey("Key to insert:", { cancellable: false });
  const { control, base } = keyParts(key.name);
  const named: Record<string, string> = { tab: "\t", return: "\r", escape: "\x1b", backspace: "\x7f" };
  const coded = control && /^[@-_a-z]$/.test(base) ? String.fromCharCode(base.charCodeAt(0) & 31) : undefined;
  const text = typedText(key) ?? named[key.name] ?? coded;
  if (text === undefined) throw new UserError(`${key.name} has no character`);
  buffer.insert(text.repeat(count));
});
countCommand("delete-next-char", "Delete the selection, or the character after the point.", (buffer, count) =>
  edits().erase(buffer, "char", count),
);
countCommand(
  "delete-previous-char",
  "Delete the selection, or the character before the point. As a key, it takes a step of indentation.",
  (buffer, count) =>
    count === 1 && keyOfCommand()
      ? (require("./backspace") as typeof import("./backspace")).backspace(buffer)
      : edits().erase(buffer, "char", -count),
);
timesCommand("undo", "Take back the last change.", (buffer, count) => edits().takeBack(buffer, count));
timesCommand("redo", "Make an undone change again.", (buffer, count) => edits().takeBack(buffer, count, true));
textCommand("move-line-up", "Swap the selected lines with the one above.", (buffer) =>
  edits().moveLines(buffer, false),
);
textCommand("move-line-down", "Swap the selected lines with the one below.", (buffer) =>
  edits().moveLines(buffer, true),
);
textCommand("delete-blank-lines", "Shrink the run of blank lines at or after the point.", (buffer) =>
  edits().deleteBlankLines(buffer),
);
countCommand("just-one-space", "Replace the blanks around the point with one space.", (buffer, count) =>
  edits().justOneSpace(buffer, count),
);
textCommand("delete-indentation", "Join this line to the one above.", (buffer) => edits().joinToPrevious(buffer));

for (const [name, how, doc] of [
  ["capitalize-word", "capital", "Give the next word a capital letter, and small ones after it."],
  ["lowercase-word", "lower", "Put the next word in small letters."],
  ["uppercase-word", "upper", "Put the next word in capitals."],
] as const) {
  countCommand(name, doc, (buffer, count) => edits().caseWords(buffer, how, count));
}

for (const [name, how, doc] of [
  ["downcase-region", "lower", "Put the selection in small letters."],
  ["uppercase-region", "upper", "Put the selection in capitals."],
] as const) {
  textCommand(name, doc, (buffer, args) => edits().caseRegion(buffer, how, args.region), region);
}

textCommand("count-words", "Count the lines, words and characters of the selection or the buffer.", (buffer) =>
  echo(edits().countWords(buffer)),
);

// The kill ring

countCommand("delete-word", "Cut to the end of a word.", (buffer, count) => kills().killWords(buffer, count));
countCommand("backward-delete-word", "Cut to the start of a word.", (buffer, count) =>
  kills().killWords(buffer, -count),
);
textCommand(
  "kill-line",
  "Cut the rest of the line, or its break. Cuts in a row make one entry.",
  (buffer, { count }) => kills().killLine(buffer, count),
  prefix,
);
timesCommand("kill-whole-line", "Cut the line with its break.", (buffer, count) =>
  kills().killWholeLine(buffer, count),
);
countCommand("kill-paragraph", "Cut to the end of the paragraph.", (buffer, count) =>
  kills().killBy(buffer, "paragraph", count),
);
countCommand("kill-sexp", "Cut the next symbol, string or bracketed group.", (buffer, count) =>
  kills().killBy(buffer, "sexp", count),
);
textCommand("kill-region", "Cut the selection.", (buffer, args) => kills().killRegion(buffer, args.region), region);
textCommand(
  "copy-region",
  "Copy the selection, and drop it.",
  (buffer, args) => kills().copyRegion(buffer, args.region),
  region,
);
textCommand("copy", "Copy the selection, or else the line.", (buffer) => kills().copyOrCut(buffer, false));
textCommand("cut", "Cut the selection, or else the line.", (buffer) => kills().copyOrCut(buffer, true));
timesCommand("yank", "Insert the clipboard's text, which is the newest cut.", (buffer, count) =>
  kills().yank(buffer, count),
);
timesCommand("paste", "Insert the clipboard's text.", (buffer, count) => kills().yank(buffer, count));
countCommand("yank-pop", "Swap the text just inserted for an older cut, or else pick one.", async (buffer, count) => {
  if (kills().followsYank(buffer)) return kills().yankPop(buffer, count);
  if (!(await (await import("./kill-ring")).newestKill())) throw new UserError("The kill ring is empty");
  const columns = [{ name: "Text", text: (text: string) => text.slice(0, 300).replaceAll("\n", " ⏎ ") }];
  const source = { name: "Kill ring", items: clipboardRing.entries, columns };
  kills().yankText(buffer, await promptOne({ label: "Insert", sources: [source], history: false }));
});

// The mark, cursors and rectangles

textCommand(
  "mark-set",
  "Start a selection at the point, which motions then stretch. With a count, go back to the mark, and the one before.",
  (buffer, { count }) => (count === undefined ? motion().setMark(buffer) : motion().popMark(buffer)),
  prefix,
);
textCommand("exchange-point-mark", "Go to the other end of the selection.", (buffer) => motion().exchange(buffer));
textCommand("mark-set-whole-buffer", "Select all the text, with the point at its start.", (buffer) =>
  motion().selectBetween(buffer, buffer.length, 0),
);
textCommand("select-all", "Select all the text.", (buffer) => motion().selectBetween(buffer, 0, buffer.length));
countCommand("mark-sexp", "Select the next symbol, string or bracketed group.", (buffer, count) =>
  motion().markAhead(buffer, "sexp", count),
);
textCommand("add-cursors-to-next-line", "Add a cursor on the line below.", (buffer) => motion().addCursor(buffer, 1));
textCommand("add-cursors-to-previous-line", "Add a cursor on the line above.", (buffer) =>
  motion().addCursor(buffer, -1),
);
textCommand("keyboard-quit", "Drop the selection, the extra cursors and the marks of a search.", async (buffer) => {
  motion().deselect(buffer);
  hideMatches(buffer);
  await buffer.disableMode("rectangle-mark-mode");
});

defineMode<TextBuffer>({
  name: "rectangle-mark-mode",
  doc: "Select the block of columns between the mark and the point.",
  kind: "text-buffer",
  label: "rectangle",
  enable: (buffer) => rectangle().begin(buffer),
});

textCommand("start-rectangle-mark-mode", "Start selecting a block of columns, or stop.", (buffer) =>
  buffer[buffer.hasMode("rectangle-mark-mode") ? "disableMode" : "enableMode"]("rectangle-mark-mode"),
);

// Without the mode, the block is still that between the mark and the point.
for (const mode of ["editor-mode", "rectangle-mark-mode"]) {
  textCommand("rectangle-copy", "Copy the block.", (buffer) => rectangle().copyBlock(buffer, false), {}, mode);
  textCommand("rectangle-kill", "Cut the block.", (buffer) => rectangle().copyBlock(buffer, true), {}, mode);
  textCommand(
    "rectangle-open",
    "Push the block right with spaces.",
    (buffer) => rectangle().openBlock(buffer),
    {},
    mode,
  );
  textCommand(
    "rectangle-string",
    "Replace each row of the block with a text.",
    (buffer, { text }) => rectangle().fillBlock(buffer, text),
    { text: arg.string("Text").optional() },
    mode,
  );
}

textCommand("rectangle-delete", "Delete the block.", (buffer) => rectangle().deleteBlock(buffer));
textCommand("rectangle-yank", "Insert the block that was last cut or copied.", (buffer) =>
  rectangle().yankBlock(buffer),
);

defineCommand({
  name: "negative-argument",
  doc: "Make the next command go backwards: give it a count of -1, or of minus the digits typed next.",
  args: prefix,
  run: ({ count }) => setCount(-(count ?? 1), { provisional: count === undefined }),
});

defineCommand({
  name: "universal-argument",
  doc: "Give the next command a count of 4, or of the digits typed next. Repeating it multiplies by 4.",
  args: prefix,
  run: ({ count = 1 }) => {
    setCount(Math.min(count * 4, 2 ** 20), { provisional: true });
  },
});

// Shell commands

textCommand(
  "filter-buffer",
  "Replace the selection, or else all the text, with what a shell command makes of it.",
  (buffer, { command }) => shell().filter(buffer, command),
  { command: arg.string("Filter through").min(1) },
);
