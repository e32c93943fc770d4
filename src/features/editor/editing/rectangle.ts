// The block of columns between the mark and the point.

import type { ChangeSet, ChangeSpec, Line } from "@codemirror/state";
import { promptForString, type Region, type TextBuffer, textHooks, type Undo, UserError } from "keel/core";
import { change, linesOf } from "./edits";
import { addKill } from "./kill-ring";
import { columnOf, deselect, positionAt, pushMark } from "./motion";

const mode = "rectangle-mark-mode";

interface Row extends Region {
  /** The spaces that a short line lacks before the block. */
  readonly padding: string;
}

function rowOf(buffer: TextBuffer, line: Line, left: number, right: number): Row {
  const from = positionAt(buffer, line, left);
  return { from, to: positionAt(buffer, line, right), padding: " ".repeat(Math.max(0, left - columnOf(buffer, from))) };
}

function block(buffer: TextBuffer): { rows: Row[]; width: number } {
  const { head, anchor, empty } = buffer.state.selection.main;
  const ends = [head, empty ? (buffer.mark?.position ?? head) : anchor];
  const columns = ends.map((end) => columnOf(buffer, end));
  const [left, right] = [Math.min(...columns), Math.max(...columns)];
  const lines = linesOf(buffer, [{ from: Math.min(...ends), to: Math.max(...ends) + 1 }]);
  return { rows: lines.map((line) => rowOf(buffer, line, left, right)), width: right - left };
}

/** Shows the block until the mode is turned off, as an edit does. */
export function begin(buffer: TextBuffer): Undo {
  const { anchor, empty } = buffer.state.selection.main;
  buffer.mark = buffer.makePoint(empty ? undefined : anchor);
  deselect(buffer);
  const show = (): void => {
    buffer.properties.clear(mode);
    for (const { from, to } of block(buffer).rows) buffer.properties.put(from, to, { face: "selected" }, mode);
  };
  const undos = [
    textHooks.moved.on((moved) => moved === buffer && buffer.hasMode(mode) && show()),
    textHooks.changed.on((changed) => changed === buffer && buffer.disableMode(mode)),
    () => buffer.properties.clear(mode),
  ];
  show();
  return () => {
    for (const undo of undos) undo();
  };
}

let lastBlock: readonly string[] | undefined;

export async function deleteBlock(buffer: TextBuffer): Promise<void> {
  change(buffer, block(buffer).rows);
  deselect(buffer);
  await buffer.disableMode(mode);
}

export function yankBlock(buffer: TextBuffer): void {
  if (!lastBlock) throw new UserError("No block has been cut or copied");
  const [first, column] = [buffer.point.line.number, columnOf(buffer, buffer.point.position)];
  pushMark(buffer);
  insertBlock(buffer, lastBlock);
  const last = buffer.state.doc.line(first + lastBlock.length - 1);
  buffer.point.moveTo(positionAt(buffer, last, column) + (lastBlock.at(-1)?.length ?? 0));
}

export async function copyBlock(buffer: TextBuffer, cut: boolean): Promise<void> {
  const { rows, width } = block(buffer);
  const text = rows.map(({ from, to }) => buffer.state.sliceDoc(from, to).padEnd(width)).join("\n");
  lastBlock = text.split("\n");
  if (cut) change(buffer, rows);
  deselect(buffer);
  await Promise.all([buffer.disableMode(mode), addKill({ text, shape: "block" })]);
}

export async function openBlock(buffer: TextBuffer): Promise<void> {
  const { rows, width } = block(buffer);
  const reached = rows.filter(({ from }) => from < buffer.state.doc.lineAt(from).to);
  change(
    buffer,
    reached.map(({ from }) => ({ from, insert: " ".repeat(width) })),
  );
  buffer.point.moveTo(rows[0]?.from ?? 0);
  await buffer.disableMode(mode);
}

/** Without `text`, asks for it and shows the result as it is typed. */
export async function fillBlock(buffer: TextBuffer, text: string | undefined): Promise<void> {
  const { rows } = block(buffer);
  let back: ChangeSet | undefined;
  let { doc } = buffer.state;
  const restore = (): void => {
    if (back && buffer.state.doc === doc) change(buffer, back);
    back = undefined;
  };
  const fill = (insert: string): void => {
    if (buffer.state.doc !== doc) throw new UserError(`${buffer.name} has changed since the block was chosen`);
    restore();
    const { state } = buffer;
    const changes = state.changes(rows.map(({ from, to, padding }) => ({ from, to, insert: padding + insert })));
    change(buffer, changes);
    back = changes.invert(state.doc);
    doc = buffer.state.doc;
  };
  const endGroup = buffer.beginUndoGroup();
  try {
    fill(text ?? (await promptForString("Fill the block with", { onInput: fill })));
    deselect(buffer);
  } catch (error) {
    restore();
    throw error;
  } finally {
    endGroup();
    await buffer.disableMode(mode);
  }
}

/** Inserts one text in each line from the point's on, at its column. */
export function insertBlock(buffer: TextBuffer, texts: readonly string[]): void {
  const { doc } = buffer.state;
  const column = columnOf(buffer, buffer.point.position);
  const first = buffer.point.line.number;
  const changes = texts.map((text, index): ChangeSpec => {
    if (first + index > doc.lines) return { from: doc.length, insert: `\n${" ".repeat(column)}${text}` };
    const { from, padding } = rowOf(buffer, doc.line(first + index), column, column);
    return { from, insert: padding + text };
  });
  change(buffer, changes);
}
