import { RegExpCursor } from "@codemirror/search";
import type { Text } from "@codemirror/state";
import { errorMessage, type Region, UserError } from "keel/core";

export type Syntax = "text" | "regexp" | "symbol";

export interface Match extends Region {
  readonly match: RegExpExecArray;
}

const letter = "[\\p{L}\\p{M}\\p{N}_$]";

/** Case counts only if the query has a capital. */
export function compile(query: string, syntax: Syntax, exactCase = false): RegExp {
  // CodeMirror looks across lines only for a pattern that spells its line breaks out.
  const literal = query.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&").replaceAll("\n", "\\n");
  const source = { text: literal, regexp: query, symbol: `(?<!${letter})${literal}(?!${letter})` }[syntax];
  const cased = exactCase || /\p{Lu}/u.test(syntax === "regexp" ? query.replace(/\\[pP]\{.*?\}|\\./g, "") : query);
  try {
    return new RegExp(source, cased ? "u" : "iu");
  } catch (error) {
    throw new UserError(errorMessage(error));
  }
}

export function* findAll(doc: Text, { source, ignoreCase }: RegExp, from = 0, to = doc.length): Generator<Match> {
  if (from <= to) yield* new RegExpCursor(doc, source, { ignoreCase }, from, to);
}

/** The first match that starts at or after a position, or the last that ends at or before it. */
export function find(doc: Text, pattern: RegExp, position: number, forward: boolean): Match | undefined {
  if (forward) return findAll(doc, pattern, position).next().value ?? undefined;
  for (let size = 10_000; position >= 0; size *= 8) {
    const from = doc.lineAt(Math.max(0, position - size)).from;
    let last: Match | undefined;
    // To the end of the line, so that `$` and `\b` mean what they do in the whole text.
    for (const match of findAll(doc, pattern, from, doc.lineAt(position).to)) if (match.to <= position) last = match;
    if (last || from === 0) return last;
  }
  return undefined;
}

export function findAround(doc: Text, pattern: RegExp, position: number, forward: boolean): Match | undefined {
  return find(doc, pattern, position, forward) ?? find(doc, pattern, forward ? 0 : doc.length, forward);
}

/** The match after or before another, going round at the ends of the text. */
export function findNext(doc: Text, pattern: RegExp, { from, to }: Region, forward: boolean): Match | undefined {
  const found = findAround(doc, pattern, forward ? to : from, forward);
  const stuck = found?.from === from && found.to === from;
  return stuck ? findAround(doc, pattern, forward ? to + 1 : from - 1, forward) : found;
}
