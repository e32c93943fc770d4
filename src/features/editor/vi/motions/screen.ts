// Motions that depend on what is in sight.

import { ignore } from "keel/core";
import { moveVertically, pageLines } from "../../editing/motion";
import type { Screen } from "../../editing/protocol";
import { layout } from "../../editing/views";
import { display } from "../display";
import { indentLength } from "../document/characters";
import type { Pos } from "../document/lines";
import { type Call, type Editor, fail } from "../editor";
import { inKeel, publish } from "../selection";
import type { Target } from "./target";

async function screenOf(ed: Editor): Promise<Screen> {
  publish(ed);
  return (await layout.in(ed.buffer)?.screen()) ?? { top: Math.max(0, ed.cursor.line - pageLines), rows: pageLines };
}

/** The first and last line of the closed fold that a line is in, or else that line twice. */
export function foldAround({ buffer, lines }: Editor, line: number): [first: number, last: number] {
  const fold = lines.doc === buffer.state.doc && buffer.properties.foldOver(lines.offset(lines.endOf(line)) + 1);
  const found = fold || (lines.doc === buffer.state.doc && buffer.properties.foldOver(lines.offset({ line, col: 0 })));
  return found ? [lines.at(found.from).line, lines.at(found.to).line] : [line, line];
}

/** A closed fold counts as one line. A count that is too large goes as far as it can, unless that is nowhere. */
export function linesAway(ed: Editor, by: number): number {
  let [first, last] = foldAround(ed, ed.cursor.line);
  if (by !== 0 && (by > 0 ? last === ed.lines.count : first === 1)) fail();
  for (let left = Math.abs(by); left > 0 && (by > 0 ? last < ed.lines.count : first > 1); left--) {
    [first, last] = foldAround(ed, by > 0 ? last + 1 : first - 1);
  }
  return first;
}

/** `H`, `M` and `L`. */
export async function toScreenLine(ed: Editor, { name, count }: Call): Promise<Target> {
  const { top, rows } = await screenOf(ed);
  const [first, last] = [top + 1, Math.min(top + rows, ed.lines.count)];
  const line = name === "H" ? first + count - 1 : name === "L" ? last - count + 1 : (first + last) >> 1;
  return toLine(ed, Math.max(first, Math.min(line, last)), true);
}

export function toLine(ed: Editor, wanted: number, jump = false): Target {
  const line = Math.max(1, Math.min(wanted, ed.lines.count));
  if (ed.options.startofline) return { to: ed.firstNonBlank(line), kind: "line", jump };
  return { to: ed.atColumn(line, ed.wantedColumn), goal: ed.wantedColumn, kind: "line", jump };
}

/** Moves the text and the cursor by whole screens, or by half of one. */
export async function scroll(ed: Editor, { count, given }: Call, sign: 1 | -1, half: boolean): Promise<void> {
  const { top, rows } = await screenOf(ed);
  const { line } = ed.cursor;
  if (half ? line === (sign > 0 ? ed.lines.count : 1) : sign < 0 && top === 0) fail();
  const by = sign * (half ? (given ?? rows >> 1) : count * Math.max(1, rows - 2));
  const first = Math.max(1, Math.min(top + 1 + by, ed.lines.count));
  const wanted = half ? line + by : sign > 0 ? Math.max(line, first) : Math.min(line, first + rows - 1);
  ed.moveToLine(!half && sign > 0 && top + rows >= ed.lines.count ? ed.lines.count : wanted);
  publish(ed);
  await layout
    .in(ed.buffer)
    ?.reveal(ed.lines.offset({ line: first, col: 0 }), "top")
    .catch(ignore);
}

/** Where the cursor gets by rows of the screen, if the view wraps lines. */
export async function byRows(ed: Editor, count: number): Promise<Pos | undefined> {
  if (!ed.options.wrap || !ed.buffer.view) return undefined;
  const { cursor, visual, buffer, lines } = ed;
  const { finalBreak } = lines;
  ed.visual = undefined;
  await inKeel(ed, () => moveVertically(buffer, "line", count));
  const [to, ranOut] = [ed.cursor, finalBreak && buffer.point.position === buffer.length];
  [ed.cursor, ed.visual, lines.finalBreak] = [cursor, visual, finalBreak];
  return !ranOut ? to : count === 1 ? fail() : lines.endOf(lines.count);
}

/** `g0`, `g^`, `gm` and `g$`, which keep to the cursor's row of the screen. */
export async function inRow(ed: Editor, { name }: Call): Promise<Target> {
  const { cursor, lines, text } = ed;
  publish(ed);
  const start = lines.offset({ ...cursor, col: 0 });
  const row = ed.options.wrap ? await display.in(ed.buffer)?.rowAround(lines.offset(cursor)) : undefined;
  const [from = 0, to = text.length] = row?.map((offset) => offset - start) ?? [];
  const col = { g$: to - 1, gm: (from + to) >> 1, "g^": from + indentLength(text.slice(from)) }[name] ?? from;
  return { to: lines.clip({ ...cursor, col }), kind: name === "g$" ? "inclusive" : "exclusive" };
}
