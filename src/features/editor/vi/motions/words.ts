// Words: their starts and ends, and the objects `iw` and `aw`.

import { after, before, blankKind, charAt, kindOf, signKind, wordKind } from "../document/characters";
import { compare, type Pos } from "../document/lines";
import { type Editor, fail } from "../editor";
import type { Target } from "./target";

/** The words of a text. With `big`, a word is any run of characters that are not blank. */
export class Words {
  constructor(
    private readonly ed: Editor,
    private readonly big: boolean,
  ) {}

  /** A line's end counts as a blank. */
  kind(pos: Pos): number {
    const kind = kindOf(this.ed.lines.char(pos), this.ed.options.wordSigns);
    return this.big && kind !== blankKind ? signKind : kind;
  }

  /** The start of the run of one kind around a place, within its line. */
  runStart(pos: Pos): Pos {
    const [text, kind, { line }] = [this.ed.lines.get(pos.line), this.kind(pos), pos];
    let { col } = pos;
    while (col > 0 && this.kind({ line, col: before(text, col) }) === kind) col = before(text, col);
    return { line, col };
  }

  /** The place after that run. */
  runEnd(pos: Pos): Pos {
    const [text, kind, { line }] = [this.ed.lines.get(pos.line), this.kind(pos), pos];
    let { col } = pos;
    while (col < text.length && this.kind({ line, col }) === kind) col = after(text, col);
    return { line, col };
  }

  runLast(pos: Pos): Pos {
    return { line: pos.line, col: before(this.ed.lines.get(pos.line), this.runEnd(pos).col) };
  }

  /** The first place from `from` on that is no blank, or with `emptyLines` is an empty line. */
  #skipBlanks(from: Pos | undefined, forward: boolean, emptyLines: boolean): Pos | undefined {
    const { lines } = this.ed;
    let pos = from;
    while (pos && this.kind(pos) === blankKind && !(emptyLines && !lines.get(pos.line))) {
      pos = forward ? lines.next(pos) : lines.previous(pos);
    }
    return pos;
  }

  /** With `inLine`, the end of the line stops it. Past the last word is the end of the text. */
  nextStart(from: Pos, inLine = false): Pos {
    const { lines } = this.ed;
    const lineEnd = lines.endOf(from.line);
    if (from.col >= lineEnd.col && inLine) return lines.next(from) ?? from;
    const past = this.kind(from) === blankKind ? lines.next(from) : this.runEnd(from);
    const start = this.#skipBlanks(past, true, true) ?? lines.endOf(lines.count);
    return inLine && start.line > from.line ? lineEnd : start;
  }

  nextEnd(from: Pos, emptyLines = false): Pos | undefined {
    const inWord = this.#skipBlanks(this.ed.lines.next(from), true, emptyLines);
    return inWord && this.runLast(inWord);
  }

  previousStart(from: Pos): Pos | undefined {
    const first = this.ed.lines.previous(from);
    return first && this.runStart(this.#skipBlanks(first, false, true) ?? { line: 1, col: 0 });
  }

  previousEnd(from: Pos): Pos | undefined {
    const { lines } = this.ed;
    if (!lines.previous(from)) return undefined;
    const outside = lines.previous(this.kind(from) === blankKind ? from : this.runStart(from));
    return this.#skipBlanks(outside, false, true) ?? { line: 1, col: 0 };
  }
}

/** The word that `*` looks for: the first of letters from the cursor on, or failing that of signs. */
export function wordAtCursor(ed: Editor, big = false): { text: string; start: Pos; isWord: boolean } | undefined {
  const words = new Words(ed, big);
  const { line } = ed.cursor;
  for (const least of [wordKind, signKind]) {
    for (let { col } = ed.cursor; col < ed.text.length; col = after(ed.text, col)) {
      if (words.kind({ line, col }) < least) continue;
      const start = words.runStart({ line, col });
      return { text: ed.lines.slice(start, words.runEnd(start)), start, isWord: least === wordKind };
    }
  }
  return undefined;
}

/** Stretches a selection whose cursor is its first end by a word, or by the blanks before one. */
function extendBack(ed: Editor, words: Words, from: Pos, around: boolean): Pos {
  const pos = ed.lines.previous(from, true) ?? fail();
  const blank = words.kind(pos) === blankKind;
  if (around === blank) return blank ? (words.previousStart(pos) ?? fail()) : words.runStart(pos);
  return ed.lines.next(words.previousEnd(pos) ?? fail(), true) ?? pos;
}

export function wordObject(ed: Editor, around: boolean, count: number, big: boolean): Target {
  const { lines, visual } = ed;
  const words = new Words(ed, big);
  const isBlank = (pos: Pos): boolean => words.kind(pos) === blankKind;
  /** The last character of the word at or after a place. */
  const wordEnd = (pos: Pos): Pos => {
    const end = isBlank(pos) ? words.nextEnd(pos, true) : words.runLast(pos);
    if (!end) ed.moveTo(lines.endOf(lines.count));
    return end ?? fail();
  };
  const fresh = !visual || compare(visual.anchor, ed.cursor) === 0;
  let [start, end, inclusive, tookBlanks] = [visual?.anchor ?? ed.cursor, ed.cursor, true, false];
  if (fresh) {
    start = words.runStart(ed.cursor);
    if (isBlank(start) === around) end = wordEnd(start);
    else {
      const next = words.nextStart(start, true);
      end = lines.previous(next, true) ?? next;
      tookBlanks = around;
    }
  }
  for (let left = count - Number(fresh); left > 0; left--) {
    inclusive = true;
    if (visual && compare(end, start) < 0) {
      end = extendBack(ed, words, end, around);
      continue;
    }
    ed.moveTo(end);
    const pos = lines.next(end, true) ?? fail();
    if (isBlank(pos) === around) end = wordEnd(pos);
    else {
      const next = words.nextStart(pos, true);
      inclusive = next.col > 0;
      end = inclusive ? (lines.previous(next) ?? next) : next;
    }
  }
  if (tookBlanks && (!isBlank(end) || (end.col === 0 && !inclusive)) && start.col > 0) {
    // With no blanks after the word, those before it go, unless they are the line's indentation.
    const previous = { ...start, col: before(lines.get(start.line), start.col) };
    if (isBlank(previous) && words.runStart(previous).col > 0) start = words.runStart(previous);
  }
  return {
    start,
    to: end,
    kind: inclusive ? "inclusive" : "exclusive",
    shape: visual?.shape === "block" ? "block" : "char",
  };
}

/** Where `f`, `t`, `F` or `T` lands. With `skipNext`, a `t` that would stay where it is goes on. */
export function findInLine(
  ed: Editor,
  char: string,
  forward: boolean,
  till: boolean,
  count: number,
  skipNext: boolean,
): Pos {
  const { text } = ed;
  const step = (col: number, ahead: boolean): number => (ahead ? after(text, col) : col > 0 ? before(text, col) : -1);
  let col = skipNext ? step(ed.cursor.col, forward) : ed.cursor.col;
  for (let left = count; left > 0; ) {
    col = col < 0 ? col : step(col, forward);
    if (col < 0 || col >= text.length) fail();
    if (charAt(text, col).startsWith(char)) left--;
  }
  return { line: ed.cursor.line, col: till ? step(col, !forward) : col };
}
