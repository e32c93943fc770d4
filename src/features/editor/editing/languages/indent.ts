// Indentation and comments.

import { toggleComment } from "@codemirror/commands";
import { indentRange } from "@codemirror/language";
import { type ChangeSet, type ChangeSpec, EditorSelection, EditorState } from "@codemirror/state";
import { type Region, type TextBuffer, UserError } from "keel/core";
import { change, linesOf, replaceEach } from "../edits";
import { columnOf } from "../motion";
import { indentEnd } from "../steps";
import { blanks, byGrammar, indentationAt, indentTo, lineBelow, takenBack, trustsGrammar } from "./columns";
import { languageOf } from "./define";
import { layoutAt, longestLine, type Scan, scanTo, stepWidth } from "./layout/scan";
import { parseAround } from "./syntax";

export { layoutAt } from "./layout/scan";
export { breakLine } from "./newline";

export function shiftLines(buffer: TextBuffer, steps: number): void {
  const width = stepWidth(buffer);
  const lines = linesOf(buffer).filter(({ length }, _, all) => length > 0 || all.length === 1);
  change(
    buffer,
    lines.flatMap(({ from }) => indentTo(buffer, from, Math.max(0, indentationAt(buffer, from) + steps * width))),
  );
  takenBack.set(buffer, buffer.state.doc);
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

/** Where a line that is there already belongs. Strings and comments stay, and so does a block that the user ended. */
function placeOld(scan: Scan, text: string, indent: number, below?: string): number {
  const nest = scan.proseAfter("");
  if (text.length > longestLine || (nest && !(nest.kind === "comment" && /^\s*\*/.test(text)))) return indent;
  return /\S/.test(text) && scan.levels?.includes(indent) ? indent : scan.place(text, below);
}

function byLayout(buffer: TextBuffer, region: Region): ChangeSpec[] {
  const changes: ChangeSpec[] = [];
  const scan = scanTo(buffer, region.from)?.copy();
  /** Where indentation is meaning, a line moves with its block: each old level, and where it has gone. */
  let moved: [from: number, to: number][] = [];
  for (const { from, text } of linesOf(buffer, [region])) {
    const count = changes.length;
    const old = indentationAt(buffer, from);
    let wanted = old;
    if (scan && /\S/.test(text)) {
      const isStatement = scan.levels !== undefined && !/^\s*#/.test(text);
      const known = isStatement && scan.levels.length > 0 ? moved.findLast(([level]) => level === old) : undefined;
      wanted = known?.[1] ?? placeOld(scan, text, old, lineBelow(buffer, from));
      if (isStatement) moved = [...moved.filter(([level]) => level < old), [old, wanted]];
      if (wanted !== old || !scan.proseAfter("")) changes.push(...indentTo(buffer, from, wanted));
    }
    scan?.read(changes.length > count ? blanks(buffer, wanted) + text.trimStart() : text);
  }
  return changes;
}

const isKnown = (buffer: TextBuffer): boolean => !!languageOf(buffer)?.layout || trustsGrammar(buffer);

export function reindent(buffer: TextBuffer, regions: readonly Region[] = buffer.state.selection.ranges): void {
  const { title = "this text" } = languageOf(buffer) ?? {};
  if (!isKnown(buffer)) throw new UserError(`Keel does not know how ${title} is indented`);
  const byTree = ({ from, to }: Region): ChangeSpec[] => {
    const { state, offset } = parseAround(buffer, { from, to });
    return shifted(indentRange(state, from - offset, Math.max(from, to - 1) - offset), offset);
  };
  // Runs of lines that one set of rules applies to. No line is in two, though two cursors may be on it.
  const runs: { from: number; to: number; section?: number }[] = [];
  for (const { from, to } of linesOf(buffer, regions)) {
    const [last, section] = [runs.at(-1), layoutAt(buffer, from)?.from];
    const end = Math.min(to + 1, buffer.length);
    if (last?.to === from && last.section === section) last.to = end;
    else runs.push({ from, to: end, section });
  }
  change(
    buffer,
    runs.flatMap((run) => (layoutAt(buffer, run.from) ? byLayout(buffer, run) : byTree(run))),
  );
}

function placeAtPoint(buffer: TextBuffer): number | undefined {
  const { from, text } = buffer.point.line;
  const scan = layoutAt(buffer, from) && scanTo(buffer, from);
  if (!scan) return byGrammar(buffer, from);
  return scan.proseAfter("") && !/^\s*\*/.test(text)
    ? undefined
    : placeOld(scan, text, indentationAt(buffer, from), lineBelow(buffer, from));
}

/** Indents the point's line. If that changes nothing, a word before the point is completed, or else a step is typed. */
export async function alignOrElse(buffer: TextBuffer, complete: () => Promise<unknown>): Promise<void> {
  const { doc, selection } = buffer.state;
  if (!selection.main.empty) return isKnown(buffer) ? reindent(buffer) : shiftLines(buffer, 1);
  const { line, position } = buffer.point;
  const wanted = placeAtPoint(buffer);
  const changes = wanted === undefined ? [] : indentTo(buffer, position, wanted);
  if (changes.length > 0) change(buffer, changes);
  const start = indentEnd(buffer.state.doc, buffer.point.position);
  if (buffer.point.position < start) buffer.point.moveTo(start);
  else if (changes.length > 0) return;
  else if (/\S/.test(doc.sliceString(Math.max(line.from, position - 1), position))) await complete();
  else if (wanted === undefined) tab(buffer);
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
