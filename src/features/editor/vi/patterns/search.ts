// Searching from a place, with Vim's offsets.

import { ignore, UserError } from "keel/core";
import { hideMatches, highlights, showMatches } from "../../editing/search/highlights";
import { layout } from "../../editing/views";
import { compare, type Pos } from "../document/lines";
import type { Editor } from "../editor";
import { nextLine } from "../input";
import { memory, type Offset } from "../memory";
import { type Match, Pattern, splitPattern, usePattern } from "./pattern";

export function highlight({ buffer, options }: Editor, pattern: Pattern): void {
  showMatches(buffer, pattern.shown);
  if (!options.hlsearch) hideMatches(buffer);
}

/** The nearest match in a direction for which `beyond` holds, or else the first after going round the text's end. */
export function findMatch(
  ed: Editor,
  pattern: Pattern,
  from: number,
  forward: boolean,
  beyond: (match: Match) => boolean,
): Match | undefined {
  const { count } = ed.lines;
  const pick = (line: number, test?: typeof beyond): Match | undefined => {
    const matches = pattern.matches(line).filter((match) => match.start.line <= count && (!test || test(match)));
    return forward ? matches.next().value : matches.toArray().at(-1);
  };
  const step = forward ? 1 : -1;
  for (let line = from; line >= 1 && line <= count; line += step) {
    const match = pick(line, line === from ? beyond : undefined);
    if (match) return match;
  }
  for (let line = forward ? 1 : count; ed.options.wrapscan && (from - line) * step >= 0; line += step) {
    const match = pick(line);
    if (match) return match;
  }
  return undefined;
}

export function notFound({ options }: Editor, { query }: Pattern, forward?: boolean): UserError {
  const where = options.wrapscan || forward === undefined ? "" : forward ? " below" : " above";
  return new UserError(`Pattern not found${where}: ${query.source}`);
}

/** A match's last character. */
export function lastOf(ed: Editor, { start, end }: Match): Pos {
  return compare(start, end) === 0 ? start : (ed.lines.previous(end) ?? start);
}

function stepped(ed: Editor, from: Pos, by: number): Pos | undefined {
  let pos: Pos | undefined = from;
  for (let left = Math.abs(by); left > 0 && pos; left--)
    pos = by > 0 ? ed.lines.next(pos, true) : ed.lines.previous(pos, true);
  return pos;
}

export function search(ed: Editor, pattern: Pattern, from: Pos, forward: boolean, count: number, offset?: Offset): Pos {
  const { lines } = ed;
  ed.goal = undefined;
  const by = offset?.from === "line" ? 0 : (offset?.by ?? 0);
  const placeOf = (match: Match): Pos => (offset?.from === "end" ? lastOf(ed, match) : match.start);
  const edge = by > 0 ? { line: 1, col: -1 } : { line: lines.count, col: Infinity };
  // The cursor may be at an offset from a match, which must not be found again.
  let pos = stepped(ed, from, -by) ?? edge;
  for (let left = count; left > 0; left--) {
    const start = pos;
    const match = findMatch(ed, pattern, start.line, forward, (found) => {
      const at = placeOf(found);
      return forward ? compare(lines.clip(at), start) > 0 : compare(at, start) < 0;
    });
    if (!match) throw notFound(ed, pattern, forward);
    pos = placeOf(match);
  }
  if (offset?.from === "line") return lines.clip({ line: pos.line + offset.by, col: 0 });
  return stepped(ed, pos, by) ?? (by > 0 ? lines.endOf(lines.count) : { line: 1, col: 0 });
}

function parseOffset(text: string): Offset | undefined {
  const [, letter, sign, digits] = /^([esb]?)([+-]?)(\d*)/.exec(text) ?? [];
  if (!letter && !sign && !digits) return undefined;
  const by = (sign === "-" ? -1 : 1) * Number(digits || (sign ? 1 : 0));
  return { from: letter === "e" ? "end" : letter ? "start" : "line", by };
}

/** Runs what was typed after `/` or `?`: a pattern, an offset, and after a semicolon another search. */
export function searchLine(ed: Editor, sign: string, line: string, from: Pos, count: number): Pos {
  const [source, rest] = splitPattern(line, sign);
  const pattern = usePattern(ed, source, ed.options.pcre && rest === "i" ? true : undefined);
  memory.search = { forward: sign === "/", offset: line ? parseOffset(rest ?? "") : memory.search?.offset };
  highlight(ed, pattern);
  const found = search(ed, pattern, from, sign === "/", count, memory.search.offset);
  const [, nextSign, next = ""] = /;([/?])(.*)/s.exec(rest ?? "") ?? [];
  return nextSign ? searchLine(ed, nextSign, next, found, 1) : found;
}

/** Asks for a search, and meanwhile shows what it would find. */
export async function askForSearch(ed: Editor, sign: string): Promise<string> {
  const { buffer, lines } = ed;
  const earlier = highlights.get(buffer);
  const wasShown = earlier?.hide !== undefined;
  let previewed = false;
  const reveal = (pos: Pos): void => void layout.in(buffer)?.reveal(lines.offset(pos)).catch(ignore);
  const preview = (line: string): void => {
    previewed = true;
    try {
      const pattern = new Pattern(ed, { source: splitPattern(line, sign)[0] });
      showMatches(buffer, pattern.shown);
      if (buffer.view) reveal(line ? search(ed, pattern, ed.cursor, sign === "/", 1) : ed.cursor);
    } catch (error) {
      // Half a pattern is often no pattern, or finds nothing.
      if (!(error instanceof UserError)) throw error;
    }
  };
  try {
    return await nextLine(ed, sign, "", ed.options.incsearch ? preview : undefined);
  } catch (error) {
    if (previewed) reveal(ed.cursor);
    throw error;
  } finally {
    if (previewed && earlier) showMatches(buffer, earlier.pattern);
    if (previewed && !wasShown) hideMatches(buffer);
  }
}
