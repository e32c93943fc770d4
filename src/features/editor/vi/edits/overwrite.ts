// Commands that put other characters in the place of some.

import { after, characters, recase, spaces, widthOf } from "../document/characters";
import { type Call, type Editor, fail } from "../editor";
import { nextChar } from "../input";
import { breakLine } from "../typing/newline";
import { type Area, lineNumbers, rowOf, stretches } from "./area";

export function convert(ed: Editor, area: Area, how: (text: string) => string): void {
  for (const [line, from, to] of stretches(ed, area)) {
    const text = ed.lines.get(line);
    ed.lines.set(line, text.slice(0, from) + how(text.slice(from, to)) + text.slice(to));
  }
  ed.marks.bracket(area.start, area.shape === "char" ? (ed.lines.previous(area.end) ?? area.end) : area.end);
}

export function rot13(text: string): string {
  return text.replace(/[a-z]/gi, (letter) =>
    String.fromCharCode(letter.charCodeAt(0) + (/[a-m]/i.test(letter) ? 13 : -13)),
  );
}

/** The end of `count` characters from the cursor on, and how many of them the line lacks. */
function reach({ text, cursor }: Editor, count: number): [col: number, lacking: number] {
  let [{ col }, left] = [cursor, count];
  for (; left > 0 && col < text.length; left--) col = after(text, col);
  return [col, left];
}

export function swapCase(ed: Editor, { count }: Call): void {
  if (!ed.text) fail();
  const end = { ...ed.cursor, col: reach(ed, count)[0] };
  convert(ed, { shape: "char", start: ed.cursor, end }, (text) => recase(text, "swap"));
  ed.moveTo(end);
}

/** The character after `r`. After `C-v`, Return is a character too. */
export async function replacingChar(ed: Editor): Promise<string> {
  const char = await nextChar(ed);
  return char === "\x16" ? nextChar(ed) : char === "\r" ? "\n" : char;
}

export async function replaceAtCursor(ed: Editor, char: string, count: number): Promise<void> {
  const { line, col } = ed.cursor;
  const [end, lacking] = reach(ed, count);
  if (lacking > 0) fail();
  if (char === "\n") {
    ed.lines.splice(line, col, end, "");
    await breakLine(ed);
    if (!ed.lines.char(ed.cursor) && !ed.text.trim()) ed.lines.set(ed.cursor.line, "");
    return ed.moveTo({ ...ed.cursor, col: Math.max(0, ed.cursor.col - 1) });
  }
  const { expandtab, tabstop } = ed.options;
  const text =
    char === "\t" && expandtab ? spaces(count * tabstop - (ed.column(ed.cursor) % tabstop)) : char.repeat(count);
  ed.lines.splice(line, col, end, text);
  const last = { line, col: col + text.length - char.length };
  ed.marks.bracket(ed.cursor, last);
  ed.moveTo(last);
}

export function replaceArea(ed: Editor, area: Area, char: string): void {
  const { block } = area;
  if (area.shape === "line") ed.moveTo({ ...area.start, col: 0 });
  if (!block) return convert(ed, area, (text) => (char === "\n" ? "\r" : char).repeat(characters(text).length));
  const each = char === "\t" ? 1 : widthOf(char, 0, 1);
  for (const line of lineNumbers(area).reverse()) {
    const { from, to, lead, trail, width } = rowOf(ed, line, block.left, block.right);
    const filling =
      char === "\n"
        ? char
        : char.repeat(Math.floor(width / each)) + spaces(trail + (ed.lines.get(line)[to] ? width % each : 0));
    if (to > from) ed.lines.splice(line, from, to, spaces(lead) + filling);
  }
}
