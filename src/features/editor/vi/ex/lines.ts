// The ex commands that delete, copy, move and lay out lines.

import { echo, UserError } from "keel/core";
import { columnOf, indentLength } from "../document/characters";
import { type Editor, fail } from "../editor";
import { lineArea } from "../edits/area";
import { remove, yank } from "../edits/cut";
import { join, setIndent, shift } from "../edits/lines";
import { filledRegister, putLines } from "../edits/put";
import { blanks } from "../options";
import { fromText } from "../registers";
import { type ExCall, type ExCommand, refuseTrailing } from "./command";
import { evaluate } from "./expression";
import { checkLines, readAddress } from "./range";

function destination(ed: Editor, argument: string): number {
  const [line, rest] = readAddress(ed, argument);
  if (line === undefined) throw new UserError("An address is needed");
  refuseTrailing(rest);
  checkLines(ed, line);
  return line;
}

function copy(ed: Editor, { first, last, argument }: ExCall): void {
  const below = destination(ed, argument);
  ed.lines.insert(below, ed.lines.range(first, last));
  const end = below + last - first + 1;
  ed.marks.bracket({ line: below + 1, col: 0 }, { line: end, col: 0 });
  ed.moveToLine(end);
  ed.editedApart();
}

function move(ed: Editor, { first, last, argument }: ExCall): void {
  const { lines, marks } = ed;
  const below = destination(ed, argument);
  if (below >= first && below < last) throw new UserError("Lines cannot be moved into themselves");
  const count = last - first + 1;
  const top = below < first ? below + 1 : below - count + 1;
  if (top !== first) {
    const carried = [...marks.named].filter(([, { line }]) => line >= first && line <= last);
    lines.insert(below, lines.range(first, last));
    lines.remove(first + (below < first ? count : 0), last + (below < first ? count : 0));
    for (const [name, { line, col }] of carried) marks.named.set(name, { line: line - first + top, col });
    marks.bracket({ line: top, col: 0 }, { line: top + count - 1, col: 0 });
    ed.editedApart();
  }
  ed.moveToLine(top + count - 1);
}

async function put(ed: Editor, { last, force, argument }: ExCall): Promise<void> {
  const computed = argument.startsWith("=") && fromText(evaluate(ed, argument.slice(1).replaceAll('\\"', '"')));
  if (!computed) refuseTrailing(argument.slice(1));
  ed.cursor = ed.lines.clip({ ...ed.cursor, line: last });
  const { lines } = computed || (await filledRegister(ed, argument.charAt(0) || undefined));
  const below = Math.max(0, last - Number(force));
  putLines(ed, below, lines, { count: 1, beyond: false });
  ed.moveTo(ed.firstNonBlank(below + lines.length));
}

function joinLines(ed: Editor, { first, last, addresses, force }: ExCall): void {
  ed.cursor = { ...ed.cursor, line: first };
  if (first === last && addresses >= 2) return;
  if (first === ed.lines.count) fail();
  join(ed, first, Math.max(last, first + 1), !force);
  ed.moveTo(ed.firstNonBlank(first));
}

const shiftCommand = (sign: "<" | ">"): ExCommand => ({
  spelling: sign,
  run: (ed, { first, last, argument }) => {
    const [, more = "", digits, rest = ""] = new RegExp(`^([${sign}\\s]*)(\\d*)(.*)`).exec(argument) ?? [];
    refuseTrailing(rest);
    const [from, to] = digits ? [last, Math.min(last + Number(digits) - 1, ed.lines.count)] : [first, last];
    ed.marks.jumpFrom(ed.cursor);
    ed.moveToLine(from);
    shift(ed, from, to, (sign === ">" ? 1 : -1) * more.split(sign).length);
    ed.moveToLine(to);
  },
});

const alignCommand = (spelling: string, indent: (room: number) => number): ExCommand => ({
  spelling,
  run: (ed, { first, last, argument }) => {
    const given = Number.parseInt(argument, 10) || 0;
    for (let line = first; line <= last; line++) {
      const text = ed.lines.get(line).trimEnd();
      const width =
        columnOf(text, text.length, ed.options.tabstop) - columnOf(text, indentLength(text), ed.options.tabstop);
      const limit = given || ed.options.textwidth || 80;
      if (spelling === "le[ft]") setIndent(ed, line, given);
      else if (width > 0) setIndent(ed, line, indent(limit - width));
    }
    if (last > first) ed.savedLine = undefined;
    ed.moveTo(ed.firstNonBlank(ed.cursor.line));
  },
});

function retab(ed: Editor, { first, last, force, argument }: ExCall): void {
  if (!/^\d*$/.test(argument)) throw new UserError(`Invalid argument: ${argument}`);
  const { options } = ed;
  const [goal, tabstop] = [ed.wantedColumn, Number(argument) || options.tabstop];
  if (tabstop !== options.tabstop) ed.buffer.configure({ tabWidth: tabstop });
  for (let line = first; line <= last; line++) {
    const text = ed.lines.get(line);
    const changed = text.replace(/[ \t]+/g, (run, at: number) => {
      const [from = 0, to = 0] = [at, at + run.length].map((col) => columnOf(text, col, options.tabstop));
      const other = blanks({ ...options, tabstop }, from, to);
      return run.includes("\t") || (force && other.length < run.length) ? other : run;
    });
    if (changed !== text) ed.lines.set(line, changed);
  }
  ed.options = { ...options, tabstop };
  ed.cursor = ed.atColumn(ed.cursor.line, goal);
  ed.editedApart();
}

function print(ed: Editor, { first, last }: ExCall): void {
  ed.printed.push(
    ...ed.lines.range(first, Math.min(last, first + 1000)).map((text, index) => `${first + index} ${text}`),
  );
  if (!ed.marks.queue) echo(ed.printed.splice(0).join("\n"));
  ed.moveToLine(last);
}

export const lineCommands: ExCommand[] = [
  {
    spelling: "d[elete]",
    takesRegister: true,
    takesCount: true,
    run: (ed, call) => {
      ed.marks.jumpFrom(ed.cursor);
      ed.moveToLine(call.first);
      remove(ed, lineArea(call.first, call.last), call);
    },
  },
  {
    spelling: "y[ank]",
    takesRegister: true,
    takesCount: true,
    run: (ed, call) => yank(ed, lineArea(call.first, call.last), call),
  },
  { spelling: "co[py]", run: copy },
  { spelling: "t", run: copy },
  { spelling: "m[ove]", run: move },
  { spelling: "pu[t]", zero: true, run: put },
  { spelling: "j[oin]", takesCount: true, run: joinLines },
  shiftCommand("<"),
  shiftCommand(">"),
  alignCommand("le[ft]", () => 0),
  alignCommand("ce[nter]", (room) => Math.trunc(room / 2)),
  alignCommand("ri[ght]", (room) => room),
  { spelling: "ret[ab]", whole: true, run: retab },
  ...["p[rint]", "nu[mber]", "#", "l[ist]"].map((spelling) => ({ spelling, takesCount: true, run: print })),
  { spelling: "=", whole: true, run: (_, { last }) => echo(String(last)) },
];
