// Follows what others do to the buffer: the view as the user types, the mouse, and Keel's own commands.

import type { Transaction } from "@codemirror/state";
import type { Editor, Insertion } from "./editor";
import { beginStep, endStep } from "./edits/undo";
import { type Mapping, mappings } from "./mappings";
import { adopt } from "./selection";
import { closeRun } from "./typing/state";

/** The keys of a mapping must follow each other within this time, as with Vim's `timeoutlen`. */
const mappingMs = 1000;

function shiftMarks(ed: Editor, { changes, startState: { doc }, newDoc }: Transaction): void {
  changes.iterChanges((fromA, toA, fromB, toB, inserted) => {
    const [first, last] = [doc.lineAt(fromA), doc.lineAt(toA)];
    const [removed, added] = [last.number - first.number, inserted.lines - 1];
    if (removed === added) return;
    // Whole lines come or go above the line where the change ends; otherwise below the one where it starts.
    const above = toA === last.from && toB === newDoc.lineAt(toB).from && fromA === first.from && last.length > 0;
    const line = newDoc.lineAt(fromB).number + Number(!above) + Math.min(removed, added);
    ed.savedLine = undefined;
    ed.marks.shift(line, Math.max(0, removed - added), Math.max(0, added - removed));
  });
}

/** Notes, for the dot, the change at the cursor. Others, such as an added import, are not repeated. */
function noteTyped(insertion: Insertion, transaction: Transaction): void {
  const { changes, startState, newSelection } = transaction;
  // What follows from a typed character follows from it again.
  if (transaction.isUserEvent("input.type.align")) return;
  const paired = transaction.isUserEvent("input.type.pair") && startState.selection.main.empty;
  const { head, from: low, to: high } = startState.selection.main;
  changes.iterChanges((from, to, _, end, inserted) => {
    if (from > head || to < head) return;
    const [text, move] = [inserted.toString(), newSelection.main.head - end];
    const [before, after] = low < high ? [0, 0] : [head - from, to - head];
    if (!paired && before === 0 && after === 0 && move === 0 && !/[^ -\uffff]/.test(text)) {
      for (const char of text) insertion.strokes.push(char);
    } else insertion.strokes.push({ before, after, text, move, paired });
    insertion.ahead = Math.max(0, insertion.ahead - after - move);
    insertion.indented = false;
    insertion.typedAt = performance.now();
  });
}

export function followEdit(ed: Editor, transaction: Transaction): void {
  const { lines, insertion } = ed;
  const { changes } = transaction;
  const isHistory = transaction.isUserEvent("undo") || transaction.isUserEvent("redo");
  if ((insertion || ed.busy) && !isHistory) ed.editing(ed.cursor.line);
  const start = insertion && changes.mapPos(lines.offset(insertion.start));
  shiftMarks(ed, transaction);
  lines.reload(!!insertion || ed.busy || isHistory);
  if (!isHistory && (insertion || !ed.busy)) ed.edited(ed.cursor);
  if (insertion) insertion.start = lines.at(start ?? 0);
  if (insertion && !ed.busy) noteTyped(insertion, transaction);
  if (ed.busy) return;
  ed.shown = undefined;
  adopt(ed);
}

export function followMove(ed: Editor): void {
  const { insertion, lines, buffer } = ed;
  if (ed.shown?.eq(buffer.state.selection)) return;
  const move = buffer.point.position - lines.offset(ed.cursor);
  if (insertion && move > 0 && move <= insertion.ahead) {
    // Stepping over a closing bracket that came with its opener is part of the typing.
    insertion.strokes.push({ before: 0, after: 0, text: "", move });
    insertion.ahead -= move;
  } else if (insertion && move !== 0) {
    closeRun(ed, insertion);
    [insertion.start, insertion.indented] = [lines.at(buffer.point.position), false];
    if (!buffer.hasMode("snippet-mode")) {
      endStep(ed);
      beginStep(ed);
    }
  }
  adopt(ed);
}

/**
 * A view shows typed text at once. If `key` ends a mapping whose other keys were just typed, this takes them back.
 * It returns the keys to go on with.
 */
export function withTypedStart(ed: Editor, { strokes, typedAt = 0 }: Insertion, key: string): readonly string[] {
  const typed = [...strokes.slice(-20), key];
  const ends = ({ mode, from }: Mapping): boolean =>
    mode === "i" && from.every((other, index) => typed.at(index - from.length) === other);
  const keys = (performance.now() - typedAt < mappingMs && mappings.find(ends)?.from) || [key];
  if (keys.length === 1) return keys;
  const from = { ...ed.cursor, col: ed.cursor.col - keys.slice(0, -1).join("").length };
  strokes.length -= keys.length - 1;
  ed.lines.replace(from, ed.cursor, "");
  ed.moveTo(from);
  return keys;
}
