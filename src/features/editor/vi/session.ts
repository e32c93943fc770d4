// Gives keys to vi, and keeps the buffer's modes, undo steps and clipboard in step with it.

import { EditorSelection } from "@codemirror/state";
import { holdKeys, reportError, type TextBuffer, textHooks } from "keel/core";
import { pushedButton } from "../editing/commands";
import { haltMacro } from "../editing/key-macros";
import { prepare } from "../editing/languages/syntax";
import { showState } from "./display";
import { drain, driver } from "./driver";
import { Editor, Failure, unlessFailed } from "./editor";
import { beginStep, endStep } from "./edits/undo";
import { followEdit, followMove, withTypedStart } from "./follow";
import { feed } from "./input";
import { isPlaying, play, record } from "./macros";
import { parseNotation } from "./notation";
import { optionsOf } from "./options";
import { shareClipboard } from "./registers";
import { adopt, endVisual, publish } from "./selection";
import { leaveInsert } from "./typing/keys";
import { stopInsert } from "./typing/state";
import { wrapTyped } from "./typing/strokes";

const editors = new WeakMap<TextBuffer, Editor>();

const unfinished = new Set<Editor>();

function editorOf(buffer: TextBuffer): Editor {
  const known = editors.get(buffer);
  if (known) return known;
  const ed = new Editor(buffer, driver);
  editors.set(buffer, ed);
  showState(ed);
  return ed;
}

textHooks.changed.on("tell vi", (buffer, transaction) => {
  const ed = editors.get(buffer);
  if (ed && !ed.lines.flushing) followEdit(ed, transaction);
});

textHooks.moved.on("tell vi", (buffer) => {
  const ed = buffer.keyscheme === "vi-normal" ? editorOf(buffer) : editors.get(buffer);
  if (ed && !ed.busy) followMove(ed);
});

textHooks.afterSelfInsert.on("vi's textwidth", (buffer) => {
  const ed = editors.get(buffer);
  if (!ed?.insertion || !ed.options.textwidth || ed.busy || ed.spread) return;
  wrapTyped(ed);
  publish(ed);
});

textHooks.beforeSave.on("end a new file with a line break, as Vim does", (buffer) => {
  const [ed, { length, state }] = [editors.get(buffer), buffer];
  if (!ed?.isNew || length === 0 || !buffer.keyscheme.startsWith("vi-")) return;
  ed.isNew = false;
  if (state.sliceDoc(length - 1) === "\n") return;
  const { busy } = ed;
  ed.busy = true;
  buffer.dispatch({ changes: { from: length, insert: "\n" }, selection: state.selection });
  ed.busy = busy;
  ed.lines.reload(false);
});

/** Puts the buffer in the state that vi is in. */
async function settle(ed: Editor): Promise<void> {
  const { buffer, insertion } = ed;
  try {
    publish(ed);
  } finally {
    // A macro is one step in each buffer that it passes through.
    unfinished.add(ed);
    for (const other of isPlaying() ? [] : unfinished) {
      if (!other.insertion) endStep(other);
      unfinished.delete(other);
    }
    if (!buffer.deleted) {
      if (insertion || buffer.keyscheme === "vi-insert")
        await buffer.enableMode(insertion ? "vi-insert-mode" : "vi-normal-mode");
      await buffer[insertion?.replaced ? "enableMode" : "disableMode"]("vi-replace-mode");
    }
    await shareClipboard();
  }
}

/** Runs some of vi's commands. Their edits are one step of undo, with those of the insertion that they may start. */
async function command(buffer: TextBuffer, body: (ed: Editor) => Promise<void>): Promise<void> {
  await holdKeys(prepare(buffer));
  const ed = editorOf(buffer);
  ed.options = optionsOf(buffer);
  adopt(ed);
  ed.cursor = ed.lines.clip(ed.cursor, ed.pastEnd);
  ed.heard = [];
  ed.inMacro = isPlaying();
  beginStep(ed);
  try {
    await body(ed);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    haltMacro(error.message);
  } finally {
    ed.cursor = ed.lines.clip(ed.cursor, ed.pastEnd);
    await settle(ed);
  }
}

/** Runs a command at the main cursor, and then with the same keys at each of the others. */
async function atEveryCursor(ed: Editor): Promise<void> {
  const { buffer } = ed;
  const { ranges, main } = buffer.state.selection;
  const others = ranges.filter((range) => range !== main).map(({ head }) => buffer.makePoint(head));
  ed.spread = false;
  await drain(ed);
  const keys = ed.heard;
  if (ed.visual || /^\d*(\W|u|g[-+])$|^\d*:/.test(keys.join("").replace(/[$^.~]$/, "x"))) return;
  publish(ed);
  const [first, { insertion }] = [buffer.makePoint(), ed];
  for (const point of others) {
    ed.insertion = undefined;
    ed.moveTo(ed.lines.clip(ed.lines.at(point.position)));
    feed(ed, keys);
    await unlessFailed(drain(ed));
    publish(ed);
    point.moveTo(buffer.point);
  }
  buffer.dispatch({
    selection: EditorSelection.create([first, ...others].map(({ position }) => EditorSelection.cursor(position))),
  });
  if (insertion) ed.insertion = insertion;
}

export function perform(buffer: TextBuffer, notation: string | readonly string[], count?: number): Promise<void> {
  return command(buffer, async (ed) => {
    const isNormal = !ed.insertion && !ed.visual;
    if (isNormal && notation === "<CR>" && (await pushedButton(buffer))) return;
    const given = typeof notation === "string" ? parseNotation(notation) : notation;
    const keys = ed.insertion && given.length === 1 ? withTypedStart(ed, ed.insertion, given[0] ?? "") : given;
    feed(ed, [...String(ed.insertion ? "" : (count ?? "")), ...keys], true);
    await (isNormal && buffer.state.selection.ranges.length > 1 ? atEveryCursor(ed) : drain(ed));
  });
}

export const ex = (buffer: TextBuffer, line: string): Promise<void> => command(buffer, (ed) => driver.ex(ed, line));

export const recordMacro = (buffer: TextBuffer, name?: string): Promise<void> =>
  command(buffer, (ed) => record(ed, name));

export function playMacro(buffer: TextBuffer, name: string | undefined, count: number): Promise<void> {
  return command(buffer, (ed) => play(ed, name, count));
}

export async function finishTyping(buffer: TextBuffer): Promise<void> {
  const insertion = editors.get(buffer)?.insertion;
  if (insertion && buffer.keyscheme === "vi-normal") await command(buffer, (ed) => leaveInsert(ed, insertion));
}

/** Makes vi enter or leave its typing state when something else has changed the buffer's. */
export function followKeyscheme(buffer: TextBuffer): void {
  const { keyscheme } = buffer;
  const ed = keyscheme.startsWith("vi-") ? editorOf(buffer) : editors.get(buffer);
  if (!ed) return;
  const { insertion, lines } = ed;
  if (keyscheme === "vi-normal") return;
  endVisual(ed);
  ed.resume = undefined;
  buffer.variables.delete("vi-state");
  if (keyscheme !== "vi-insert") {
    if (insertion) stopInsert(ed, { ...insertion, finish: undefined });
    lines.flush();
    endStep(ed);
    buffer.disableMode("vi-replace-mode").catch(reportError);
  } else if (!insertion) {
    ed.options = optionsOf(buffer);
    beginStep(ed);
    // The buffer may be read-only, and its text and selection are not vi's to change here.
    ed.insertion = { start: ed.cursor, strokes: [], count: 1, ahead: 0 };
    ed.shown = undefined;
    adopt(ed);
    ed.insertion.start = ed.cursor;
  }
}
