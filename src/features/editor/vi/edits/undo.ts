// Undo and redo. The history is the buffer's; vi adds where its cursor and marks were.

import { redo, redoDepth, undo, undoDepth } from "@codemirror/commands";
import type { Text } from "@codemirror/state";
import { echo, type TextBuffer } from "keel/core";
import { type Editor, fail, type Step } from "../editor";
import { publish } from "../selection";

export function beginStep(ed: Editor): void {
  if (ed.endGroup) return;
  ed.endGroup = ed.buffer.beginUndoGroup();
  ed.begun = ed.buffer.state.doc;
}

export function endStep(ed: Editor): void {
  const { buffer, step, steps } = ed;
  ed.endGroup?.();
  ed.endGroup = ed.step = undefined;
  if (!step) return;
  const depth = undoDepth(buffer.state);
  ed.idle = ed.idle.filter(({ undone }) => !undone).slice(-100);
  if (ed.begun === buffer.state.doc) ed.idle.push({ depth, cursor: step.cursor, undone: false });
  else steps.set(depth, { ...step, length: buffer.length });
}

/** Starts another step in the middle of an insertion. A macro and `:normal` stay one step. */
export function splitStep(ed: Editor): void {
  if (ed.scripted || ed.inMacro) return;
  publish(ed);
  endStep(ed);
  beginStep(ed);
}

/** The first line at which two texts differ, from the first that a change touched on. */
function firstDifference(old: Text, now: Text, from: number): number {
  let line = from;
  while (line < Math.min(old.lines, now.lines) && old.line(line).text === now.line(line).text) line++;
  return line;
}

/** Returns the first and last line that changed. */
function apply(buffer: TextBuffer, forward: boolean): [first: number, last: number] {
  let changed: [number, number] = [1, 1];
  (forward ? redo : undo)({
    state: buffer.state,
    dispatch: (transaction) => {
      const { changes, startState, newDoc } = transaction;
      let [from, to] = [newDoc.length, 0];
      changes.iterChangedRanges((_from, _to, start, end) => {
        [from, to] = [Math.min(from, start), end];
      });
      const first = firstDifference(startState.doc, newDoc, newDoc.lineAt(from).number);
      changed = [first, newDoc.lineAt(Math.max(0, to - 1)).number];
      buffer.dispatch(transaction);
    },
  });
  return changed;
}

function restore(ed: Editor, step: Step | undefined, [first, last]: [number, number]): void {
  const { cursor, apart } = step ?? {};
  const near = cursor && (!apart || (cursor.line >= first - 1 && cursor.line <= last + 1));
  if (near && cursor.line <= ed.lines.count) ed.moveTo(cursor);
  else ed.moveToLine(near ? cursor.line : first);
  ed.marks.named.set(".", { line: first, col: 0 });
  ed.marks.bracket({ line: first, col: 0 }, { line: Math.max(first, last), col: 0 });
}

export function takeBack(ed: Editor, count: number, forward: boolean): void {
  const { buffer, marks } = ed;
  ed.goal = undefined;
  publish(ed);
  endStep(ed);
  try {
    for (let left = count; left > 0; left--) {
      const here = ed.idle.filter(({ depth, undone }) => depth === undoDepth(buffer.state) && undone === forward);
      const idle = here.at(forward ? 0 : -1);
      if (idle) {
        idle.undone = !forward;
        marks.jumpFrom(ed.cursor);
        ed.moveTo(idle.cursor);
        continue;
      }
      if ((forward ? redoDepth : undoDepth)(buffer.state) === 0) {
        echo(`Nothing to ${forward ? "redo" : "undo"}`);
        if (left === count) fail();
        return;
      }
      const [depth, length, named] = [undoDepth(buffer.state) + Number(forward), buffer.length, new Map(marks.named)];
      marks.jumpFrom(ed.cursor);
      ed.busy = true;
      const changed = apply(buffer, forward);
      // Others add to the history too, so a depth may since have come to mean another change.
      const step = ed.steps.get(depth)?.length === (forward ? buffer.length : length) ? ed.steps.get(depth) : undefined;
      for (const [name, pos] of step?.marks ?? []) if (/^([a-z]|anchor|head)$/.test(name)) marks.named.set(name, pos);
      if (step) step.marks = named;
      restore(ed, step, changed);
    }
  } finally {
    ed.busy = false;
    beginStep(ed);
  }
}

/** `U`, which is a change of its own. */
export function restoreLine(ed: Editor): void {
  const { at, text } = ed.savedLine ?? fail();
  const now = { at: ed.cursor.line === at.line ? ed.cursor : at, text: ed.lines.get(at.line) };
  ed.lines.set(at.line, text);
  ed.savedLine = now;
  ed.moveTo(at);
}
