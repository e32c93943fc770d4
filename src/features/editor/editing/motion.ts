// Moving the cursors, and the mark.

import { countColumn, EditorSelection, findColumn, type Line, type SelectionRange } from "@codemirror/state";
import { echo, type Point, type TextBuffer, UserError } from "keel/core";
import { haltMacro } from "./key-macros";
import { travel, type Unit } from "./steps";
import { layout } from "./views";

/** The lines of a page where there is no view to measure. */
export const pageLines = 24;

/** The columns that a run of vertical motions keeps to. */
const goals = new WeakMap<EditorSelection, number[]>();

export function select(buffer: TextBuffer, ranges: readonly SelectionRange[], main?: number): void {
  const selection = EditorSelection.create(ranges, main ?? buffer.state.selection.mainIndex);
  buffer.dispatch({ selection, scrollIntoView: true, userEvent: "select" });
}

function moveHeads(buffer: TextBuffer, extend: boolean, to: (range: SelectionRange, index: number) => number): void {
  const { ranges } = buffer.state.selection;
  select(
    buffer,
    ranges.map((range, index) => {
      const head = to(range, index);
      return EditorSelection.range(extend || buffer.markActive ? range.anchor : head, head);
    }),
  );
}

export function move(buffer: TextBuffer, unit: Unit, count: number, extend = false): void {
  const before = buffer.state.selection;
  const collapses = unit === "char" && !extend && !buffer.markActive;
  if (unit === "bufferEdge" && !buffer.markActive && !buffer.hasMode("rectangle-mark-mode")) pushMark(buffer);
  moveHeads(buffer, extend, ({ head, from, to, empty }) => {
    const end = collapses && !empty ? (count > 0 ? to : from) : travel(buffer, unit, head, count);
    return unit === "char" || unit === "word" ? inSight(buffer, end, count > 0) : end;
  });
  if ((unit === "char" || unit === "word") && before.eq(buffer.state.selection)) haltMacro("The text ends here");
}

export function columnOf(buffer: TextBuffer, position: number): number {
  const { text, from } = buffer.state.doc.lineAt(position);
  return countColumn(text, buffer.setting("tabWidth"), position - from);
}

export function positionAt(buffer: TextBuffer, line: Line, column: number): number {
  return line.from + findColumn(line.text, column, buffer.setting("tabWidth"));
}

/** The nearest position, in a direction, that no fold hides. */
function inSight({ properties, length }: TextBuffer, position: number, forward: boolean): number {
  const fold = properties.foldOver(position);
  return !fold ? position : forward && fold.to < length ? fold.to + 1 : fold.from;
}

/** The number of the line that is so many from another, not counting folded ones. It may be outside the text. */
export function lineInSight({ properties, state: { doc } }: TextBuffer, from: number, count: number): number {
  let number = from;
  for (let left = Math.abs(count); left > 0 && number >= 1 && number <= doc.lines; left--) {
    number += Math.sign(count);
    const fold = number >= 1 && number <= doc.lines ? properties.foldOver(doc.line(number).from) : undefined;
    if (fold) number = count > 0 ? doc.lineAt(fold.to).number + 1 : doc.lineAt(fold.from).number;
  }
  return number;
}

function moveByLines(buffer: TextBuffer, count: number, extend: boolean): void {
  const { doc, selection } = buffer.state;
  const columns = goals.get(selection) ?? selection.ranges.map(({ head }) => columnOf(buffer, head));
  moveHeads(buffer, extend, ({ head }, index) => {
    const number = lineInSight(buffer, doc.lineAt(head).number, count);
    if (number < 1 || number > doc.lines) return number < 1 ? 0 : inSight(buffer, doc.length, false);
    return positionAt(buffer, doc.line(number), columns[index] ?? 0);
  });
  if (buffer.state.selection.ranges.length === columns.length) goals.set(buffer.state.selection, columns);
}

export async function moveVertically(
  buffer: TextBuffer,
  unit: "line" | "page",
  count: number,
  extend = false,
): Promise<void> {
  const line = buffer.point.line.number;
  const view = unit === "page" || buffer.setting("lineWrapping") ? layout.in(buffer) : undefined;
  if (view) await view.moveVertically(count, unit, extend || buffer.markActive);
  else moveByLines(buffer, count * (unit === "page" ? pageLines : 1), extend);
  const atEdge = buffer.point.position === (count > 0 ? buffer.length : 0);
  if (atEdge && line === buffer.point.line.number) haltMacro("The text ends here");
}

/** In Emacs and Vim the point stays in sight; in CUA it stays where it is. */
export async function scroll(buffer: TextBuffer, count: number, unit: "line" | "page"): Promise<void> {
  await layout.in(buffer)?.scroll(count, unit);
  const screen = buffer.keyscheme === "cua" ? undefined : await layout.in(buffer)?.screen();
  if (!screen) return;
  const { number } = buffer.point.line;
  const nearest = Math.max(screen.top + 1, Math.min(number, screen.top + screen.rows));
  if (nearest === number) return;
  const head = positionAt(buffer, buffer.state.doc.line(nearest), columnOf(buffer, buffer.point.position));
  const { main, ranges } = buffer.state.selection;
  if (main.empty && ranges.length === 1) moveHeads(buffer, false, () => head);
}

export function addCursor(buffer: TextBuffer, lines: 1 | -1): void {
  const { doc, selection } = buffer.state;
  const { ranges, main } = selection;
  const number = doc.lineAt((ranges.at(lines > 0 ? -1 : 0) ?? main).head).number + lines;
  if (number < 1 || number > doc.lines) throw new UserError("There is no line for another cursor");
  const added = EditorSelection.cursor(positionAt(buffer, doc.line(number), columnOf(buffer, main.head)));
  select(buffer, [...ranges, added]);
}

/** Drops the selection and, unless told to keep them, the extra cursors. */
export function deselect(buffer: TextBuffer, keepCursors = false): void {
  const { ranges, main } = buffer.state.selection;
  buffer.markActive = false;
  const cursors = (keepCursors ? ranges : [main]).map(({ head }) => EditorSelection.cursor(head));
  select(buffer, cursors, keepCursors ? undefined : 0);
}

/** Where the mark was before, the latest last. */
const markRings = new WeakMap<TextBuffer, Point[]>();

export function pushMark(buffer: TextBuffer, position = buffer.point.position): void {
  if (buffer.mark) markRings.set(buffer, [...(markRings.get(buffer) ?? []).slice(-15), buffer.mark]);
  buffer.mark = buffer.makePoint(position);
}

/** Goes to the mark, which goes back to where it was before. */
export function popMark(buffer: TextBuffer): void {
  const { mark } = buffer;
  if (!mark) throw new UserError("The mark is not set");
  const ring = [mark, ...(markRings.get(buffer) ?? [])];
  buffer.mark = ring.pop();
  markRings.set(buffer, ring);
  buffer.markActive = false;
  buffer.point.moveTo(mark);
}

export function setMark(buffer: TextBuffer): void {
  const again = buffer.markActive && buffer.state.selection.main.empty;
  deselect(buffer, true);
  if (!again) pushMark(buffer);
  buffer.markActive = !again;
  echo(again ? "Mark deactivated" : "Mark set");
}

export function selectBetween(buffer: TextBuffer, anchor: number, head: number): void {
  select(buffer, [EditorSelection.range(anchor, head)], 0);
  buffer.mark = buffer.makePoint(anchor);
  buffer.markActive = buffer.keyscheme === "emacs";
}

export function exchange(buffer: TextBuffer): void {
  const { anchor, head, empty } = buffer.state.selection.main;
  const other = empty ? buffer.mark?.position : anchor;
  if (other === undefined) throw new UserError("The mark is not set");
  selectBetween(buffer, head, other);
}

/** Selects what lies ahead, or with a selection that much more. */
export function markAhead(buffer: TextBuffer, unit: Unit, count: number): void {
  const { from, to } = buffer.state.selection.main;
  selectBetween(buffer, travel(buffer, unit, to, count), from);
}

/** Selects the thing that the point is in, or with a selection that many more. */
export function markAround(buffer: TextBuffer, unit: Unit, count: number): void {
  const { head, empty } = buffer.state.selection.main;
  if (!empty) return markAhead(buffer, unit, count);
  const end = travel(buffer, unit, head, count);
  selectBetween(buffer, end, travel(buffer, unit, end, -count));
}
