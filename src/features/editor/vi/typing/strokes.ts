// The keys of the typing state that change the text.

import { run } from "keel/core";
import { typeBracket } from "../../editing/pairs";
import { before, blankKind, indentLength, isBlankLine } from "../document/characters";
import { compare, type Pos } from "../document/lines";
import { type Editor, fail, type Insertion, unlessFailed } from "../editor";
import { setIndent, shifted, wrapped } from "../edits/lines";
import type { Stroke } from "../memory";
import { byKey } from "../motions/index";
import { Words } from "../motions/words";
import { blanks } from "../options";
import { inKeel } from "../selection";
import { breakLine, isCode } from "./newline";

export type Handler = (ed: Editor, insertion: Insertion, key: string) => void | Promise<void>;

/** Breaks the line before a word that is typed past `textwidth`. */
export function wrapTyped(ed: Editor): void {
  const { cursor, text, options } = ed;
  if (!options.textwidth || ed.column(cursor) <= options.textwidth || !text.charAt(cursor.col - 1).trim()) return;
  const rows = wrapped(ed, text.slice(0, cursor.col), options.textwidth);
  const col = rows[0]?.length ?? 0;
  if (rows.length > 1) ed.moveTo(ed.lines.replace({ ...cursor, col }, cursor, rows.join("\n").slice(col)));
}

function insertText(ed: Editor, insertion: Insertion, text: string): void {
  const { cursor, lines } = ed;
  const covered = insertion.replaced ? lines.char(cursor) : "";
  insertion.replaced?.push(covered, ...[...text].slice(1).map(() => ""));
  insertion.indented = false;
  ed.moveTo(lines.replace(cursor, { ...cursor, col: cursor.col + covered.length }, text));
}

/** Deletes back to a place. While typing overwrites, what was there comes back. */
function deleteBack(ed: Editor, insertion: Insertion, to: Pos): void {
  const { lines } = ed;
  while (compare(ed.cursor, to) > 0) {
    const from = insertion.replaced ? (lines.previous(ed.cursor) ?? to) : to;
    const restored = insertion.replaced ? insertion.replaced.pop() : "";
    if (restored !== undefined) lines.replace(from, ed.cursor, restored);
    ed.moveTo(from);
  }
  if (compare(to, insertion.start) < 0) insertion.start = to;
  insertion.indented &&= to.col > 1;
}

/** `C-w` and `C-u` stop once where the typing began. */
function rubOut(ed: Editor, insertion: Insertion, col: number): void {
  const { cursor } = ed;
  const { start } = insertion;
  if (cursor.col === 0) return deleteBack(ed, insertion, ed.lines.previous(cursor) ?? fail());
  const stops = start.line === cursor.line && start.col < cursor.col && start.col > col;
  deleteBack(ed, insertion, stops ? start : { ...cursor, col });
}

/** The columns that Tab goes by. In code, those are by default the steps of indentation. */
function softTab(ed: Editor): number {
  const { softtabstop, shiftwidth, tabstop, expandtab } = ed.options;
  return softtabstop > 0 ? softtabstop : softtabstop < 0 || (isCode(ed) && expandtab) ? shiftwidth : tabstop;
}

/** The keys that change the text. The dot does each again. */
export const edits = byKey<Handler>([
  [
    "\r \n",
    async (ed, insertion) => {
      await breakLine(ed, insertion.indented);
      insertion.replaced?.push("", ...[...ed.text.slice(0, ed.cursor.col)].map(() => ""));
      insertion.indented = ed.options.autoindent;
    },
  ],
  [
    "\t",
    (ed, insertion) => {
      const [column, step] = [ed.column(ed.cursor), softTab(ed)];
      insertText(ed, insertion, blanks(ed.options, column, column + step - (column % step)));
    },
  ],
  [
    "\b",
    async (ed, insertion) => {
      if (isCode(ed) && !insertion.replaced) return void (await inKeel(ed, () => run("delete-previous-char")));
      const { cursor, text } = ed;
      const stop =
        ed.options.softtabstop !== 0 ? Math.floor((ed.column(cursor) - 1) / softTab(ed)) * softTab(ed) : Infinity;
      const col = Math.max(ed.atColumn(cursor.line, stop).col, text.slice(0, cursor.col).replace(/ +$/, "").length);
      deleteBack(ed, insertion, col < cursor.col ? { ...cursor, col } : (ed.lines.previous(cursor) ?? fail()));
    },
  ],
  [
    "<Del>",
    (ed, insertion) => {
      ed.lines.replace(ed.cursor, ed.lines.next(ed.cursor) ?? fail(), "");
      insertion.indented = false;
    },
  ],
  [
    "\x17",
    (ed, insertion) => {
      const words = new Words(ed, false);
      const runBefore = (pos: Pos): Pos => words.runStart({ ...pos, col: before(ed.text, pos.col) });
      const first = runBefore(ed.cursor);
      rubOut(ed, insertion, (words.kind(first) === blankKind ? runBefore(first) : first).col);
    },
  ],
  [
    "\x15",
    (ed, insertion) => {
      const indent = ed.options.autoindent ? indentLength(ed.text) : 0;
      rubOut(ed, insertion, indent < ed.cursor.col ? indent : 0);
    },
  ],
  [
    "\x14 \x04",
    (ed, insertion, key) => {
      const { line, col } = ed.cursor;
      const { length } = ed.text;
      const short = ed.indentOf(line) - ed.column(ed.cursor);
      setIndent(ed, line, shifted(ed, ed.indentOf(line), key === "\x14" ? 1 : -1, true));
      const moved = (from: number): Pos => ({ line, col: Math.max(0, from + ed.text.length - length) });
      ed.moveTo(short > 0 ? ed.atColumn(line, ed.indentOf(line) - short) : moved(col));
      if (insertion.start.line === line && insertion.start.col > 0) insertion.start = moved(insertion.start.col);
      insertion.indented &&= isBlankLine(ed.text);
    },
  ],
]);

export async function applyStroke(ed: Editor, insertion: Insertion, stroke: Stroke): Promise<void> {
  const { lines } = ed;
  const edit = typeof stroke === "string" && edits.get(stroke);
  if (edit) await edit(ed, insertion, stroke);
  else if (typeof stroke !== "string" && stroke.paired) {
    await inKeel(ed, () => typeBracket(ed.buffer, stroke.text.charAt(0)));
    insertion.indented = false;
  } else if (typeof stroke !== "string") {
    const at = lines.offset(ed.cursor);
    const end = lines.replace(lines.at(at - stroke.before), lines.at(at + stroke.after), stroke.text);
    ed.moveTo(lines.at(lines.offset(end) + stroke.move));
    insertion.indented = false;
  } else {
    // In code, typing a closing bracket or the like moves its line.
    const mayMove = isCode(ed) && !insertion.replaced && (stroke === "/" || ed.cursor.col - indentLength(ed.text) < 12);
    if (mayMove) await inKeel(ed, () => ed.buffer.selfInsert(stroke));
    else insertText(ed, insertion, stroke);
    insertion.indented = false;
    if (!insertion.replaced) wrapTyped(ed);
  }
  insertion.strokes.push(stroke);
  insertion.typedAt = performance.now();
}

export async function applyStrokes(ed: Editor, insertion: Insertion, strokes: Iterable<Stroke>): Promise<void> {
  for (const stroke of strokes) await unlessFailed(applyStroke(ed, insertion, stroke));
}
