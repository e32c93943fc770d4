// The visual states, and how vi's cursor and selection become the buffer's and back.

import { EditorSelection, type SelectionRange } from "@codemirror/state";
import { after, atColumn } from "./document/characters";
import { compare, ordered, type Pos } from "./document/lines";
import type { Editor } from "./editor";
import type { Extent, Shape } from "./memory";
import { optionsOf } from "./options";

export const shapeOfKey: Readonly<Record<string, Shape>> = { v: "char", V: "line", "\x16": "block", "\x11": "block" };
const labels = { char: "VISUAL", line: "VISUAL LINE", block: "VISUAL BLOCK" };

export function endVisual(ed: Editor): void {
  if (!ed.visual) return;
  ed.marks.named.set("anchor", ed.visual.anchor).set("head", ed.cursor);
  ed.lastVisual = { shape: ed.visual.shape, goal: ed.goal };
  ed.visual = undefined;
}

/** The first and last screen column of the block that has two corners. */
export function blockColumns(ed: Editor, a: Pos, b: Pos): [left: number, right: number] {
  const left = Math.min(ed.column(a), ed.column(b));
  if (ed.goal !== Infinity) return [left, Math.max(ed.lastColumn(a), ed.lastColumn(b))];
  let right = 0;
  for (let line = Math.min(a.line, b.line); line <= Math.max(a.line, b.line); line++) {
    right = Math.max(right, ed.column(ed.lines.endOf(line)));
  }
  return [left, right];
}

export function extentOf(ed: Editor, { shape, anchor }: NonNullable<Editor["visual"]>): Extent {
  const [start, end] = ordered(anchor, ed.cursor);
  const lines = end.line - start.line + 1;
  if (ed.goal === Infinity) return { shape, lines, columns: Infinity };
  const [left, right] = shape === "block" ? blockColumns(ed, start, end) : [ed.column(start), ed.lastColumn(end)];
  return { shape, lines, columns: shape === "block" || lines === 1 ? right - left + 1 : right };
}

/** Selects as much from the cursor on as an earlier selection took in. */
export function selectExtent(ed: Editor, { shape, lines, columns }: Extent): void {
  const anchor = ed.cursor;
  const column = shape === "block" || lines === 1 ? ed.column(anchor) + columns - 1 : columns;
  ed.visual = { shape, anchor };
  const line = Math.min(anchor.line + lines - 1, ed.lines.count);
  ed.cursor = shape === "line" ? ed.lines.clip({ line, col: anchor.col }) : ed.atColumn(line, column);
  ed.goal = shape === "line" ? undefined : column;
}

function selectionOf(ed: Editor): EditorSelection {
  const { lines, cursor, visual } = ed;
  if (!visual) return EditorSelection.single(lines.offset(cursor));
  const [start, end] = ordered(visual.anchor, cursor);
  const range = (from: Pos, to: Pos, forward = compare(visual.anchor, cursor) <= 0): SelectionRange =>
    EditorSelection.range(lines.offset(forward ? from : to), lines.offset(forward ? to : from));
  if (visual.shape === "char") return EditorSelection.create([range(start, lines.next(end) ?? end)]);
  if (visual.shape === "line") return EditorSelection.create([range({ ...start, col: 0 }, lines.endOf(end.line))]);
  const [left, right] = blockColumns(ed, start, end);
  const forward = ed.column(visual.anchor) <= ed.column(cursor);
  const rows = lines.range(start.line, end.line).map((text, index) => {
    const [from, last] = [atColumn(text, left, ed.options.tabstop), atColumn(text, right, ed.options.tabstop)];
    const line = start.line + index;
    return range({ line, col: from.index }, { line, col: after(text, last.index) }, forward);
  });
  return EditorSelection.create(rows, cursor.line - start.line);
}

function label({ buffer, visual }: Editor): void {
  if (visual) buffer.variables.set("vi-state", labels[visual.shape]);
  else buffer.variables.delete("vi-state");
}

/** Gives the buffer vi's edits, cursor and selection. */
export function publish(ed: Editor): void {
  const { buffer, busy } = ed;
  if (buffer.deleted) return;
  ed.busy = true;
  try {
    const edited = ed.lines.doc !== buffer.state.doc;
    ed.lines.flush(ed.insertion && "input");
    const selection = selectionOf(ed);
    ed.spread &&= !ed.visual && selection.main.head === buffer.point.position;
    if (!ed.spread && (edited || !selection.eq(buffer.state.selection))) buffer.dispatch({ selection });
  } finally {
    ed.busy = busy;
    ed.shown = buffer.state.selection;
    label(ed);
  }
}

/** Takes over the buffer's selection, if something else has changed it. */
export function adopt(ed: Editor): void {
  const { buffer, lines } = ed;
  const { selection } = buffer.state;
  if (ed.shown?.eq(selection)) return;
  ed.shown = selection;
  const { anchor, head, empty } = selection.main;
  ed.spread = ed.insertion ? !empty || selection.ranges.length > 1 : empty && selection.ranges.length > 1;
  // Keel may have the user type after the final line break, as a REPL does.
  if (ed.insertion && lines.finalBreak && head > 0 && head === buffer.length) {
    [lines.finalBreak, ed.insertion.pastBreak] = [false, true];
  }
  if (empty || ed.insertion || buffer.keyscheme !== "vi-normal") {
    endVisual(ed);
    ed.moveTo(lines.at(head));
  } else {
    const inside = (offset: number, other: number): Pos => lines.clip(lines.at(offset - Number(offset > other)), true);
    ed.visual = { shape: "char", anchor: inside(anchor, head) };
    ed.moveTo(inside(head, anchor));
  }
  label(ed);
}

/** Lets Keel's own code work on the buffer in the middle of a command. */
export async function inKeel<T>(ed: Editor, work: () => T | Promise<T>): Promise<T> {
  publish(ed);
  const { busy } = ed;
  ed.busy = true;
  try {
    return await work();
  } finally {
    ed.busy = busy;
    ed.options = optionsOf(ed.buffer);
    adopt(ed);
  }
}
