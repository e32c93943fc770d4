// Yanking, deleting and changing.

import { echo } from "keel/core";
import { indentLength, isBlankLine, spaces } from "../document/characters";
import type { Call, Editor } from "../editor";
import { keep } from "../registers";
import { startInsert } from "../typing/state";
import { type Area, contentOf, lineNumbers, rowOf } from "./area";
import { copyToBlock } from "./block";

export function yank(ed: Editor, area: Area, { register }: Pick<Call, "register">): void {
  const { shape, start, end } = area;
  keep(ed, register, contentOf(ed, area), "yank");
  if (shape === "line") ed.marks.bracket({ ...start, col: 0 }, { ...end, col: Infinity });
  else ed.marks.bracket(start, shape === "char" && end.col > 0 ? (ed.lines.previous(end) ?? end) : end);
  if (end.line - start.line >= 2 && !ed.marks.queue) echo(`${end.line - start.line + 1} lines yanked`);
}

/** Deletes an area, and leaves the cursor at its start even if that is now past the line's end. */
export function erase(ed: Editor, area: Area): void {
  const { start, end, block } = area;
  if (block) {
    const first = rowOf(ed, start.line, block.left, block.right);
    for (const line of lineNumbers(area)) {
      const { from, to, lead, trail } = rowOf(ed, line, block.left, block.right);
      ed.lines.splice(line, from, to, spaces(lead + trail));
    }
    ed.moveTo({ line: start.line, col: first.from + first.lead });
  } else if (area.shape === "line") {
    ed.lines.remove(start.line, end.line);
    ed.moveToLine(start.line);
  } else {
    ed.marks.join(end, start);
    ed.lines.replace(start, end, "");
    ed.moveTo(start);
  }
  ed.marks.bracket(start, block ? { ...end, col: start.col } : start);
}

function keepDeleted(ed: Editor, area: Area, register: string | undefined): boolean {
  const { shape, start, end } = area;
  const oneLine = shape !== "line" && start.line === end.line;
  if (ed.lines.isEmpty || area.empty) return false;
  keep(ed, register, contentOf(ed, area), oneLine && !area.large ? "small" : "large");
  return true;
}

export function remove(ed: Editor, given: Area, { register }: Pick<Call, "register">): void {
  const { shape, start, end } = given;
  const { lines } = ed;
  if (given.empty && !lines.isEmpty) ed.editing(start.line);
  if (shape === "char" && start.line === end.line && !lines.get(start.line)) return;
  // Deleting all that several lines have, but for blanks, deletes the lines.
  const takesAll =
    shape === "char" &&
    !given.chosen &&
    end.line > start.line &&
    start.col <= indentLength(lines.get(start.line)) &&
    isBlankLine(lines.get(end.line).slice(end.col));
  const area: Area = takesAll ? { ...given, shape: "line" } : given;
  lines.checkWritable();
  if (keepDeleted(ed, area, register)) erase(ed, area);
}

export function change(ed: Editor, area: Area, { register }: Call): void {
  const { shape, start, end, block } = area;
  const { lines } = ed;
  lines.checkWritable();
  const hasText = keepDeleted(ed, area, register);
  if (shape === "line") {
    const indent = ed.options.autoindent ? indentLength(lines.get(start.line)) : 0;
    if (end.line > start.line) {
      // Vim takes the lines after the first away before that one, and undo goes back to there.
      ed.cursor = { ...start, line: start.line + 1 };
      lines.remove(start.line + 1, end.line);
    }
    lines.splice(start.line, indent, lines.get(start.line).length, "");
    ed.moveTo({ line: start.line, col: indent });
    return startInsert(ed, { indented: ed.options.autoindent });
  }
  if (hasText) erase(ed, area);
  startInsert(ed, { finish: block && copyToBlock(ed, area, block.left, false) });
}
