// Where the emulation differs from Vim in everyday commands. Each correction calls the original, through `this`.

import { type ActionFn, type MotionFn, type OperatorFn, Vim } from "@replit/codemirror-vim";
import { parserOf } from "../editing/languages/syntax";
import { Adapter } from "./adapter";

type Originals<Name extends string, Fn> = Readonly<Record<Name, Fn>>;
type Search = "moveToCharacter" | "repeatLastCharacterSearch" | "moveToMatchedSymbol";

// A motion that has nowhere to go must fail, or its operator takes the line or the character at the cursor.

function byLines(this: Originals<"moveByLines", MotionFn>, ...args: Parameters<MotionFn>): ReturnType<MotionFn> {
  const [editor, head, { forward }, vim] = args;
  // The column is kept from one vertical motion to the next.
  if (vim.lastMotion === byLines) vim.lastMotion = this.moveByLines;
  const end = this.moveByLines(...args);
  return head.line === (forward ? editor.lastLine() : 0) ? undefined : end;
}

Vim.defineMotion("byLines", byLines);
for (const key of "jk+-") {
  const args = { forward: "j+".includes(key), linewise: true, toFirstChar: "+-".includes(key) };
  Vim.mapCommand(key, "motion", "byLines", args, {});
}

const searches: [keys: string, original: Search, args: object][] = [
  ["f<character>", "moveToCharacter", { forward: true, inclusive: true }],
  ["F<character>", "moveToCharacter", { forward: false }],
  [";", "repeatLastCharacterSearch", { forward: true }],
  [",", "repeatLastCharacterSearch", { forward: false }],
  ["%", "moveToMatchedSymbol", { inclusive: true, toJumplist: true }],
];

for (const [keys, original, args] of searches) {
  Vim.defineMotion(`${original}OrFail`, function (this: Originals<Search, MotionFn>, editor, head, ...rest) {
    const end = this[original](editor, head, ...rest);
    return end === head ? undefined : end;
  });
  Vim.mapCommand(keys, "motion", `${original}OrFail`, args, {});
}

/** A stretch of a line with the blanks after it, or if there are none those before it. */
function withBlanks(line: string, from: number, to: number): [from: number, to: number] {
  const end = line.length - line.slice(to).trimStart().length;
  return [end > to ? from : line.slice(0, from).trimEnd().length || from, end];
}

// The emulation gives a quotation no blanks, and looks for a WORD at the next letter.
Vim.defineMotion("textObject", function (this: Originals<"textObjectManipulation", MotionFn>, ...args) {
  const [editor, { line, ch }, { selectedCharacter: kind = "", textObjectInner, repeat }, vim] = args;
  const text = editor.getLine(line);
  const stretch = (from: number, to: number): ReturnType<MotionFn> => {
    const [start, end] = textObjectInner ? [from, to] : withBlanks(text, from, to);
    return [
      { line, ch: start },
      { line, ch: end },
    ];
  };
  if (kind === "W" && repeat === 1 && !vim.visualMode) {
    const word = text.matchAll(/\S+/g).find((match) => match.index + match[0].length > ch);
    if (word && word.index <= ch) return stretch(word.index, word.index + word[0].length);
  }
  const range = this.textObjectManipulation(...args);
  if (!Array.isArray(range) || vim.visualMode || textObjectInner || !/["'`]/.test(kind)) return range;
  return range[0].ch === range[1].ch ? undefined : stretch(range[0].ch, range[1].ch);
});
Vim.mapCommand("a<register>", "motion", "textObject", {}, {});
Vim.mapCommand("i<register>", "motion", "textObject", { textObjectInner: true }, {});

/** Notes what the dot would repeat. The result puts that back if only a yank has come since. */
export function guardDot({ state: { vim } }: Parameters<ActionFn>[0]): () => void {
  const { lastEditInputState, lastEditActionCommand } = vim;
  const { lastInsertModeChanges: typed } = Vim.getVimGlobalState_().macroModeState;
  const before = { ...typed };
  return () => {
    if (!vim.lastEditInputState?.operator?.startsWith("yank")) return;
    Object.assign(vim, { lastEditInputState, lastEditActionCommand });
    Object.assign(typed, before);
  };
}

// A yank leaves the cursor at the start of its text.
Vim.defineOperator("yankFromStart", function (this: Originals<"yank", OperatorFn>, ...args) {
  const [editor, { linewise }, , cursor] = args;
  const start = editor.getCursor("start");
  const end = this.yank(...args);
  if (editor.state.vim.visualMode) return end;
  return linewise ? { line: start.line, ch: cursor.ch } : start;
});
Vim.mapCommand("y", "operator", "yankFromStart", {}, {});

// `P` leaves the cursor on the last character that it put.
Vim.defineAction("putBefore", function (this: Originals<"paste", ActionFn>, editor, args, vim) {
  const { line, ch } = editor.getCursor();
  const [lines, wasVisual] = [editor.lineCount(), vim.visualMode];
  this.paste(editor, args, vim);
  const end = editor.getCursor();
  if (!wasVisual && editor.lineCount() === lines && end.ch > ch) editor.setCursor(line, end.ch - 1);
});
Vim.mapCommand("P", "action", "putBefore", { after: false, isEdit: true }, { isEdit: true });

// Without a grammar, `O` indents as the line that it was typed on.
Vim.defineAction(
  "openAbove",
  function (this: Originals<"newLineAndEnterInsertMode" | "enterInsertMode", ActionFn>, editor, args, vim) {
    if (editor instanceof Adapter && parserOf(editor.buffer)) return this.newLineAndEnterInsertMode(editor, args, vim);
    const { line } = editor.getCursor();
    const [indent = ""] = editor.getLine(line).match(/^[ \t]*/) ?? [];
    vim.insertMode = true;
    editor.replaceRange(`${indent}\n`, { line, ch: 0 });
    editor.setCursor(line, indent.length);
    this.enterInsertMode(editor, args, vim);
  },
);
Vim.mapCommand(
  "O",
  "action",
  "openAbove",
  { after: false },
  { isEdit: true, interlaceInsertRepeat: true, context: "normal" },
);
