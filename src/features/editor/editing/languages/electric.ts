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

function byLayout(buffer: TextBuffer, { moves }: Rules, line: Line, start: string, typed: string): number | undefined {
  const before = start.slice(0, -typed.length);
  // A view may report several characters at once.
  const stages = Array.from({ length: typed.length + 1 }, (_, count) => (before + typed.slice(0, count)).trimStart());
  const scan = stages.some((stage) => moves.test(stage)) ? scanTo(buffer, line.from) : undefined;
  if (!scan) return undefined;
  const below = lineBelow(buffer, line.from);
  const [plain, was, now] = [`${/^\s*/.exec(start)}x`, before, start].map((text) => scan.place(text, below));
  const current = indentationAt(buffer, line.from);
  if (now === undefined || (was === now && !/^\s*[)\]}]$/.test(start))) return undefined;
  const moved = lastMoves.get(buffer) ?? new Map<number, readonly [number, number]>();
  const [origin = current, end] = moved.get(line.number) ?? [];
  // `fi` goes back when it turns out to be `file`.
  if (now === plain && !/^\s*[)\]}]$/.test(start))
    return moved.delete(line.number) && end === current ? origin : undefined;
  // Unless it closes something, a line stays if the user has placed it, or was there before.
  const closes = /^\s*(?:[)\]}]|(?!def|async)[a-z]+\W*$|case )/.test(start) && !scan.proseAfter("");
  if (!closes && (was !== current || /[^\s)\]}"'`]/.test(line.text.slice(start.length)))) return undefined;
  if (buffer.state.selection.ranges.length === 1) moved.clear();
  lastMoves.set(buffer, moved.set(line.number, [end === current ? origin : current, now]));
  return now;
}

function byCloser(buffer: TextBuffer, from: number, start: string): number | undefined {
  const { grammar, closesBlock, opensBlock, quotes } = languageOf(buffer) ?? {};
  if (closesBlock?.test(start.trimStart())) return byOpeningLine(buffer, from);
  const isBracket = /^\s*[)\]}]$/.test(start) && quotes !== "";
  if (!grammar || opensBlock) return isBracket ? byOpeningLine(buffer, from) : undefined;
  const parser = parserOf(buffer);
  if (!parser) return void prepare(buffer).catch(reportError);
  const closers =
    closersOf.get(parser) ?? EditorState.create({ extensions: parser }).languageDataAt<RegExp>("indentOnInput", 0);
  closersOf.set(parser, closers);
  if (isBracket) return byGrammar(buffer, from) ?? byOpeningLine(buffer, from);
  return /^\s*<\/[\w:.-]+>$/.test(start) || closers.some((one) => one.test(start))
    ? byGrammar(buffer, from)
    : undefined;
}

/** `typed` has just been inserted at each cursor. */
export function alignTyped(buffer: TextBuffer, typed: string): void {
  const { doc, selection } = buffer.state;
  const lines = new Map(selection.ranges.map(({ head }) => [doc.lineAt(head).from, head]));
  const changes = [...lines].flatMap(([from, head]): ChangeSpec[] => {
    const start = head - from > 200 ? "" : doc.sliceString(from, head);
    if (!typed || !start.endsWith(typed) || !/\S/.test(start)) return [];
    const absorbed = absorbLeader(buffer, from, start);
    if (absorbed) return [absorbed];
    const rules = layoutAt(buffer, from)?.rules;
    const wanted = rules ? byLayout(buffer, rules, doc.lineAt(from), start, typed) : byCloser(buffer, from, start);
    return wanted === undefined ? [] : indentTo(buffer, from, wanted);
  });
  if (changes.length > 0) buffer.dispatch({ changes, userEvent: "input.type" });
}
