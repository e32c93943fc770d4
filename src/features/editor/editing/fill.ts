// Breaking paragraphs and comments into lines of even length.

import { type ChangeSpec, countColumn, type Line } from "@codemirror/state";
import { type Region, type TextBuffer, UserError } from "keel/core";
import { change, linesOf } from "./edits";
import { languageOf } from "./languages/define";
import { fullStop, isProse, spacesTwice } from "./prose";

/** How far back the start of a block comment, a docstring or a fence is looked for. */
const reach = 100_000;

/** What starts a paragraph without a blank line before it: a list's item, or a tag of a doc comment. */
const item = /^(?:(?:[-+*•]|\d+[.)])[ \t]+(?:\[[ xX]\] )?|(?=@\w))/;
/** Lines that stay as they are: blank ones, rules, headings, tables, fences and definitions of links. */
const fixed = /^(?:[-=*_~/"'`\s]*$|#{1,6}\s|\||```|~~~|\[[^\]]+\]:\s)/;
const wide = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\u3000-\u303f\uff01-\uff60]/gu;
const unspaced = String.raw`\p{sc=Han}\p{sc=Hira}\p{sc=Kana}ー`;
/** A word, or in scripts without spaces one character with its punctuation. */
const words = new RegExp(`[（「『]*[${unspaced}][、。，！？：；）」』]*|[^ \\t${unspaced}]+`, "gu");
const needsNoSpace = new RegExp(`^[${unspaced}、。，！？：；）」』][（「『${unspaced}]$`, "u");

interface Row {
  readonly line: Line;
  /** Indentation, and the marks of a comment or a quotation. */
  readonly margin: string;
  /** What the lines that follow it start with. */
  readonly next: string;
  readonly body: string;
  /** Rows of different kinds are not in one paragraph. */
  readonly kind: string;
}

function rowOf(buffer: TextBuffer, line: Line): Row | undefined {
  const { line: leader, block } = languageOf(buffer)?.comment ?? {};
  const before = buffer.state.sliceDoc(Math.max(0, line.from - reach), line.from);
  const isOdd = (pattern: RegExp): boolean => (before.match(pattern)?.length ?? 0) % 2 === 1;
  const row = (pattern: RegExp, next?: (margin: string) => string): Row | undefined => {
    const margin = pattern.exec(line.text)?.[0] ?? "";
    const body = line.text.slice(margin.length);
    const kind = (next?.(margin) ?? margin).replace(/\s/g, "");
    return fixed.test(body) ? undefined : { line, margin, next: next?.(margin) ?? margin, body, kind };
  };
  const marks = leader ? `${RegExp.escape(leader)}[${RegExp.escape(`${leader}!`)}]*` : "(?!)";
  const commented = new RegExp(`^[ \\t]*${marks}[ \\t]*`);
  if (commented.test(line.text)) return row(commented);
  if (isProse(buffer)) return isOdd(/^[ \t]*(```|~~~)/gm) ? undefined : row(/^[ \t>]*/);
  if (block && line.text.trimStart().startsWith(block[0])) {
    const starred = (margin: string): string => margin.replace(/\S.*/, " * ");
    const opening = new RegExp(`^[ \\t]*${RegExp.escape(block[0])}[*!]*[ \\t]*`);
    return row(opening, block[0] === "/*" ? starred : (margin) => margin.replace(/\S/g, " "));
  }
  const opened = block && before.lastIndexOf(block[0]);
  // A mark that does not start its line may be in a string, and code must never be filled.
  const startsLine = (at: number): boolean =>
    at >= before.length || !before.slice(before.lastIndexOf("\n", at) + 1, at).trim();
  if (block && opened !== undefined && opened > before.lastIndexOf(block[1]) && startsLine(opened))
    return row(/^[ \t]*(?:\*(?!\/)[ \t]*)?/);
  const quotes = leader === "#" ? [...`${before}${line.text}`.matchAll(/"""/g)] : [];
  // Only a string that starts its line is documentation; others are data.
  const opening = quotes.findLast(
    ({ index }, nth) => nth % 2 === 0 && index <= before.length + line.text.search(/\S|$/),
  );
  const closing = opening && quotes[quotes.indexOf(opening) + 1];
  const isDocstring = opening && startsLine(opening.index) && (closing?.index ?? Infinity) >= before.length;
  return isDocstring ? row(/^[ \t]*/) : undefined;
}

function paragraphAt(buffer: TextBuffer, own: Row): Row[] {
  const { doc } = buffer.state;
  const closer = languageOf(buffer)?.comment?.block?.[1];
  const at = (number: number): Row | undefined =>
    number >= 1 && number <= doc.lines ? rowOf(buffer, doc.line(number)) : undefined;
  const joins = (above: Row, below: Row): boolean =>
    above.kind === below.kind &&
    !item.test(below.body) &&
    below.margin === below.next &&
    !(closer && above.body.endsWith(closer)) &&
    !(buffer.hasMode("markdown-mode") && /( {2}|\\)$/.test(above.body));
  const rows = [own];
  for (let row = at(own.line.number - 1); row && joins(row, rows[0] ?? own); row = at(row.line.number - 1))
    rows.unshift(row);
  for (let row = at(own.line.number + 1); row && joins(rows.at(-1) ?? own, row); row = at(row.line.number + 1))
    rows.push(row);
  return rows;
}

/** A word, and the blanks and margins before it. */
interface Word {
  readonly text: string;
  readonly gap: Region;
  /** What the gap becomes where the line goes on. */
  readonly space: string;
  /** No line may start with it: it would begin a list or a heading, or make a full stop pass for a sentence's end. */
  readonly firm: boolean;
}

function wordsOf(buffer: TextBuffer, rows: readonly Row[], bullet: string): Word[] {
  const twice = spacesTwice(buffer);
  const stop = new RegExp(`${fullStop}$`);
  const found = rows.flatMap(({ line, margin }, number) => {
    const start = margin.length + (number === 0 ? bullet.length : 0);
    const matches = line.text.slice(start).matchAll(words);
    return Array.from(matches, ({ 0: text, index }) => ({ text, from: line.from + start + index }));
  });
  return found.map(({ text, from }, index) => {
    const last = found[index - 1] ?? { text: "", from };
    const gap = { from: last.from + last.text.length, to: from };
    const old = buffer.state.sliceDoc(gap.from, gap.to);
    const isTight = old === "" || (old.includes("\n") && needsNoSpace.test(last.text.slice(-1) + text.charAt(0)));
    const space = isTight ? "" : twice && /\n|\s\s/.test(old) && stop.test(last.text) ? "  " : " ";
    const firm = (twice && space === " " && last.text.endsWith(".")) || /^([-+*>]|#+|\d+[.)])$/.test(text);
    return { text, gap, space, firm };
  });
}

/** Only the gaps between words change, so that the point and all marks stay with their words. */
function fill(buffer: TextBuffer, rows: readonly Row[], limit: number): ChangeSpec[] {
  const [first, second] = rows;
  if (!first) return [];
  const bullet = item.exec(first.body)?.[0] ?? "";
  const margin = second?.margin ?? first.next + " ".repeat(bullet.length);
  const tabWidth = buffer.setting("tabWidth");
  const width = (text: string): number => countColumn(text, tabWidth) + (text.match(wide)?.length ?? 0);
  let column = width(first.margin + bullet);
  return wordsOf(buffer, rows, bullet).flatMap(({ text, gap, space, firm }, index, all) => {
    let run = space + text;
    for (let next = index + 1; all[next]?.firm; next++) run += `${all[next]?.space}${all[next]?.text}`;
    const breaks = index > 0 && !firm && column + width(run) > limit;
    column = breaks ? width(margin + text) : column + width(space + text);
    const insert = breaks ? `\n${margin}` : space;
    return insert === buffer.state.sliceDoc(gap.from, gap.to) ? [] : [{ ...gap, insert }];
  });
}

/** Fills the paragraphs that the selections touch. On a blank line, that is the next one. */
export function fillParagraphs(buffer: TextBuffer, limit: number): void {
  const { doc, selection } = buffer.state;
  let lines = linesOf(buffer);
  for (let [line] = lines; selection.main.empty && line && !line.text.trim() && line.number < doc.lines; [line] = lines)
    lines = [doc.line(line.number + 1)];
  const paragraphs: Row[][] = [];
  for (const line of lines) {
    const row = line.number > (paragraphs.at(-1)?.at(-1)?.line.number ?? 0) && rowOf(buffer, line);
    if (row) paragraphs.push(paragraphAt(buffer, row));
  }
  if (paragraphs.length === 0)
    throw new UserError(`There is no ${isProse(buffer) ? "paragraph" : "comment"} to fill here`);
  change(
    buffer,
    paragraphs.flatMap((rows) => fill(buffer, rows, limit)),
  );
}
