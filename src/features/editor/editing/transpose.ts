// Swapping the characters, words, lines or expressions around the point.

import { type Region, type TextBuffer, UserError } from "keel/core";
import { type Replacement, replaceEach } from "./edits";
import { travel, type Unit } from "./steps";

function span(buffer: TextBuffer, unit: Unit, position: number, count: number): Region {
  const far = travel(buffer, unit, position, count);
  const near = travel(buffer, unit, far, -count);
  return { from: Math.min(near, far), to: Math.max(near, far) };
}

function swap({ state }: TextBuffer, first: Region, second: Region, forward: boolean): Replacement {
  if (first.to > second.from || first.from === first.to || second.from === second.to)
    throw new UserError("There are not two things to swap here");
  const moved = state.sliceDoc(second.from, second.to);
  const insert = moved + state.sliceDoc(first.to, second.from) + state.sliceDoc(first.from, first.to);
  return { from: first.from, to: second.to, insert, cursor: forward ? insert.length : moved.length };
}

/** Drags the thing before the point over `count` others, and leaves the point after it. */
export function transpose(buffer: TextBuffer, unit: Unit, count: number): void {
  replaceEach(buffer, ({ head }) => {
    const own = span(buffer, unit, head, -1);
    if (count < 0) return swap(buffer, span(buffer, unit, own.from, count), own, false);
    return swap(buffer, own, span(buffer, unit, own.to, count), true);
  });
}

/** Without a count, at the end of a line, swaps the two before the point. */
export function transposeCharacters(buffer: TextBuffer, count: number | undefined): void {
  if (count !== undefined) return transpose(buffer, "char", count);
  replaceEach(buffer, ({ head }) => {
    const middle = head === buffer.state.doc.lineAt(head).to ? travel(buffer, "char", head, -1) : head;
    if (middle === 0) return { from: head, to: head };
    return swap(buffer, span(buffer, "char", middle, -1), span(buffer, "char", middle, 1), true);
  });
}

/** Lines that are missing at the end of the text count as empty ones. */
export function transposeLines(buffer: TextBuffer, count: number): void {
  const { doc } = buffer.state;
  replaceEach(buffer, ({ head }) => {
    const own = Math.max(1, doc.lineAt(head).number - 1);
    const [first, last] = [Math.min(own, own + count), Math.max(own, own + count)];
    if (first < 1) throw new UserError("There are not two things to swap here");
    const lines = Array.from({ length: last - first + 1 }, (_, index) =>
      first + index > doc.lines ? "\n" : `${doc.line(first + index).text}\n`,
    );
    const [moved = ""] = lines.splice(own - first, 1);
    const insert = count < 0 ? moved + lines.join("") : lines.join("") + moved;
    const to = last < doc.lines ? doc.line(last + 1).from : doc.length;
    return { from: doc.line(first).from, to, insert, cursor: count < 0 ? moved.length : insert.length };
  });
}
