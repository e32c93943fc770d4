// Entering and leaving the typing state.

import { after, before, isBlankLine } from "../document/characters";
import type { Editor, Insertion } from "../editor";
import { memory } from "../memory";

export function startInsert(ed: Editor, options: Partial<Insertion> = {}): void {
  const { lines } = ed;
  lines.checkWritable();
  // A view types by itself, so the line must be there before.
  const wasEmpty = lines.isEmpty && lines.finalBreak;
  lines.makeLine();
  ed.goal = undefined;
  ed.insertion = { start: ed.cursor, strokes: [], count: 1, ahead: 0, wasEmpty, ...options };
}

/** Takes away indentation that nothing was typed after. */
export function dropIndent(ed: Editor, insertion: Insertion): void {
  const { line } = ed.cursor;
  if (insertion.indented && isBlankLine(ed.lines.get(line))) {
    ed.lines.set(line, "");
    ed.cursor = { line, col: 0 };
  }
  insertion.indented = false;
}

/** Keeps what has been typed for the dot, and starts afresh. */
export function closeRun(ed: Editor, insertion: Insertion): void {
  const { strokes, replaced, start } = insertion;
  if (insertion.change || strokes.length > 0) {
    memory.change = insertion.change ?? { keys: ["i"] };
    memory.change.strokes = memory.inserted = strokes;
    ed.marks.bracket(start, ed.cursor);
  }
  Object.assign(insertion, { strokes: [], count: 1, ahead: 0, change: undefined, replaced: replaced && [] });
}

export function stopInsert(ed: Editor, insertion: Insertion): void {
  const { lines } = ed;
  const untouched = insertion.wasEmpty && insertion.strokes.length === 0 && lines.doc.length === 1;
  // After Return with one character to follow it, Vim ends on that character.
  if (insertion.indented && !ed.resume && after(ed.text, ed.cursor.col) === ed.text.length)
    ed.cursor = lines.endOf(ed.cursor.line);
  ed.marks.named.set("^", ed.cursor);
  const [{ col }, column] = [ed.cursor, ed.column(ed.cursor)];
  dropIndent(ed, insertion);
  const dropped = ed.cursor.col < col;
  closeRun(ed, insertion);
  ed.insertion = undefined;
  if (untouched) lines.remove(1, 1);
  if (insertion.pastBreak) {
    lines.flush();
    lines.reload(false);
    if (ed.cursor.line > lines.count) ed.cursor = lines.endOf(lines.count);
  }
  if (!ed.resume) ed.moveTo({ ...ed.cursor, col: before(ed.text, ed.cursor.col) });
  // Vertical motions keep to the indentation that was taken away.
  if (dropped) ed.goal = column;
  insertion.finish?.();
}
