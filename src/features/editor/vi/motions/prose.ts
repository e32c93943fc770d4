// Sentences and paragraphs.

import { indentLength, isBlank, isBlankLine } from "../document/characters";
import { compare, type Lines, type Pos } from "../document/lines";
import { type Editor, fail } from "../editor";
import type { Target } from "./target";

const sentenceEnd = /[.!?][)\]"']*$/;

/** Whether only blanks and at most one line break lie between a place and the end of a sentence or an empty line. */
function startsSentence(lines: Lines, pos: Pos): boolean {
  const text = lines.get(pos.line);
  if (pos.line === 1 && pos.col === 0) return true;
  if (isBlank(text[pos.col]) || (pos.col > 0 && !isBlank(text[pos.col - 1]))) return false;
  let earlier = text.slice(0, pos.col).trimEnd();
  for (let line = pos.line - 1; !earlier; line--) {
    if (line < 1) return false;
    if (!lines.get(line)) return true;
    earlier = lines.get(line).trimEnd();
  }
  return sentenceEnd.test(earlier.slice(-20));
}

/** The nearest start of a sentence beyond a place. The first empty line after some text on the way counts as one. */
function sentenceBeyond(lines: Lines, from: Pos, forward: boolean): Pos | undefined {
  for (let pos: Pos | undefined = from; ; ) {
    const inText: boolean = lines.get(pos.line) !== "";
    pos = forward ? lines.next(pos, true) : lines.previous(pos, true);
    if (!pos || (lines.get(pos.line) ? startsSentence(lines, pos) : inText)) return pos;
  }
}

export function bySentences(ed: Editor, forward: boolean, count: number): Target {
  const { lines } = ed;
  const edge = forward ? lines.endOf(lines.count) : { line: 1, col: 0 };
  let to = ed.cursor;
  for (let left = count; left > 0; left--) {
    const next = sentenceBeyond(lines, to, forward);
    const ranOut = forward
      ? !next && (!sentenceEnd.test(lines.get(lines.count)) || compare(to, edge) === 0)
      : !next || (compare(next, edge) === 0 && lines.get(1) !== "");
    if (ranOut && left > 1) fail();
    to = next ?? edge;
  }
  return { to, kind: "exclusive", jump: true, large: true };
}

/** The sentence at a place, or the blanks between two: its first and last character. */
function pieceAt(lines: Lines, pos: Pos): { first: Pos; last: Pos; blank: boolean } {
  const next = sentenceBeyond(lines, pos, true);
  const own = !next && (!lines.get(pos.line) || startsSentence(lines, pos));
  const start = own ? pos : (sentenceBeyond(lines, next ?? pos, false) ?? { line: 1, col: 0 });
  const end = next ? (lines.previous(next, true) ?? next) : lines.clip(lines.endOf(lines.count));
  let last = end;
  while (compare(last, start) > 0 && isBlank(lines.char(last))) last = lines.previous(last, true) ?? start;
  if (compare(pos, last) <= 0 || compare(last, end) === 0) return { first: start, last, blank: false };
  return { first: lines.next(last, true) ?? last, last: end, blank: true };
}

export function sentenceObject(ed: Editor, around: boolean, count: number, grows = false): Target {
  const { lines, visual, cursor } = ed;
  const extending = visual && (grows || compare(visual.anchor, cursor) !== 0);
  if (extending && compare(cursor, visual.anchor) < 0) {
    let to = cursor;
    for (let left = count * (around ? 2 : 1); left > 0; left--)
      to = pieceAt(lines, lines.previous(to, true) ?? to).first;
    return { start: visual.anchor, to, kind: "inclusive" };
  }
  // The indentation of a paragraph is no gap between sentences.
  const indent = cursor.line > 1 && !lines.get(cursor.line - 1) && !isBlankLine(ed.text) ? indentLength(ed.text) : 0;
  const opening = pieceAt(
    lines,
    extending ? (lines.next(cursor, true) ?? cursor) : { ...cursor, col: Math.max(cursor.col, indent) },
  );
  let [start, piece, wantsBlank] = [opening.first, opening, !opening.blank];
  // Sentences and gaps take turns, also where a line break leaves the gap empty.
  for (let left = count * (around ? 2 : 1) - 1; left > 0; left--, wantsBlank = !wantsBlank) {
    const pos = lines.next(piece.last, true);
    const next = pos && pieceAt(lines, pos);
    if (next?.blank === wantsBlank) piece = next;
  }
  if (around && !opening.blank && !piece.blank) {
    for (let pos = lines.previous(start, true); pos && isBlank(lines.char(pos)); pos = lines.previous(pos, true))
      start = pos;
  }
  if (visual && !extending && compare(start, piece.last) === 0)
    return { ...sentenceObject(ed, around, count, true), start };
  if (visual) return { start: extending ? visual.anchor : start, to: piece.last, kind: "inclusive", shape: "char" };
  const past = lines.next(piece.last, true);
  return past ? { start, to: past, kind: "exclusive" } : { start, to: lines.endOf(lines.count), kind: "inclusive" };
}

/** To the next empty line after text, or with `opener` to the next line that starts with it. */
export function byParagraphs(ed: Editor, forward: boolean, count: number, opener?: string): Target {
  const { lines } = ed;
  const edge = forward ? lines.count : 1;
  let { line } = ed.cursor;
  for (let left = count; left > 0; left--) {
    let [inText, found] = [false, false];
    while (!found && line !== edge) {
      inText ||= lines.get(line) !== "";
      line += forward ? 1 : -1;
      const text = lines.get(line);
      found = text.startsWith("\f") || (opener ? text.startsWith(opener) : inText && !text);
    }
    if (!found && left > 1) fail();
  }
  const toEnd = line === lines.count && opener !== "}" && forward && lines.get(line) !== "";
  const to = toEnd ? lines.clip(lines.endOf(line)) : { line, col: 0 };
  return { to, kind: toEnd ? "inclusive" : "exclusive", jump: true, large: !opener };
}

export function paragraphObject(ed: Editor, around: boolean, count: number): Target {
  const { lines, visual, cursor } = ed;
  const blank = (line: number): boolean => isBlankLine(lines.get(line));
  const within = (line: number): boolean => line >= 1 && line <= lines.count;
  /** The far end of the run of blank lines, or of others, that a line is in. */
  const runEnd = (from: number, step: number): number => {
    let line = from;
    while (within(line + step) && blank(line + step) === blank(from)) line += step;
    return line;
  };
  const stretch = (from: number, step: number): number => {
    let line = from;
    for (let left = count; left > 0; left--) {
      if (!within(line + step)) fail();
      line = runEnd(line + step, step);
      if (around && within(line + step)) line = runEnd(line + step, step);
      else if (around && !visual && blank(line) && blank(cursor.line)) fail();
    }
    return line;
  };
  let first = runEnd(cursor.line, -1);
  const alone =
    visual?.shape === "line" && first === cursor.line && !around && count === 1 && runEnd(first, 1) === first;
  if (visual && (visual.anchor.line !== cursor.line || alone)) {
    const line = stretch(cursor.line, cursor.line < visual.anchor.line ? -1 : 1);
    return { start: visual.anchor, to: { line, col: 0 }, kind: "line", shape: visual.shape };
  }
  const last = stretch(first - 1, 1);
  if (around && !blank(first) && !blank(last) && first > 1) first = runEnd(first - 1, -1);
  const start = visual?.anchor.line === first ? visual.anchor : { line: first, col: 0 };
  return { start, to: { line: last, col: 0 }, kind: "line", shape: "line" };
}
