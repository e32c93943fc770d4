// Return.

import { EditorSelection, type SelectionRange } from "@codemirror/state";
import type { Region, TextBuffer } from "keel/core";
import { columnOf } from "../motion";
import { isPending } from "../pending-pairs";
import { indentEnd, skip } from "../steps";
import { blanks, byGrammar, byPreviousLine, indentationAt, lineBelow, takenBack } from "./columns";
import { type Break, breakComment } from "./comments";
import { languageOf } from "./define";
import { layoutAt, longestLine, type Scan, scanTo, sectionTags } from "./layout/scan";
import { noteLeader } from "./leaders";
import { breakList } from "./lists";

export interface BreakOptions {
  /** Whether a list or a comment goes on. */
  readonly leaders?: boolean;
  /** Whether a new block comment gets its end. */
  readonly closes?: boolean;
}

function isBetweenPair(buffer: TextBuffer, { from, to }: Region): boolean {
  const { comment, lisp } = languageOf(buffer) ?? {};
  const [before, after] = [buffer.state.sliceDoc(Math.max(0, from - 200), from), buffer.state.sliceDoc(to, to + 2)];
  if (!comment || lisp) return false;
  return (
    /^(?:\(\)|\[\]|\{\})$/.test(before.slice(-1) + after[0]) || (after === "</" && /<(?!\/)[^<]*(?<!\/)>$/.test(before))
  );
}

/** The indentation of the new line, and of the one after it if a pair is parted. */
function byLayout(buffer: TextBuffer, scan: Scan, { from, to }: Region, parts: boolean): [number, number] {
  const { doc } = buffer.state;
  const before = doc.sliceString(doc.lineAt(from).from, from);
  const rest = doc.sliceString(to, Math.min(doc.lineAt(to).to, to + longestLine));
  if (languageOf(buffer)?.layout === "vue" && `${before}\n`.match(sectionTags)) return [0, 0];
  const next = scan.copy();
  next.read(before);
  // A closer that came with its opener waits for what is still to be typed before it.
  const waits = parts || isPending(buffer, to);
  const wanted = next.place(waits ? "" : blanks(buffer, indentationAt(buffer, from)) + rest, lineBelow(buffer, to));
  // A blank line hands on the level that the user has chosen for it.
  const isTakenBack = takenBack.get(buffer) === doc;
  const isChosen = scan.proseAfter("") ? isTakenBack : scan.levels && wanted > 0 && (before !== "" || isTakenBack);
  const isKept = isChosen && !/\S/.test(before);
  return [isKept ? columnOf(buffer, from) : wanted, parts ? next.place(rest) : 0];
}

function plan(buffer: TextBuffer, { from, to: end }: SelectionRange, options: BreakOptions): Break & Region {
  const { doc } = buffer.state;
  const line = doc.lineAt(from);
  const to = skip(doc, end, true, /[ \t]/);
  const atStart = from <= indentEnd(doc, from);
  if (atStart && to < doc.lineAt(to).to && to <= line.to && !isPending(buffer, to)) {
    // The line moves down as it is.
    const insert = from === line.from ? "\n" : `\n${doc.sliceString(line.from, indentEnd(doc, from))}`;
    return { from: line.from, to: from === line.from ? end : to, insert };
  }
  const { lists, quotes } = languageOf(buffer) ?? {};
  const scan = line.length > longestLine || quotes === "" ? undefined : scanTo(buffer, from);
  if (options.leaders && from === end) {
    const led = (scan && breakComment(buffer, scan, from, !!options.closes)) ?? (lists && breakList(doc, from, lists));
    if (led) return { ...led, to };
  }
  const parts = quotes !== "" && isBetweenPair(buffer, { from, to });
  const [inner, outer] =
    scan && layoutAt(buffer, from)
      ? byLayout(buffer, scan, { from, to }, parts)
      : [byGrammar(buffer, from, true, parts) ?? byPreviousLine(buffer, from), indentationAt(buffer, from)];
  const after = parts ? `\n${blanks(buffer, outer)}` : "";
  return { from: atStart ? line.from : from, to, insert: `\n${blanks(buffer, inner)}`, after };
}

export function breakLine(buffer: TextBuffer, options: BreakOptions = {}): void {
  const { state } = buffer;
  const spec = state.changeByRange((range) => {
    const { from, to, insert, after = "", also = [] } = plan(buffer, range, options);
    const changes = [{ from, to, insert: insert + after }, state.selection.ranges.length === 1 ? also : []];
    return { changes, range: EditorSelection.cursor(from + insert.length) };
  });
  buffer.dispatch({ ...spec, scrollIntoView: true, userEvent: "input" });
  noteLeader(buffer);
}
