// Putting a register's text.

import { UserError } from "keel/core";
import { after, columnOf, indentLength, spaces } from "../document/characters";
import type { Pos } from "../document/lines";
import type { Call, Editor } from "../editor";
import type { Register } from "../memory";
import { foldAround } from "../motions/screen";
import { blanks } from "../options";
import { readRegister } from "../registers";
import type { Area } from "./area";
import { openColumn } from "./block";
import { remove } from "./cut";

/** More than this would take the memory of the whole program. */
const longestText = 2 ** 27;

export function checkSize(length: number): void {
  if (length > longestText) throw new UserError("The resulting text would be too long");
}

const emptyRegister = (name = '"'): UserError => new UserError(`Nothing is in register ${name}`);

export async function filledRegister(ed: Editor, name: string | undefined): Promise<Register> {
  const content = await readRegister(ed, name);
  if (!content) throw emptyRegister(name);
  return content;
}

/** With `beyond`, the cursor ends after the new text. */
interface Manner {
  readonly count: number;
  readonly beyond: boolean;
}

export function putLines(ed: Editor, below: number, given: readonly string[], { count, beyond }: Manner): void {
  const all = Array.from({ length: count }, () => given).flat();
  ed.lines.insert(below, all);
  const last = below + all.length;
  ed.marks.bracket({ line: below + 1, col: 0 }, ed.lines.clip(ed.lines.endOf(last)));
  ed.moveTo(beyond ? { line: Math.min(last + 1, ed.lines.count), col: 0 } : ed.firstNonBlank(below + 1));
}

function putCharacters(ed: Editor, at: Pos, given: readonly string[], { count, beyond }: Manner): void {
  const text = given.join("\n").repeat(count);
  if (!text) return;
  const end = ed.lines.replace(at, at, text);
  const last = end.col > 0 ? (ed.lines.previous(end) ?? end) : end;
  ed.marks.bracket(at, last);
  ed.moveTo(beyond ? end : given.length > 1 ? at : last);
}

function putBlock(ed: Editor, first: number, column: number, content: Register, { count, beyond }: Manner): void {
  const { lines, options } = ed;
  const widthOf = (text: string): number => columnOf(text, text.length, options.tabstop);
  const width = content.width ?? Math.max(...content.lines.map(widthOf));
  const ends = content.lines.map((text, index): [Pos, Pos] => {
    const line = first + index;
    if (line > lines.count) lines.insert(lines.count, [""]);
    const at = { line, col: openColumn(ed, line, column) };
    const padded = text + spaces(width - widthOf(text));
    return [at, lines.replace(at, at, padded.repeat(count - 1) + (lines.char(at) ? padded : text))];
  });
  const [start = ed.cursor, end = start] = [ends[0]?.[0], ends.at(-1)?.[1]];
  ed.marks.bracket(start, { ...end, col: Math.max(0, end.col - 1) });
  ed.moveTo(beyond ? end : start);
}

/** Lines moved sideways, so that the first that has text is indented as the cursor's. */
function aligned(ed: Editor, given: readonly string[]): string[] {
  const indentOf = (text: string): number => columnOf(text, indentLength(text), ed.options.tabstop);
  const by = ed.indentOf(ed.cursor.line) - indentOf(given.find(Boolean) ?? "");
  return given.map((text) => text && blanks(ed.options, 0, indentOf(text) + by) + text.slice(indentLength(text)));
}

function putAtCursor(ed: Editor, content: Register, forward: boolean, manner: Manner): void {
  const { cursor, text } = ed;
  checkSize(manner.count * content.lines.reduce((sum, { length }) => sum + length + 1, 0));
  const at = forward ? { ...cursor, col: after(text, cursor.col) } : cursor;
  const [first, last] = foldAround(ed, cursor.line);
  if (content.shape === "line") putLines(ed, forward ? last : first - 1, content.lines, manner);
  else if (content.shape === "char") putCharacters(ed, at, content.lines, manner);
  else putBlock(ed, at.line, ed.column(at), content, manner);
}

export async function put(ed: Editor, { name, count, register }: Call): Promise<void> {
  ed.editing(ed.cursor.line);
  const content = await filledRegister(ed, register);
  const lines = /[[\]]/.test(name) && content.shape === "line" ? aligned(ed, content.lines) : content.lines;
  putAtCursor(ed, { ...content, lines }, /^[g\]]?p/.test(name), { count, beyond: name.startsWith("g") });
}

/** Puts in the place of a selection, whose text goes to the unnamed register unless the key was `P`. */
export async function putOver(ed: Editor, area: Area, { name, count, register }: Call): Promise<void> {
  const content = await readRegister(ed, register);
  const { shape, start, end, block } = area;
  const { lines } = ed;
  const manner = { count, beyond: name.startsWith("g") };
  const head = ed.marks.named.get("head") ?? end;
  remove(ed, area, { register: name === "P" ? "_" : undefined });
  if (!content) throw emptyRegister(register);
  const wasAll = lines.isEmpty;
  if (shape === "line") {
    putLines(ed, start.line - 1, content.lines, manner);
    if (wasAll) lines.remove(lines.count, lines.count);
  } else if (content.shape === "line" && shape === "char") {
    lines.replace(start, start, "\n");
    putLines(ed, start.line, content.lines, manner);
    if (wasAll) lines.remove(lines.count, lines.count);
  } else if (content.shape === "line") {
    putLines(ed, name.endsWith("p") ? head.line : start.line - 1, content.lines, manner);
  } else if (block && content.shape === "char" && content.lines.length === 1) {
    const at = ed.cursor;
    for (let { line } = end; line >= start.line; line--) {
      if (line === start.line) putCharacters(ed, at, content.lines, manner);
      else if (ed.column(lines.endOf(line)) >= block.left)
        putCharacters(ed, ed.atColumn(line, block.left, true), content.lines, manner);
    }
  } else putAtCursor(ed, content, false, manner);
  const { named } = ed.marks;
  named.set("anchor", named.get("[") ?? start).set("head", named.get("]") ?? end);
}
