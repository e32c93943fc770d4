// Indentation and comments.

import { toggleComment } from "@codemirror/commands";
import { getIndentation, IndentContext, indentRange } from "@codemirror/language";
import { type ChangeSet, type ChangeSpec, EditorSelection, EditorState } from "@codemirror/state";
import { type Region, reportError, type TextBuffer, UserError } from "keel/core";
import { change, linesOf, replaceEach } from "../edits";
import { columnOf } from "../motion";
import { indentEnd, skip } from "../steps";
import { languageOf } from "./define";
import { parseAround, parserOf, prepare } from "./syntax";

const blank = /[ \t]/;
/** A longer line is data, not code to lay out. */
const longestLine = 5000;

const stepWidth = (buffer: TextBuffer): number =>
  buffer.setting(buffer.setting("indentWithTabs") ? "tabWidth" : "indentWidth");

function blanks(buffer: TextBuffer, columns: number): string {
  const tabs = buffer.setting("indentWithTabs") ? Math.floor(columns / buffer.setting("tabWidth")) : 0;
  return "\t".repeat(tabs) + " ".repeat(columns - tabs * buffer.setting("tabWidth"));
}

const indentationAt = (buffer: TextBuffer, position: number): number =>
  columnOf(buffer, indentEnd(buffer.state.doc, position));

/** What the grammar says of the line at a position, or of one that a break there would start. */
function byGrammar(buffer: TextBuffer, position: number, broken = false, twice = false): number | undefined {
  if (!parserOf(buffer) || buffer.state.doc.lineAt(position).length > longestLine) return undefined;
  const { state, offset } = parseAround(buffer, { from: position, to: position });
  const at = position - offset;
  const context = new IndentContext(state, broken ? { simulateBreak: at, simulateDoubleBreak: twice } : {});
  return getIndentation(context, at) ?? undefined;
}

/** As the line that ends at `end`, or a step further if that opens a block. */
function byPreviousLine(buffer: TextBuffer, end: number): number {
  const { doc } = buffer.state;
  const before = doc.sliceString(Math.max(doc.lineAt(end).from, end - 200), end).trimEnd();
  const opens = (languageOf(buffer)?.opensBlock ?? /[([{]$/).test(before);
  return Math.min(indentationAt(buffer, end), columnOf(buffer, end)) + (opens ? stepWidth(buffer) : 0);
}

/** A language that says what opens a block has a grammar that cannot be trusted with indentation. */
const trustsGrammar = (buffer: TextBuffer): boolean => !languageOf(buffer)?.opensBlock;

export function breakLine(buffer: TextBuffer): void {
  const { doc } = buffer.state;
  replaceEach(
    buffer,
    ({ from, to }) => {
      const line = doc.lineAt(from);
      if (from === line.from && to < doc.lineAt(to).to) return { from, to, insert: "\n" };
      const between = /^(\(\)|\[\]|\{\})$/.test(doc.sliceString(Math.max(0, from - 1), to + 1));
      const parts = between && !languageOf(buffer)?.lisp && parserOf(buffer) !== undefined;
      const wanted = trustsGrammar(buffer) ? byGrammar(buffer, from, true, parts) : undefined;
      const insert = `\n${blanks(buffer, wanted ?? byPreviousLine(buffer, from))}`;
      return {
        from: from <= indentEnd(doc, from) ? line.from : from,
        to: skip(doc, to, true, blank),
        insert: parts ? `${insert}\n${blanks(buffer, indentationAt(buffer, from))}` : insert,
        cursor: insert.length,
      };
    },
    "input",
  );
}

function indentTo(buffer: TextBuffer, position: number, columns: number): ChangeSpec[] {
  const { doc } = buffer.state;
  const [from, to, insert] = [doc.lineAt(position).from, indentEnd(doc, position), blanks(buffer, columns)];
  return doc.sliceString(from, to) === insert ? [] : [{ from, to, insert }];
}

export function shiftLines(buffer: TextBuffer, steps: number): void {
  const width = stepWidth(buffer);
  const lines = linesOf(buffer).filter(({ length }, _, all) => length > 0 || all.length === 1);
  change(
    buffer,
    lines.flatMap(({ from }) => indentTo(buffer, from, Math.max(0, indentationAt(buffer, from) + steps * width))),
  );
}

export function tab(buffer: TextBuffer): void {
  const { doc, selection } = buffer.state;
  if (selection.ranges.some(({ from, to }) => to > doc.lineAt(from).to)) return shiftLines(buffer, 1);
  const width = stepWidth(buffer);
  const step = (at: number): string =>
    buffer.setting("indentWithTabs") ? "\t" : " ".repeat(width - (columnOf(buffer, at) % width));
  replaceEach(buffer, ({ from, to }) => ({ from, to, insert: step(from) }), "input.type");
}

function shifted(changes: ChangeSet, offset: number): ChangeSpec[] {
  const moved: ChangeSpec[] = [];
  changes.iterChanges(
    (from, to, _from, _to, insert) => moved.push({ from: from + offset, to: to + offset, insert }),
    true,
  );
  return moved;
}

export function reindent(buffer: TextBuffer, regions: readonly Region[] = buffer.state.selection.ranges): void {
  if (!parserOf(buffer) || !trustsGrammar(buffer)) {
    throw new UserError(`Keel does not know how ${languageOf(buffer)?.title ?? "this text"} is indented`);
  }
  const changes = regions.flatMap(({ from, to }) => {
    const { state, offset } = parseAround(buffer, { from, to });
    return shifted(indentRange(state, from - offset, Math.max(from, to - 1) - offset), offset);
  });
  change(buffer, changes);
}

/** Indents the point's line. If that changes nothing, a word before the point is completed, or else a step is typed. */
export async function alignOrElse(buffer: TextBuffer, complete: () => Promise<unknown>): Promise<void> {
  const { doc, selection } = buffer.state;
  const known = parserOf(buffer) && trustsGrammar(buffer);
  if (!selection.main.empty) return known ? reindent(buffer) : shiftLines(buffer, 1);
  const { line, position } = buffer.point;
  const wanted = known ? byGrammar(buffer, line.from) : undefined;
  const changes = wanted === undefined ? [] : indentTo(buffer, position, wanted);
  if (changes.length > 0) change(buffer, changes);
  const start = indentEnd(buffer.state.doc, buffer.point.position);
  if (buffer.point.position < start) buffer.point.moveTo(start);
  else if (changes.length > 0) return;
  else if (/\S/.test(doc.sliceString(Math.max(line.from, position - 1), position))) await complete();
  else if (wanted === undefined) tab(buffer);
}

/** Moves a line that has just become a closing bracket, `else:` or the like to where it belongs. */
export function alignCloser(buffer: TextBuffer): void {
  const { line, position } = buffer.point;
  const typed = buffer.state.sliceDoc(line.from, position);
  const parser = parserOf(buffer);
  if (!parser) return void prepare(buffer).catch(reportError);
  const closers = EditorState.create({ extensions: parser }).languageDataAt<RegExp>("indentOnInput", 0);
  if (!trustsGrammar(buffer) || !closers.some((closer) => closer.test(typed))) return;
  const wanted = byGrammar(buffer, line.from);
  const changes = wanted === undefined ? [] : indentTo(buffer, position, wanted);
  if (changes.length > 0) buffer.dispatch({ changes, userEvent: "input.type" });
}

export function toggleComments(buffer: TextBuffer, region?: Region): void {
  const { comment, title = "This text" } = languageOf(buffer) ?? {};
  const regions = region ? [region] : buffer.state.selection.ranges;
  const block = comment?.block && { open: comment.block[0], close: comment.block[1] };
  // The grammar's own tokens come first, as they follow a script inside a page.
  const fallback = EditorState.languageData.of(() =>
    comment ? [{ commentTokens: { line: comment.line, block } }] : [],
  );
  const { doc } = buffer.state;
  const around = { from: doc.lineAt(regions[0]?.from ?? 0).from, to: doc.lineAt(regions.at(-1)?.to ?? 0).to };
  const { state, offset } = parseAround(buffer, around, fallback);
  const selection = EditorSelection.create(
    regions.map(({ from, to }) => EditorSelection.range(from - offset, to - offset)),
  );
  const toggled = toggleComment({
    state: state.update({ selection }).state,
    dispatch: ({ changes }) => change(buffer, shifted(changes, offset)),
  });
  if (!toggled && !comment) throw new UserError(`${title} has no comments`);
}
