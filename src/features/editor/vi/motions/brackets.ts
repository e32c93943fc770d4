// Matching brackets, and the objects between them.

import { indentLength } from "../document/characters";
import { compare, type Lines, ordered, type Pos } from "../document/lines";
import { type Editor, fail } from "../editor";
import type { Target } from "./target";

const pairs = "()[]{}<>";
const partner = (bracket: string): string => pairs.charAt(pairs.indexOf(bracket) ^ 1);

export function isEscaped(text: string, col: number): boolean {
  let from = col;
  while (text[from - 1] === "\\") from--;
  return (col - from) % 2 === 1;
}

interface Scan {
  /** Whether brackets in strings and character literals are passed over. */
  readonly code?: boolean;
  /** Whether only brackets after a backslash count, where otherwise they do not. */
  readonly escaped?: boolean;
}

/** The first `wanted` bracket beyond a place that no partner on the way accounts for. */
export function unmatched(lines: Lines, from: Pos, wanted: string, forward: boolean, scan: Scan = {}): Pos | undefined {
  const { code = true, escaped = false } = scan;
  const [step, other] = [forward ? 1 : -1, partner(wanted)];
  let depth = 0;
  for (let { line } = from; line >= 1 && line <= lines.count; line += step) {
    const text = lines.get(line);
    if (!text.includes(wanted) && !text.includes(other)) continue;
    // Where a line's quotes do not pair up, nobody can tell what is a string.
    const hasStrings = code && text.replace(/\\.|'"'|[^"]/g, "").length % 2 === 0;
    let inString = false;
    const first = line === from.line ? from.col + step : forward ? 0 : text.length - 1;
    for (let col = first; col >= 0 && col < text.length; col += step) {
      const char = text[col];
      if (char === '"' && hasStrings && !isEscaped(text, col)) inString = !inString;
      else if (char === "'" && code) {
        const ahead = forward ? text.slice(col, col + 4) : text.slice(Math.max(0, col - 3), col + 1);
        col += step * (((forward ? /^'\\?.'/ : /'\\?.'$/).exec(ahead)?.[0].length ?? 1) - 1);
      } else if ((char === wanted || char === other) && !inString && isEscaped(text, col) === escaped) {
        if (char === wanted && depth === 0) return { line, col };
        depth += char === wanted ? -1 : 1;
      }
    }
  }
  return undefined;
}

/** The other end of the block comment on whose first or last two characters the cursor is. */
function otherCommentEnd({ lines, cursor, text }: Editor): Pos | undefined {
  const near = (sign: string): boolean =>
    [0, 1].some((back) => cursor.col >= back && text.startsWith(sign, cursor.col - back));
  const forward = near("/*");
  if (!forward && !near("*/")) return undefined;
  for (let { line } = cursor; line >= 1 && line <= lines.count; line += forward ? 1 : -1) {
    const [here, other] = [line === cursor.line, lines.get(line)];
    const col = forward
      ? other.indexOf("*/", here ? cursor.col + 1 : 0)
      : other.lastIndexOf("/*", here ? cursor.col - 1 : Infinity);
    if (col >= 0) return { line, col: col + Number(forward) };
  }
  return fail();
}

/** From `#if` to `#else` to `#endif`, and back to `#if`. */
function otherDirective({ lines, cursor }: Editor): Pos | undefined {
  const kindAt = (line: number): string | undefined => /^\s*#\s*(if|el|endif)/.exec(lines.get(line))?.[1];
  if (!kindAt(cursor.line)) return undefined;
  const forward = kindAt(cursor.line) !== "endif";
  let depth = 0;
  for (let line = cursor.line + (forward ? 1 : -1); line >= 1 && line <= lines.count; line += forward ? 1 : -1) {
    const kind = kindAt(line);
    if (kind === (forward ? "if" : "endif")) depth++;
    else if (kind && (kind === "el" ? forward && depth === 0 : depth-- === 0))
      return { line, col: indentLength(lines.get(line)) };
  }
  return undefined;
}

export function toMatch(ed: Editor): Target {
  const { lines, text } = ed;
  const from = lines.clip(ed.cursor);
  const col = from.col + text.slice(from.col).search(/[()[\]{}]|$/);
  const directive = col === text.length || from.col <= indentLength(text) ? otherDirective(ed) : undefined;
  if (directive) return { to: directive, kind: "line", jump: true };
  const bracket = text.charAt(col);
  const scan = { escaped: isEscaped(text, col) };
  const to =
    otherCommentEnd(ed) ??
    (bracket && unmatched(lines, { ...from, col }, partner(bracket), "([{".includes(bracket), scan));
  return { to: to || fail(), kind: "inclusive", jump: true, large: true };
}

/** `[(`, `])` and their kin. */
export function toEnclosing(ed: Editor, bracket: string, forward: boolean, count: number): Target {
  let to = unmatched(ed.lines, ed.cursor, bracket, forward) ?? fail();
  for (let left = count - 1; left > 0; left--) to = unmatched(ed.lines, to, bracket, forward) ?? to;
  return { to, kind: "exclusive", jump: true };
}

export function bracketObject(ed: Editor, around: boolean, count: number, opener: string): Target {
  const { lines, visual, cursor } = ed;
  const [low, high] = ordered(visual?.anchor ?? cursor, cursor);
  const fresh = compare(low, high) === 0;
  ed.marks.jumpFrom(cursor);
  let from = low;
  if (fresh && opener === "{" && from.col < indentLength(ed.text)) from = { ...from, col: indentLength(ed.text) };
  if (fresh && lines.char(from) === opener) from = { ...from, col: from.col + 1 };
  // Outside any pair, the next one is meant.
  const forward = !unmatched(lines, from, opener, false, { code: false });
  let open = from;
  for (let left = count; left > 0; left--) open = unmatched(lines, open, opener, forward, { code: false }) ?? fail();
  for (;;) {
    const close = unmatched(lines, open, partner(opener), true) ?? fail();
    if (around) return { start: open, to: close, kind: "inclusive", shape: "char" };
    const start = lines.next(open, true) ?? close;
    // A closing bracket that starts its line keeps its indentation.
    const ownLine = close.col <= indentLength(lines.get(close.line));
    const last = lines.previous(ownLine ? { ...close, col: 0 } : close, true) ?? open;
    if (!visual) {
      if (ownLine) return { start, to: { ...close, col: 0 }, kind: "exclusive" };
      return compare(start, last) <= 0
        ? { start, to: last, kind: "inclusive" }
        : { start, to: start, kind: "exclusive" };
    }
    const grows = compare(start, low) < 0 || compare(high, last) < 0 || compare(start, last) === 0;
    if (grows) return { start, to: ownLine ? lines.endOf(last.line) : last, kind: "inclusive", shape: "char" };
    open = unmatched(lines, lines.previous(low, true) ?? fail(), opener, false) ?? fail();
  }
}

/** By the key after `[` or `]`: what is looked for backwards and forwards, as the first group. */
const landmarks: Readonly<Record<string, readonly [back: RegExp, ahead: RegExp]>> = {
  m: [/(\{)/dg, /(\{)/dg],
  M: [/(\})/dg, /(\})/dg],
  "*": [/(\/)\*/dg, /\*(\/)/dg],
  "/": [/(\/)\*/dg, /\*(\/)/dg],
  "#": [/^\s*(#)\s*(?:if|el)/dg, /^\s*(#)\s*(?:endif|el)/dg],
};

/** To the nearest brace, end of a block comment, or directive. */
export function toLandmark({ lines, cursor }: Editor, key: string, forward: boolean, count: number): Target {
  const [pattern, step] = [landmarks[key]?.[Number(forward)] ?? fail(), forward ? 1 : -1];
  const found: Pos[] = [];
  for (let { line } = cursor; line >= 1 && line <= lines.count && found.length < count; line += step) {
    const here = Array.from(lines.get(line).matchAll(pattern), ({ indices }) => ({
      line,
      col: indices?.[1]?.[0] ?? 0,
    }));
    found.push(...(forward ? here : here.reverse()).filter((pos) => compare(pos, cursor) * step > 0).slice(0, count));
  }
  return { to: found.slice(0, count).at(-1) ?? fail(), kind: "exclusive", jump: true };
}
