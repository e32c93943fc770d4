// Moves a line as it is typed, once its start shows where it belongs: `}`, `elif`, `case`, `.then`.

import type { Language as Parser } from "@codemirror/language";
import { type ChangeSpec, EditorState, type Line } from "@codemirror/state";
import { reportError, type TextBuffer } from "keel/core";
import { byGrammar, byOpeningLine, indentationAt, indentTo, lineBelow } from "./columns";
import { languageOf } from "./define";
import type { Rules } from "./layout/rules";
import { layoutAt, scanTo } from "./layout/scan";
import { absorbLeader } from "./leaders";
import { parserOf, prepare } from "./syntax";

const closersOf = new WeakMap<Parser, readonly RegExp[]>();

/** The lines that typing last moved, by their numbers: where each was, and where it went. */
const lastMoves = new WeakMap<TextBuffer, Map<number, readonly [from: number, to: number]>>();

const isBracket = (start: string): boolean => /^\s*[)\]}]$/.test(start);

function noteMove(buffer: TextBuffer, { number, from }: Line, to: number | undefined): number | undefined {
  const moved = lastMoves.get(buffer) ?? new Map<number, readonly [number, number]>();
  const current = indentationAt(buffer, from);
  const [origin = current, end] = moved.get(number) ?? [];
  if (buffer.state.selection.ranges.length === 1) moved.clear();
  if (to !== undefined) lastMoves.set(buffer, moved.set(number, [end === current ? origin : current, to]));
  return to;
}

/** Where a line was before typing moved it: `fi` goes back when it turns out to be `file`. */
function moveBack(buffer: TextBuffer, { number, from }: Line): number | undefined {
  const [origin, end] = lastMoves.get(buffer)?.get(number) ?? [];
  lastMoves.get(buffer)?.delete(number);
  return end === indentationAt(buffer, from) ? origin : undefined;
}

function byLayout(buffer: TextBuffer, { moves }: Rules, line: Line, start: string, typed: string): number | undefined {
  const before = start.slice(0, -typed.length);
  // A view may report several characters at once.
  const stages = Array.from({ length: typed.length + 1 }, (_, count) => (before + typed.slice(0, count)).trimStart());
  const scan = stages.some((stage) => moves.test(stage)) ? scanTo(buffer, line.from) : undefined;
  if (!scan) return undefined;
  const below = lineBelow(buffer, line.from);
  const [plain, was, now] = [`${/^\s*/.exec(start)}x`, before, start].map((text) => scan.place(text, below));
  const current = indentationAt(buffer, line.from);
  if (now === undefined || (was === now && !isBracket(start))) return undefined;
  if (now === plain && !isBracket(start)) return moveBack(buffer, line);
  // Unless it closes something, a line stays if the user has placed it, or was there before.
  const closes = /^\s*(?:[)\]}]|(?!def|async)[a-z]+\W*$|case )/.test(start) && !scan.proseAfter("");
  if (!closes && (was !== current || /[^\s)\]}"'`]/.test(line.text.slice(start.length)))) return undefined;
  return noteMove(buffer, line, now);
}

function byCloser(buffer: TextBuffer, from: number, start: string): number | undefined {
  const { grammar, closesBlock, opensBlock, quotes } = languageOf(buffer) ?? {};
  if (closesBlock?.test(start.trimStart())) return byOpeningLine(buffer, from);
  // The grammar would take `end)` back in.
  if (closesBlock?.test(start.trim().replace(/[),;.]+$/, ""))) return undefined;
  const closesBracket = isBracket(start) && quotes !== "";
  if (!grammar || opensBlock) return closesBracket ? byOpeningLine(buffer, from) : undefined;
  const parser = parserOf(buffer);
  if (!parser) return void prepare(buffer).catch(reportError);
  const closers =
    closersOf.get(parser) ?? EditorState.create({ extensions: parser }).languageDataAt<RegExp>("indentOnInput", 0);
  closersOf.set(parser, closers);
  if (closesBracket) return byGrammar(buffer, from) ?? byOpeningLine(buffer, from);
  return /^\s*<\/[\w:.-]+>$/.test(start) || closers.some((one) => one.test(start))
    ? byGrammar(buffer, from)
    : undefined;
}

function byGrammarOrWord(buffer: TextBuffer, line: Line, start: string): number | undefined {
  const wanted = byCloser(buffer, line.from, start);
  if (wanted !== undefined) return noteMove(buffer, line, wanted);
  return /^\s*\w{3,}$/.test(start) ? moveBack(buffer, line) : undefined;
}

/** `typed` has just been inserted at each cursor. */
export function alignTyped(buffer: TextBuffer, typed: string): void {
  const { doc, selection } = buffer.state;
  const lines = new Map(selection.ranges.map(({ head }) => [doc.lineAt(head).from, head]));
  const changes = [...lines].flatMap(([from, head]): ChangeSpec[] => {
    const start = head - from > 200 ? "" : doc.sliceString(from, head);
    if (!typed || !start.endsWith(typed) || !/\S/.test(start)) return [];
    // `fi` is no keyword when the rest of `file` follows.
    if (/^\w\w$/.test(doc.sliceString(head - 1, head + 1))) return [];
    const absorbed = absorbLeader(buffer, from, start);
    if (absorbed) return [absorbed];
    const rules = layoutAt(buffer, from)?.rules;
    const wanted = rules
      ? byLayout(buffer, rules, doc.lineAt(from), start, typed)
      : byGrammarOrWord(buffer, doc.lineAt(from), start);
    return wanted === undefined ? [] : indentTo(buffer, from, wanted);
  });
  if (changes.length > 0) buffer.dispatch({ changes, userEvent: "input.type.align" });
}
