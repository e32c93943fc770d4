// The ex commands for marks, registers and the history.

import { echo, UserError } from "keel/core";
import { hideMatches } from "../../editing/search/highlights";
import type { Pos } from "../document/lines";
import type { Editor } from "../editor";
import { takeBack } from "../edits/undo";
import { memory } from "../memory";
import { setMark } from "../motions/marks";
import { fromText, setRegister, textOf } from "../registers";
import { startInsert } from "../typing/state";
import { type ExCall, type ExCommand, refuseTrailing } from "./command";
import { evaluate } from "./expression";
import { expressionLength } from "./scripts";

const visible = (text: string): string =>
  text.slice(0, 100).replace(/[^ -\uffff]/g, (char) => `^${String.fromCharCode(char.charCodeAt(0) + 64)}`);
const list = (rows: readonly string[], what: string): void => echo(rows.join("\n") || `There are no ${what}`);
const place = (ed: Editor, { line, col }: Pos): string => `${line}:${col + 1}  ${visible(ed.lines.get(line).trim())}`;

function mark(ed: Editor, { last, argument }: ExCall): void {
  if (!/^[a-zA-Z'`<>[\]]/.test(argument)) throw new UserError("A mark's name is needed");
  refuseTrailing(argument.slice(1));
  setMark(ed, argument.charAt(0), ed.firstNonBlank(last));
}

function deleteMarks({ marks: { named } }: Editor, { force, argument }: ExCall): void {
  if (!force && !argument) throw new UserError("A mark's name is needed");
  for (const [, from = "", to = from] of (force ? "a-z" : argument).matchAll(/(\S)(?:-(\w))?/g)) {
    for (const name of named.keys()) if (name.length === 1 && name >= from && name <= to) named.delete(name);
  }
}

function assign(ed: Editor, { argument }: ExCall): void {
  const [, name, adds, expression = ""] = /^@(.)\s*(\.*)=(.*)/s.exec(argument) ?? [];
  if (!name) throw new UserError(":let sets only registers, as in :let @a = 'text'");
  const old = memory.registers.get(name);
  const text = (adds && old ? textOf(old) : "") + evaluate(ed, expression);
  if (name !== "/") setRegister(name === "@" ? '"' : name, fromText(text));
  else {
    memory.query = text ? { source: text } : undefined;
    hideMatches(ed.buffer);
  }
}

function registers(_: Editor, { argument }: ExCall): void {
  const shown = [...memory.registers].filter(([name]) => !argument || argument.includes(name));
  list(shown.map(([name, content]) => `"${name}  ${visible(textOf(content))}`).sort(), "registers");
}

function marks(ed: Editor): void {
  const shown = [...ed.marks.named].filter(([name]) => name.length === 1);
  list(shown.map(([name, pos]) => `${name}  ${place(ed, pos)}`).sort(), "marks");
}

const history = (spelling: string, forward: boolean, counted: boolean): ExCommand => ({
  spelling,
  run: (ed, { argument }) => {
    refuseTrailing(counted ? argument.replace(/^\d+/, "") : argument);
    takeBack(ed, Number(argument) || 1, forward);
  },
});

export const stateCommands: ExCommand[] = [
  history("u[ndo]", false, false),
  history("red[o]", true, false),
  history("ea[rlier]", false, true),
  history("lat[er]", true, true),
  { spelling: "ma[rk]", run: mark },
  { spelling: "k", run: mark },
  { spelling: "delm[arks]", run: deleteMarks },
  { spelling: "marks", run: marks },
  {
    spelling: "ju[mps]",
    run: (ed) =>
      list(
        ed.marks.jumps.places.map((pos) => place(ed, pos)),
        "jumps",
      ),
  },
  {
    spelling: "changes",
    run: (ed) =>
      list(
        ed.marks.changes.places.map((pos) => place(ed, pos)),
        "changes",
      ),
  },
  { spelling: "reg[isters]", run: registers },
  { spelling: "di[splay]", run: registers },
  { spelling: "let", length: expressionLength, run: assign },
  { spelling: "ec[ho]", length: expressionLength, run: (ed, { argument }) => echo(evaluate(ed, argument)) },
  { spelling: "noh[lsearch]", run: ({ buffer }) => hideMatches(buffer) },
  {
    spelling: "star[tinsert]",
    run: (ed, { force }) => {
      if (force) ed.moveTo(ed.lines.endOf(ed.cursor.line));
      startInsert(ed);
    },
  },
];
