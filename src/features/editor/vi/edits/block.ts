// Typing at the side of a block.

import { after, indentLength, spaces } from "../document/characters";
import type { Call, Editor } from "../editor";
import { startInsert } from "../typing/state";
import { type Area, lineNumbers, rowOf } from "./area";

/** Makes a screen column of a line the start of a character, and returns its index. A tab there is split. */
export function openColumn(ed: Editor, line: number, column: number): number {
  const { from, lead, trail, gap } = rowOf(ed, line, column, column);
  const isTab = lead > 0 && ed.lines.get(line)[from] === "\t";
  if (isTab) ed.lines.splice(line, from, from + 1, spaces(lead + 1 + trail));
  else if (gap + lead > 0) ed.lines.splice(line, from, from, spaces(gap + lead));
  return from + gap + lead;
}

/**
 * Notes the cursor's line. The result puts what has been typed there since at a column of the area's other lines.
 * A line that does not reach the column is left out, unless it is to be `padded`.
 */
export function copyToBlock(ed: Editor, area: Area, column: number, padded: boolean): () => void {
  const { cursor, text, lines } = ed;
  const { count } = lines;
  return () => {
    const added = ed.text.length - text.length;
    if (ed.cursor.line !== cursor.line || lines.count !== count || added <= 0) return;
    const { savedLine } = ed;
    const typed = ed.text.slice(cursor.col, cursor.col + added);
    for (const line of lineNumbers(area).slice(1)) {
      if (column < Infinity && !padded && rowOf(ed, line, column, column).gap > 0) continue;
      const col = column === Infinity ? lines.get(line).length : openColumn(ed, line, column);
      lines.splice(line, col, col, typed);
    }
    ed.savedLine = savedLine;
  };
}

/** `I` and `A` on a selection. */
export function insertAtSide(ed: Editor, area: Area, { name, count }: Call): void {
  const { start, end, block } = area;
  const { lines } = ed;
  if (!block) {
    if (name === "A") ed.moveTo({ ...end, col: end.col && after(lines.get(end.line), end.col) });
    return startInsert(ed, { count });
  }
  const column = name === "I" ? block.left : block.toEnd ? Infinity : block.right + 1;
  if (column === Infinity) ed.moveTo(lines.endOf(start.line));
  else if (name === "A") {
    const { to, gap, width } = rowOf(ed, start.line, block.left, block.right);
    const padding = gap + column - block.left - width;
    if (padding > 0) lines.splice(start.line, to, to, spaces(padding));
    ed.moveTo({ line: start.line, col: to + padding });
  }
  const { length } = ed.text;
  const copy = copyToBlock(ed, area, column, name === "A");
  const finish = (): void => {
    copy();
    if (ed.cursor.line === start.line && ed.text.length > length) ed.moveTo(start);
  };
  startInsert(ed, { count, finish });
}

/** Moves what is in a block, and right of it, by some screen columns. */
export function shiftBlock(
  ed: Editor,
  area: Area,
  left: number,
  by: number,
  fill: (from: number, to: number) => string,
): void {
  for (const line of lineNumbers(area)) {
    const text = ed.lines.get(line);
    const { from, gap, lead } = rowOf(ed, line, left, left);
    if (!text || gap > 0) continue;
    const edge = lead > 0 && text[from] !== "\t" && by < 0 ? after(text, from) : from;
    const to = edge + indentLength(text.slice(edge));
    const column = (col: number): number => ed.column({ line, col });
    if (by > 0) {
      const start = text.slice(0, edge).replace(/[ \t]+$/, "").length;
      ed.lines.splice(line, start, to, fill(column(start), column(to) + by));
    } else {
      const wanted = Math.max(Math.min(left, column(to)), column(to) + by);
      const kept = ed.atColumn(line, wanted, true).col;
      ed.lines.splice(line, kept, to, spaces(wanted - column(kept)));
    }
  }
}
