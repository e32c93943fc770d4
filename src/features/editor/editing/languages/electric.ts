// Moves a line as it is typed, once its start shows where it belongs: `}`, `elif`, `case`, `.then`.

import type { Language as Parser } from "@codemirror/language";
import { type ChangeSpec, EditorState } from "@codemirror/state";
import { reportError, type TextBuffer } from "keel/core";
import { byGrammar, byOpeningLine, indentationAt, indentTo, lineBelow } from "./columns";
import { languageOf } from "./define";
import type { Rules } from "./layout/rules";
import { layoutAt, scanTo } from "./layout/scan";
import { absorbLeader } from "./leaders";
import { parserOf, prepare } from "./syntax";

const closersOf = new WeakMap<Parser, readonly RegExp[]>();

function byLayout(
  buffer: TextBuffer,
  { moves }: Rules,
  from: number,
  start: string,
  typed: string,
): number | undefined {
  const before = start.slice(0, -typed.length);
  // A view may report several characters at once.
  const stages = Array.from({ length: typed.length + 1 }, (_, count) => (before + typed.slice(0, count)).trimStart());
  const moved = stages.findLastIndex((stage) => moves.test(stage));
  const scan = moved < 0 ? undefined : scanTo(buffer, from);
  if (!scan) return undefined;
  const below = lineBelow(buffer, from);
  const [was, now] = [scan.place(before, below), scan.place(start, below)];
  // `fi` goes back when it turns out to be `file`. A line that the user has placed stays, unless it closes something.
  const isClosing = moved > 0 && /^\s*(?:[)\]}]|[a-z]+\W*$|case )/.test(start) && !scan.proseAfter("");
  return was !== now && (isClosing || was === indentationAt(buffer, from)) ? now : undefined;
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
    const wanted = rules ? byLayout(buffer, rules, from, start, typed) : byCloser(buffer, from, start);
    return wanted === undefined ? [] : indentTo(buffer, from, wanted);
  });
  if (changes.length > 0) buffer.dispatch({ changes, userEvent: "input.type" });
}
