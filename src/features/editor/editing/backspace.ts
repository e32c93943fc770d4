// The Backspace key: it takes a step of indentation, or both halves of an empty pair.

import type { SelectionRange } from "@codemirror/state";
import type { Region, TextBuffer } from "keel/core";
import { erase, type Replacement, reach, replaceEach } from "./edits";
import { takenBack } from "./languages/columns";
import { stepWidth } from "./languages/layout/scan";
import { columnOf } from "./motion";
import { closerOf } from "./pairs";
import { pendingAt } from "./pending-pairs";

function stepBefore(buffer: TextBuffer, position: number): Replacement | undefined {
  const { from } = buffer.state.doc.lineAt(position);
  const before = position - from > 200 ? "" : buffer.state.sliceDoc(from, position);
  if (!/^[ \t]* $/.test(before) || !buffer.hasMode("language-mode")) return undefined;
  const spaces = before.length - before.lastIndexOf("\t") - 1;
  return {
    from: position - Math.min(spaces, ((columnOf(buffer, position) - 1) % stepWidth(buffer)) + 1),
    to: position,
  };
}

function pairAround(buffer: TextBuffer, position: number, anyPair: boolean): Region | undefined {
  const closer = closerOf(buffer, buffer.state.sliceDoc(Math.max(0, position - 1), position));
  const waiting = pendingAt(buffer, position, true);
  if (closer && waiting?.[0] === closer) return { from: position - 1, to: position + waiting.length };
  const isPair = anyPair && closer && buffer.state.sliceDoc(position, position + 1) === closer;
  return isPair ? { from: position - 1, to: position + 1 } : undefined;
}

/** Without `anyPair`, a closer goes only if it came with its opener. */
export function backspace(buffer: TextBuffer, anyPair = false): void {
  const wider = ({ empty, head }: SelectionRange): Replacement | undefined =>
    empty ? (stepBefore(buffer, head) ?? pairAround(buffer, head, anyPair)) : undefined;
  if (buffer.state.selection.ranges.some(wider)) {
    replaceEach(buffer, (range) => wider(range) ?? reach(buffer, range, "char", -1), "delete.backward");
  } else erase(buffer, "char", -1);
  takenBack.set(buffer, buffer.state.doc);
}
