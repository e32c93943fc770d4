// The addresses before an ex command.

import { UserError } from "keel/core";
import type { Editor } from "../editor";
import { memory } from "../memory";
import { markOf } from "../motions/marks";
import { splitPattern, usePattern } from "../patterns/pattern";
import { findMatch, highlight, notFound } from "../patterns/search";

function searchFrom(ed: Editor, source: string, line: number, forward: boolean): number {
  const pattern = usePattern(ed, source);
  memory.search = { forward };
  highlight(ed, pattern);
  const from = Math.min(line, ed.lines.count);
  const match = findMatch(ed, pattern, Math.max(1, from), forward, () => from === 0 && forward);
  if (!match) throw notFound(ed, pattern, forward);
  return match.start.line;
}

/** Reads one address, if the text starts with one. */
export function readAddress(ed: Editor, text: string): [line: number | undefined, rest: string] {
  let rest = text.trimStart();
  let line: number | undefined;
  const base = /^(?:\d+|[.$]|'.)/.exec(rest)?.[0];
  if (base) {
    line =
      base === "."
        ? ed.cursor.line
        : base === "$"
          ? ed.lines.count
          : base.startsWith("'")
            ? markOf(ed, base.charAt(1)).line
            : Number(base);
    rest = rest.slice(base.length);
  }
  for (;;) {
    const [part = "", sign = "", digits = ""] = /^\s*(?:([/?]|\\[/?&]|[+-])(\d*)|\d+)/.exec(rest) ?? [];
    if (!part) return [line, rest.trimStart()];
    line ??= ed.cursor.line;
    if (/^[/?]$/.test(sign)) {
      const [source, after = ""] = splitPattern(rest.trimStart().slice(1), sign);
      // An offset right after a pattern is the search's own, and stops at the last line.
      const [offset = "", by = "0"] = /^\+(\d*)/.exec(after) ?? [];
      line = Math.min(searchFrom(ed, source, line, sign === "/") + Number(by || 1), ed.lines.count);
      rest = after.slice(offset.length);
    } else if (sign.startsWith("\\")) {
      const source = sign === "\\&" ? memory.substitution?.query.source : "";
      [line, rest] = [searchFrom(ed, source ?? "", line, sign !== "\\?"), rest.trimStart().slice(2)];
    } else {
      line += sign ? Number(sign + (digits || 1)) : Number(part);
      rest = rest.slice(part.length);
    }
  }
}

export interface Range {
  readonly first: number;
  readonly last: number;
  readonly addresses: number;
}

/** After a semicolon, the cursor is at the address before it. */
export function readRange(ed: Editor, text: string): [range: Range, rest: string] {
  const lines: number[] = [];
  let rest = text;
  for (let more = true; more; ) {
    const [line, after] = readAddress(ed, rest);
    const span = line === undefined ? /^[%*]/.exec(after)?.[0] : undefined;
    rest = span ? after.slice(1).trimStart() : after;
    more = /^[,;]/.test(rest);
    if (span) lines.push(...(span === "%" ? [1, ed.lines.count] : [markOf(ed, "<").line, markOf(ed, ">").line]));
    else if (line !== undefined || more || lines.length > 0) lines.push(line ?? ed.cursor.line);
    if (rest.startsWith(";")) ed.cursor = { ...ed.cursor, line: Math.min(lines.at(-1) ?? 1, ed.lines.count) };
    if (more) rest = rest.slice(1);
  }
  ed.cursor = ed.lines.clip(ed.cursor, ed.pastEnd);
  const last = lines.at(-1) ?? ed.cursor.line;
  return [{ first: lines.at(-2) ?? last, last, addresses: lines.length }, rest];
}

export function checkLines({ lines }: Editor, ...numbers: number[]): void {
  const wrong = numbers.find((line) => line < 0 || line > lines.count);
  if (wrong !== undefined) throw new UserError(`Invalid range: there is no line ${wrong}`);
}
