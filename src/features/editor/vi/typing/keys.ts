// The keys of the typing state.

import { run } from "keel/core";
import { tab } from "../../editing/languages/indent";
import type { Pos } from "../document/lines";
import { type Editor, fail, type Insertion, unlessFailed } from "../editor";
import { checkSize } from "../edits/put";
import { splitStep } from "../edits/undo";
import { evaluate } from "../ex/expression";
import { nextChar, nextKey, nextLine } from "../input";
import { memory, type Stroke } from "../memory";
import { byKey } from "../motions/index";
import { byRows, linesAway } from "../motions/screen";
import { escapeKey, isNamed } from "../notation";
import { readRegister, textOf } from "../registers";
import { inKeel } from "../selection";
import { openLine } from "./newline";
import { closeRun, dropIndent, stopInsert } from "./state";
import { applyStroke, applyStrokes, edits, type Handler } from "./strokes";

const verbatim = (text: string): Stroke => (text < " " ? { before: 0, after: 0, text, move: 0 } : text);

export async function leaveInsert(ed: Editor, insertion: Insertion): Promise<void> {
  const typed = [...insertion.strokes];
  try {
    checkSize(insertion.count * typed.length * 32);
    for (let left = insertion.count - 1; left > 0; left--) {
      if (insertion.opensLine) {
        dropIndent(ed, insertion);
        await openLine(ed, true);
        insertion.indented = true;
      }
      await applyStrokes(ed, insertion, typed);
    }
  } finally {
    insertion.strokes = typed;
    stopInsert(ed, insertion);
  }
}

/** A move of the cursor ends what the dot repeats, and the step of undo. */
function restartAt(ed: Editor, insertion: Insertion, to: Pos, goal?: number): void {
  if (to.line !== ed.cursor.line) dropIndent(ed, insertion);
  closeRun(ed, insertion);
  [ed.cursor, ed.goal, insertion.start, insertion.indented] = [to, goal, to, false];
  splitStep(ed);
}

const sideways: Handler = (ed, insertion, key) => {
  const to = (key === "<Left>" ? ed.lines.previous(ed.cursor) : ed.lines.next(ed.cursor)) ?? fail();
  if (to.line !== ed.cursor.line && !ed.options.whichwrap.includes(key === "<Left>" ? "[" : "]")) fail();
  restartAt(ed, insertion, to);
};

const upOrDown: Handler = async (ed, insertion, key) => {
  const [by, goal] = [key === "<Up>" ? -1 : 1, ed.wantedColumn];
  const row = await byRows(ed, by);
  restartAt(ed, insertion, row ?? ed.atColumn(linesAway(ed, by), goal), row ? undefined : goal);
};

const insertRegister: Handler = async (ed, insertion) => {
  let name = await nextChar(ed, false);
  if (name < " ") name = await nextChar(ed, false);
  const text = name === "=" ? evaluate(ed, await nextLine(ed, "=")) : textOf((await readRegister(ed, name)) ?? fail());
  await applyStrokes(
    ed,
    insertion,
    [...text].map((char) => (edits.has(char) && name !== "-" ? char : verbatim(char))),
  );
};

/** The keys that the dot does not repeat as they are. */
const others = byKey<Handler>([
  [`${escapeKey} \x03`, leaveInsert],
  ["\x12", insertRegister],
  ["\x01", (ed, insertion) => applyStrokes(ed, insertion, memory.inserted ?? fail())],
  ["\x16", async (ed, insertion) => applyStroke(ed, insertion, verbatim(await nextKey(ed, { literal: true })))],
  [
    "\x19 \x05",
    (ed, insertion, key) => {
      const other = ed.atColumn(linesAway(ed, key === "\x19" ? -1 : 1), ed.column(ed.cursor));
      return applyStroke(ed, insertion, verbatim(ed.lines.char(other) || fail()));
    },
  ],
  [
    "\x0f",
    (ed, insertion) => {
      ed.resume = { replacing: !!insertion.replaced, endOf: ed.lines.char(ed.cursor) ? undefined : ed.cursor.line };
      const goal = ed.wantedColumn;
      stopInsert(ed, insertion);
      [ed.cursor, ed.goal] = [ed.lines.clip(ed.cursor), goal];
      splitStep(ed);
    },
  ],
  ["<Left> <Right>", sideways],
  ["<Up> <Down>", upOrDown],
  ["<Home>", (ed, insertion) => restartAt(ed, insertion, { ...ed.cursor, col: 0 })],
  ["<End>", (ed, insertion) => restartAt(ed, insertion, ed.lines.endOf(ed.cursor.line), Infinity)],
  [
    "<Ins>",
    (_, insertion) => {
      insertion.replaced = insertion.replaced ? undefined : [];
    },
  ],
]);

/** Keel's commands for the same keys, which also know about selections and several cursors. */
const keelCommands = byKey([
  ["\r \n", "newline-and-indent"],
  ["\b", "delete-previous-char"],
  ["<Del>", "delete-next-char"],
  ["\x17", "backward-delete-word"],
  ["<Left>", "backward-char"],
  ["<Right>", "forward-char"],
  ["<Up>", "previous-line"],
  ["<Down>", "next-line"],
]);

export async function typeKey(ed: Editor, insertion: Insertion): Promise<void> {
  const key = await nextKey(ed, { literal: true, mapped: "i" });
  const { buffer } = ed;
  const { ranges, main } = buffer.state.selection;
  const isText = !isNamed(key) && key >= " ";
  const command = keelCommands.get(key);
  if (ed.spread && (ranges.length > 1 || !main.empty) && (isText || command || key === "\t")) {
    insertion.strokes.push(...(isText || edits.has(key) ? [key] : []));
    await inKeel(ed, () => (command ? run(command) : isText ? buffer.selfInsert(key) : tab(buffer)));
    return;
  }
  // While typing, a key that can do nothing ends no macro.
  await unlessFailed(
    isText || edits.has(key)
      ? applyStroke(ed, insertion, key)
      : Promise.try(() => others.get(key)?.(ed, insertion, key)),
  );
}
