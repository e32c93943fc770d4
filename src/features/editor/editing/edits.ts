// Edits that are made at every cursor.

import { isolateHistory, moveLineDown, moveLineUp, redo, undo } from "@codemirror/commands";
import { type ChangeSpec, EditorSelection, type Line, type SelectionRange } from "@codemirror/state";
import { echo, type Region, type TextBuffer } from "keel/core";
import { haltMacro } from "./key-macros";
import { indentEnd, skip, travel, type Unit } from "./steps";

export interface Replacement extends Region {
  readonly insert?: string;
  /** Where the cursor goes, counted from `from`; by default after what is inserted. */
  readonly cursor?: number;
}

const blank = /[ \t]/;
const ownStep = isolateHistory.of("full");

/** Makes one replacement for each cursor. Without a `userEvent` to join its neighbours, it is one step of undo. */
export function replaceEach(
  buffer: TextBuffer,
  plan: (range: SelectionRange, index: number) => Replacement,
  userEvent?: string,
): void {
  let index = 0;
  const spec = buffer.state.changeByRange((range) => {
    const { from, to, insert = "", cursor = insert.length } = plan(range, index++);
    return { changes: { from, to, insert }, range: EditorSelection.cursor(from + cursor) };
  });
  buffer.dispatch({ ...spec, scrollIntoView: true, ...(userEvent ? { userEvent } : { annotations: ownStep }) });
}

/** Changes text as one step of undo. A cursor where text is inserted ends up after it. */
export function change(buffer: TextBuffer, spec: ChangeSpec): void {
  const changes = buffer.state.changes(spec);
  const selection = buffer.state.selection.map(changes, 1);
  buffer.dispatch({ changes, selection, annotations: ownStep, scrollIntoView: true });
}

/** The selection, or else the text between the cursor and where a motion takes it. */
export function reach(buffer: TextBuffer, range: SelectionRange, unit: Unit, count: number): Region {
  if (!range.empty) return { from: range.from, to: range.to };
  const end = travel(buffer, unit, range.head, count);
  return { from: Math.min(range.head, end), to: Math.max(range.head, end) };
}

export function erase(buffer: TextBuffer, unit: Unit, count: number): void {
  const { length } = buffer;
  replaceEach(buffer, (range) => reach(buffer, range, unit, count), count > 0 ? "delete.forward" : "delete.backward");
  if (buffer.length === length) haltMacro("There is nothing to delete");
}

export function openLine(buffer: TextBuffer, count: number): void {
  replaceEach(buffer, ({ head }) => ({ from: head, to: head, insert: "\n".repeat(count), cursor: 0 }));
}

export function takeBack(buffer: TextBuffer, count: number, again = false): void {
  for (let left = count; left > 0; left--) {
    if (!buffer.apply(again ? redo : undo)) return echo(`Nothing to ${again ? "redo" : "undo"}`);
  }
  const { main, ranges } = buffer.state.selection;
  if (buffer.keyscheme !== "cua" && ranges.length === 1 && !main.empty) buffer.point.moveTo(main.head);
}

export function moveLines(buffer: TextBuffer, down: boolean): void {
  const edge = down ? buffer.state.doc.lines : 1;
  // CodeMirror would move the others, and drop the cursors on lines that cannot move.
  if (linesOf(buffer).some(({ number }) => number === edge)) return;
  buffer.apply(down ? moveLineDown : moveLineUp);
}

/** A negative count takes line breaks too. */
export function justOneSpace(buffer: TextBuffer, count: number): void {
  const { doc } = buffer.state;
  replaceEach(buffer, ({ head }) => ({
    from: skip(doc, head, false, count < 0 ? /\s/ : blank),
    to: skip(doc, head, true, count < 0 ? /\s/ : blank),
    insert: " ".repeat(Math.abs(count)),
  }));
}

export function joinToPrevious(buffer: TextBuffer): void {
  const { doc } = buffer.state;
  replaceEach(buffer, ({ head }) => {
    const line = doc.lineAt(head);
    if (line.number === 1) return { from: 0, to: 0 };
    const [from, to] = [skip(doc, line.from - 1, false, blank), indentEnd(doc, head)];
    const tight =
      /^$|[\n([]/.test(doc.sliceString(Math.max(0, from - 1), from)) || /^$|[\n)\]]/.test(doc.sliceString(to, to + 1));
    return { from, to, insert: tight ? "" : " ", cursor: 0 };
  });
}

/** On a blank line, leaves one of its run, or none of a lone one; elsewhere removes the blank lines that follow. */
export function deleteBlankLines(buffer: TextBuffer): void {
  const { doc } = buffer.state;
  replaceEach(buffer, ({ head }) => {
    const line = doc.lineAt(head);
    const next = skip(doc, line.to, true, /\s/);
    const to = next === doc.length ? next : doc.lineAt(next).from;
    if (/\S/.test(line.text)) {
      const kept = doc.sliceString(head, line.to + 1);
      return { from: head, to: Math.max(to, head + kept.length), insert: kept, cursor: 0 };
    }
    const previous = skip(doc, line.from, false, /\s/);
    const from = previous === 0 ? 0 : doc.lineAt(previous).to + 1;
    return { from, to, insert: doc.sliceString(from, to).split("\n").length > 2 ? "\n" : "", cursor: 0 };
  });
}

export const cases = {
  upper: (text: string): string => text.toUpperCase(),
  lower: (text: string): string => text.toLowerCase(),
  capital: (text: string): string =>
    text.toLowerCase().replace(/(?<![\p{L}\p{M}\p{N}]'?)\p{L}/gu, (letter) => letter.toUpperCase()),
};

export function caseWords(buffer: TextBuffer, how: keyof typeof cases, count: number): void {
  replaceEach(buffer, (range) => {
    const { from, to } = reach(buffer, range, "word", count);
    return { from, to, insert: cases[how](buffer.state.sliceDoc(from, to)) };
  });
}

/** A region that is the main selection stands for all selections. */
export function regionsLike({ state: { selection } }: TextBuffer, region: Region): readonly Region[] {
  return region.from === selection.main.from && region.to === selection.main.to ? selection.ranges : [region];
}

export function caseRegion(buffer: TextBuffer, how: keyof typeof cases, region: Region): void {
  const { state } = buffer;
  const recased = ({ from, to }: Region): ChangeSpec => ({ from, to, insert: cases[how](state.sliceDoc(from, to)) });
  buffer.dispatch({ changes: regionsLike(buffer, region).map(recased), annotations: ownStep });
}

/** The lines that regions touch. One that ends at the start of a line leaves that line out. */
export function linesOf(buffer: TextBuffer, regions: readonly Region[] = buffer.state.selection.ranges): Line[] {
  const { doc } = buffer.state;
  const lines = new Map<number, Line>();
  for (const { from, to } of regions) {
    const last = doc.lineAt(Math.max(from, to - 1)).number;
    for (let number = doc.lineAt(from).number; number <= last; number++) lines.set(number, doc.line(number));
  }
  return [...lines.values()];
}

export function countWords(buffer: TextBuffer): string {
  const { from, to, empty } = buffer.state.selection.main;
  const text = empty ? buffer.text : buffer.state.sliceDoc(from, to);
  const count = (pattern: RegExp): number => text.matchAll(pattern).reduce((sum) => sum + 1, 0);
  const totals = {
    line: count(/\n/g) + (text && !text.endsWith("\n") ? 1 : 0),
    word: count(/\S+/g),
    character: text.length - count(/[\u{10000}-\u{10ffff}]/gu),
  };
  const parts = Object.entries(totals).map(([name, total]) => `${total} ${name}${total === 1 ? "" : "s"}`);
  return `The ${empty ? "buffer" : "selection"} has ${parts.join(", ")}`;
}
