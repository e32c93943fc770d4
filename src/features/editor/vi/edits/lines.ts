// Joining, shifting and formatting lines.

import { languageOf } from "../../editing/languages/define";
import { columnOf, indentLength, isBlankLine, spaces } from "../document/characters";
import type { Editor } from "../editor";
import { blanks } from "../options";

/** What goes between two joined lines. */
function glue(ed: Editor, previous: string, next: string, anyBefore: boolean): string {
  if (!next || next.startsWith(")") || !anyBefore || previous.endsWith("\t")) return "";
  return spaces(Number(!previous.endsWith(" ")) + Number(ed.options.joinspaces && /[.?!] ?$/.test(previous.slice(-2))));
}

/** With `spaced`, the indentation of each line gives way to a blank. */
export function join(ed: Editor, first: number, last: number, spaced: boolean): void {
  const { lines } = ed;
  const start = lines.endOf(first);
  let [previous, added, col] = [lines.get(first), "", 0];
  for (let line = first + 1; line <= last; line++) {
    const indent = spaced ? indentLength(lines.get(line)) : 0;
    const text = lines.get(line).slice(indent);
    col = start.col + added.length;
    added += spaced ? glue(ed, previous, text, col > 0) : "";
    ed.marks.join({ line, col: indent }, { line: first, col: start.col + added.length });
    added += text;
    previous = text;
  }
  ed.marks.bracket(start, lines.replace(start, lines.endOf(last), added));
  ed.moveTo({ line: first, col });
}

export function setIndent(ed: Editor, line: number, columns: number): void {
  const text = ed.lines.get(line);
  ed.lines.set(line, blanks(ed.options, 0, Math.max(0, columns)) + text.slice(indentLength(text)));
}

/** With `round`, the result is a whole number of steps. */
export function shifted({ options: { shiftwidth } }: Editor, columns: number, steps: number, round: boolean): number {
  const from = round ? Math[steps > 0 ? "floor" : "ceil"](columns / shiftwidth) * shiftwidth : columns;
  return Math.max(0, from + steps * shiftwidth);
}

export function shift(ed: Editor, first: number, last: number, steps: number): void {
  for (let line = first; line <= last; line++) {
    if (ed.lines.get(line)) setIndent(ed, line, shifted(ed, ed.indentOf(line), steps, ed.options.shiftround));
  }
  if (last > first) ed.savedLine = undefined;
  ed.marks.bracket({ line: first, col: 0 }, ed.lines.clip(ed.lines.endOf(last)));
}

/** What starts a line of a comment, a quotation or a list, and what starts the lines that carry it on. */
export function leaderOf(ed: Editor, text: string): { own: string; next: string; kind: string } {
  const comment = languageOf(ed.buffer)?.comment?.line;
  const indent = text.slice(0, indentLength(text));
  const rest = text.slice(indent.length);
  const signs = /^(?:\/\/[/!]?|\/\*+|\*(?=\s|$)|#(?=\s|$)|%|>(?:\s*>)*|-(?=\s))/.exec(rest)?.[0];
  const kind = signs ?? (comment && rest.startsWith(comment) ? comment : "");
  const own = indent + kind + (kind && /^[ \t]*/.exec(rest.slice(kind.length))?.[0]);
  if (kind === "-") return { own, next: blanks(ed.options, 0, columnOf(own, own.length, ed.options.tabstop)), kind };
  if (kind.startsWith("/*")) return { own, next: `${indent} * `, kind };
  return {
    own,
    next: kind
      ? own
      : ed.options.autoindent
        ? blanks(ed.options, 0, columnOf(own, own.length, ed.options.tabstop))
        : "",
    kind,
  };
}

/** Breaks a line at blanks, so that it fits. */
export function wrapped(ed: Editor, text: string, width: number): string[] {
  const { own, next } = leaderOf(ed, text);
  const rows: string[] = [];
  let [row, isBare] = [own, true];
  for (const [, gap = "", word = ""] of text.slice(own.length).matchAll(/([ \t]*)([^ \t]+|$)/g)) {
    const longer = row + gap + word;
    const breaks = word && !isBare && columnOf(longer, longer.length, ed.options.tabstop) > width;
    if (breaks) rows.push(row);
    [row, isBare] = [breaks ? next + word : longer, false];
  }
  return [...rows, row];
}

/** Fills the paragraphs among some lines, and returns the last line afterwards. */
export function format(ed: Editor, first: number, last: number): number {
  const { lines } = ed;
  const isBreak = (text: string): boolean =>
    isBlankLine(text.slice(leaderOf(ed, text).own.length)) || /^\s*\*\//.test(text);
  const given = lines.range(first, last);
  const result: string[] = [];
  for (let index = 0; index < given.length; ) {
    let text = given[index++] ?? "";
    if (isBreak(text)) {
      result.push(text);
      continue;
    }
    const { own, kind } = leaderOf(ed, text);
    const goesOn = kind === "-" ? "" : kind.startsWith("/*") ? "*" : kind;
    for (let next = given[index]; next !== undefined && !isBreak(next); next = given[++index]) {
      const leader = leaderOf(ed, next);
      if (leader.kind !== goesOn) break;
      const words = next.slice(leader.own.length);
      text += glue(ed, given[index - 1] ?? "", words, true) + words;
    }
    const indent = blanks(ed.options, 0, columnOf(own, indentLength(own), ed.options.tabstop));
    for (const row of wrapped(ed, indent + text.slice(indentLength(own)), ed.options.textwidth || 79)) result.push(row);
  }
  replaceLines(ed, first, last, result);
  return first + result.length - 1;
}

/** Keeps the lines that stay as they are, with their marks. */
export function replaceLines({ lines }: Editor, first: number, last: number, texts: readonly string[]): void {
  const common = Math.min(texts.length, last - first + 1);
  for (let index = 0; index < common; index++) lines.set(first + index, texts[index] ?? "");
  if (texts.length > common) lines.insert(last, texts.slice(common));
  else if (first + common <= last) lines.remove(first + common, last);
}
