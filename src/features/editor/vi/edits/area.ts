// The text that an operator works on.

import { after, atColumn, columnOf, indentLength, spaces } from "../document/characters";
import { compare, ordered, type Pos } from "../document/lines";
import type { Editor } from "../editor";
import type { Register, Shape } from "../memory";
import { foldAround } from "../motions/screen";
import type { Target } from "../motions/target";
import { blockColumns } from "../selection";

export interface Area {
  readonly shape: Shape;
  readonly start: Pos;
  /** For characters, the place after the last. */
  readonly end: Pos;
  /** A block's first and last screen column, and whether it reaches the end of every line. */
  readonly block?: { readonly left: number; readonly right: number; readonly toEnd: boolean };
  /** Whether the motion went nowhere. */
  readonly empty?: boolean;
  /** Whether the shape was chosen by the user, with a selection or with `v`, `V` or `C-v` before the motion. */
  readonly chosen?: boolean;
  readonly selected?: boolean;
  readonly large?: boolean;
  /** Whether the motion ended at the start of the line after `end`. */
  readonly drawnBack?: boolean;
}

export const lineArea = (first: number, last: number): Area => ({
  shape: "line",
  start: { line: first, col: 0 },
  end: { line: last, col: 0 },
});

export const lineNumbers = ({ start, end }: Area): number[] =>
  Array.from({ length: end.line - start.line + 1 }, (_, index) => start.line + index);

function blockArea(ed: Editor, a: Pos, b: Pos): Area {
  const [left, right] = blockColumns(ed, a, b);
  const [start, end] = [
    ed.atColumn(Math.min(a.line, b.line), left, true),
    ed.atColumn(Math.max(a.line, b.line), right, true),
  ];
  return { shape: "block", start, end, block: { left, right, toEnd: ed.goal === Infinity }, chosen: true };
}

/** Whole lines take in all of a closed fold. */
function wholeLines(ed: Editor, start: Pos, end: Pos): Area {
  return {
    shape: "line",
    start: { ...start, line: foldAround(ed, start.line)[0] },
    end: { ...end, line: foldAround(ed, end.line)[1] },
  };
}

const past = (ed: Editor, pos: Pos): Pos => ({ line: pos.line, col: after(ed.lines.get(pos.line), pos.col) });

export function selectedArea(ed: Editor, shape: Shape, anchor: Pos, takesBreak: boolean): Area {
  const [start, last] = ordered(anchor, ed.cursor);
  const made = { chosen: true, selected: true };
  if (shape === "block") return { ...blockArea(ed, start, last), ...made };
  if (shape === "line") return { ...wholeLines(ed, ...ordered({ ...anchor, col: 0 }, ed.cursor)), ...made };
  const end = (takesBreak && ed.lines.next(last)) || past(ed, last);
  return { shape, start, end, empty: compare(start, end) === 0, ...made };
}

export function motionArea(ed: Editor, from: Pos, target: Target, forced: Shape | undefined): Area {
  const [start, end] = ordered(target.start ?? from, target.to);
  const made = { large: target.large, chosen: forced !== undefined };
  if (forced === "block") return blockArea(ed, start, end);
  if (forced === "line" || (target.kind === "line" && !forced)) return { ...wholeLines(ed, start, end), ...made };
  const inclusive = target.kind !== "line" && (target.kind === "inclusive") !== (forced === "char");
  if (inclusive) return { shape: "char", start, end: past(ed, end), ...made };
  if (end.col > 0 || end.line === start.line || target.takesBreak) {
    return { shape: "char", start, end, empty: compare(start, end) === 0, ...made };
  }
  // A motion to the start of a later line stops at the end of the one before, and from the indentation takes lines.
  const shape = start.col <= indentLength(ed.lines.get(start.line)) ? "line" : "char";
  return { shape, start, end: ed.lines.endOf(end.line - 1), drawnBack: true, ...made };
}

/** A line's part in a block. A wide character or a tab may stick out at either side. */
export interface Row {
  readonly from: number;
  readonly to: number;
  /** The screen columns of the first character that are left of the block, and of the last that are right of it. */
  readonly lead: number;
  readonly trail: number;
  /** The screen columns that the line lacks to reach the block. */
  readonly gap: number;
  /** The screen columns of the block that the line fills. */
  readonly width: number;
}

export function rowOf(ed: Editor, line: number, left: number, right: number): Row {
  const [text, { tabstop }] = [ed.lines.get(line), ed.options];
  const first = atColumn(text, left, tabstop);
  if (first.index === text.length) {
    return { from: first.index, to: first.index, lead: 0, trail: 0, gap: left - first.column, width: 0 };
  }
  const to = after(text, atColumn(text, right, tabstop).index);
  const edge = columnOf(text, to, tabstop);
  const width = Math.min(edge, right + 1) - left;
  return { from: first.index, to, lead: left - first.column, trail: Math.max(0, edge - right - 1), gap: 0, width };
}

function blockLine(ed: Editor, line: number, left: number, right: number): string {
  const { from, to, lead, trail, gap, width } = rowOf(ed, line, left, right);
  const text = ed.lines.get(line);
  if (gap > 0) return spaces(right - left + 1);
  const start = lead > 0 ? after(text, from) : from;
  const end = trail > 0 ? atColumn(text, right, ed.options.tabstop).index : to;
  if (start > end) return spaces(width);
  const column = (col: number): number => ed.column({ line, col });
  return spaces(lead && column(start) - left) + text.slice(start, end) + spaces(trail && right + 1 - column(end));
}

export function contentOf(ed: Editor, area: Area): Register {
  const { shape, start, end, block } = area;
  if (block) {
    const lines = lineNumbers(area).map((line) => blockLine(ed, line, block.left, block.right));
    return { shape, lines, width: block.right - block.left + (block.toEnd ? 0 : 1) };
  }
  return {
    shape,
    lines: shape === "line" ? ed.lines.range(start.line, end.line) : ed.lines.slice(start, end).split("\n"),
  };
}

/** The columns of each line that an area takes in. */
export function stretches(ed: Editor, area: Area): [line: number, from: number, to: number][] {
  const { shape, start, end, block } = area;
  return lineNumbers(area).map((line) => {
    const text = ed.lines.get(line);
    if (block) {
      const { from, to, lead, trail } = rowOf(ed, line, block.left, block.right);
      const first = lead > 0 ? after(text, from) : from;
      return [line, first, Math.max(first, trail > 0 ? atColumn(text, block.right, ed.options.tabstop).index : to)];
    }
    const part = shape === "char";
    return [line, part && line === start.line ? start.col : 0, part && line === end.line ? end.col : text.length];
  });
}
