// The commands of the normal state that are neither motions nor operators.

import { echo, run } from "keel/core";
import { hideMatches } from "../editing/search/highlights";
import { after, indentLength } from "./document/characters";
import type { Pos } from "./document/lines";
import { type Call, type Editor, fail, type Insertion } from "./editor";
import { join } from "./edits/lines";
import { addAtCursor } from "./edits/numbers";
import { replaceAtCursor, replacingChar, swapCase } from "./edits/overwrite";
import { put } from "./edits/put";
import { restoreLine, takeBack } from "./edits/undo";
import { nextChar, nextLine } from "./input";
import { keelKeys } from "./keel-keys";
import { play, record } from "./macros";
import { memory } from "./memory";
import { byKey } from "./motions/index";
import { setMark, walkChanges, walkJumps } from "./motions/marks";
import { foldAround, scroll } from "./motions/screen";
import { escapeKey } from "./notation";
import { blockColumns, endVisual, inKeel, selectExtent, shapeOfKey } from "./selection";
import { openLine } from "./typing/newline";
import { startInsert } from "./typing/state";

export type Command = (ed: Editor, call: Call) => void | Promise<void>;

const insertAt =
  (place: (ed: Editor) => Pos, options: () => Partial<Insertion> = () => ({})): Command =>
  (ed, { count }) => {
    ed.lines.checkWritable();
    ed.moveTo(place(ed));
    startInsert(ed, { count, ...options() });
  };

/** The commands that the dot repeats. */
export const changes = byKey<Command>([
  ["i <Ins>", insertAt(({ cursor }) => cursor)],
  ["a", insertAt(({ cursor, text }) => ({ ...cursor, col: after(text, cursor.col) }))],
  ["I", insertAt(({ cursor, text }) => ({ ...cursor, col: indentLength(text) }))],
  ["gI", insertAt(({ cursor }) => ({ ...cursor, col: 0 }))],
  ["A", insertAt(({ cursor, lines }) => lines.endOf(cursor.line))],
  ["gi", insertAt(({ cursor, lines, marks }) => lines.clip(marks.named.get("^") ?? cursor, true))],
  [
    "R",
    insertAt(
      ({ cursor }) => cursor,
      () => ({ replaced: [] }),
    ),
  ],
  [
    "o O",
    async (ed, { name, count }) => {
      ed.lines.checkWritable();
      ed.cursor = { ...ed.cursor, line: foldAround(ed, ed.cursor.line)[name === "o" ? 1 : 0] };
      await openLine(ed, name === "o");
      startInsert(ed, { count, opensLine: true, indented: true });
    },
  ],
  ["p P gp gP ]p [p ]P [P", put],
  ["r", async (ed, { count }) => replaceAtCursor(ed, await replacingChar(ed), count)],
  ["~", swapCase],
  ["\x01 \x18", addAtCursor],
  [
    "J gJ",
    (ed, { name, count }) => {
      const { line } = ed.cursor;
      if (line === ed.lines.count && count <= 2) fail();
      join(ed, line, Math.min(line + Math.max(1, count - 1), ed.lines.count), name === "J");
    },
  ],
]);

function select(ed: Editor, { name, given }: Call): void {
  const shape = shapeOfKey[name] ?? "char";
  const { extent } = memory;
  if (ed.visual?.shape === shape) endVisual(ed);
  else if (ed.visual) ed.visual.shape = shape;
  else if (!given) ed.visual = { shape, anchor: ed.cursor };
  else if (!extent) selectExtent(ed, { shape, lines: shape === "line" ? given : 1, columns: given });
  else {
    const wider = extent.shape === "block" || extent.lines === 1;
    const lines = extent.shape === "char" && extent.lines === 1 ? 1 : extent.lines * given;
    selectExtent(ed, { ...extent, lines, columns: extent.columns * (wider ? given : 1) });
  }
}

function reselect(ed: Editor): void {
  const [anchor, head, last] = [ed.marks.named.get("anchor"), ed.marks.named.get("head"), ed.lastVisual];
  if (!anchor || !head || !last || anchor.line > ed.lines.count) fail();
  endVisual(ed);
  ed.visual = { shape: last.shape, anchor: ed.lines.clip(anchor, true) };
  [ed.cursor, ed.goal] = [ed.lines.clip(head, true), last.goal];
}

async function commandLine(ed: Editor, { name, given }: Call): Promise<void> {
  const range = name === "visual:" ? "'<,'>" : !given ? "" : given === 1 ? "." : `.,.+${given - 1}`;
  const typed = !ed.scripted && ed.typeahead.length === 0;
  const line = await nextLine(ed, ":", range);
  try {
    await ed.driver.ex(ed, line);
  } finally {
    if (typed && line) memory.commandLine = line;
  }
}

function describeCharacter(ed: Editor): void {
  const codes = [...ed.lines.char(ed.cursor)].map((char) => {
    const code = char.codePointAt(0) ?? 0;
    return `<${char}> ${code}, hex ${code.toString(16)}, octal ${code.toString(8)}`;
  });
  echo(codes.join("; ") || "The line is empty");
}

/** These work with a selection too. */
export const commands = byKey<Command>([
  [Object.keys(shapeOfKey), select],
  ["gv", reselect],
  [`${escapeKey} \x03`, (ed) => (ed.visual ? endVisual(ed) : hideMatches(ed.buffer))],
  [":", commandLine],
  ["m", async (ed) => setMark(ed, await nextChar(ed, false), ed.cursor)],
  ["\x0f", (ed, { count }) => walkJumps(ed, -count)],
  ["\t", (ed, { count }) => walkJumps(ed, count)],
  ["g; g,", (ed, { name, count }) => walkChanges(ed, name === "g;" ? -count : count)],
  ["\x06 <PageDown>", (ed, call) => scroll(ed, call, 1, false)],
  ["\x02 <PageUp>", (ed, call) => scroll(ed, call, -1, false)],
  ["\x04", (ed, call) => scroll(ed, call, 1, true)],
  ["\x15", (ed, call) => scroll(ed, call, -1, true)],
  ["q", (ed) => record(ed)],
  ["@", (ed, { count }) => play(ed, undefined, count)],
  ["ga", describeCharacter],
  [
    "\x07",
    ({ buffer, cursor, lines }) =>
      echo(`${buffer.name}${buffer.modified ? ", modified" : ""}: line ${cursor.line} of ${lines.count}`),
  ],
  ["ZZ ZQ", (ed, { name }) => ed.driver.ex(ed, name === "ZZ" ? "x" : "q!")],
  ...Object.entries(keelKeys).map(([keys, [name, ...args]]): [string, Command] => [
    keys.replace("return", "\r").replace(" ", ""),
    async (ed) => void (await inKeel(ed, () => run(name, ...args))),
  ]),
]);

export const normalCommands = byKey<Command>([
  ["u g-", (ed, { count }) => takeBack(ed, count, false)],
  ["\x12 g+", (ed, { count }) => takeBack(ed, count, true)],
  ["U", restoreLine],
  ["&", (ed, { given }) => ed.driver.ex(ed, given ? `.,.+${given - 1}s` : "s")],
  ["g&", (ed) => ed.driver.ex(ed, "%s//~/&")],
]);

/** `o` goes to the selection's other end, and in a block `O` to the other end of the row. */
export function swapEnds(ed: Editor, visual: NonNullable<Editor["visual"]>, sideways: boolean): void {
  const [{ anchor }, { cursor }] = [visual, ed];
  if (!sideways || visual.shape !== "block") {
    visual.anchor = cursor;
    return ed.moveTo(anchor);
  }
  ed.goal = undefined;
  const [left, right] = blockColumns(ed, anchor, cursor);
  const [near, far] = ed.atColumn(cursor.line, right).col === cursor.col ? [right, left] : [left, right];
  [visual.anchor, ed.cursor, ed.goal] = [ed.atColumn(anchor.line, near), ed.atColumn(cursor.line, far), far];
}
