// Folds are text properties, so they follow edits. Nothing is typed into, or changed in, text that is out of sight.

import { EditorSelection, type Transaction } from "@codemirror/state";
import { holdKeys, type Region, type TextBuffer, textHooks, UserError } from "keel/core";
import { blocksOf } from "./blocks";

const layer = "folds";
const folding = new WeakSet<TextBuffer>();

function foldsIn(buffer: TextBuffer, from?: number, to?: number): Region[] {
  return folding.has(buffer) ? buffer.properties.spans(from, to, layer) : [];
}

function setFolds(buffer: TextBuffer, folds: readonly Region[]): void {
  folding.add(buffer);
  buffer.properties.clear(layer);
  for (const { from, to } of folds) buffer.properties.put(from, to, { folded: true }, layer);
}

function open(buffer: TextBuffer, opened: readonly Region[]): void {
  const isOpened = (fold: Region): boolean => opened.some(({ from, to }) => from === fold.from && to === fold.to);
  if (opened.length > 0)
    setFolds(
      buffer,
      foldsIn(buffer).filter((fold) => !isOpened(fold)),
    );
}

function close(buffer: TextBuffer, blocks: readonly Region[]): void {
  const starts = new Set(blocks.map(({ from }) => from));
  setFolds(buffer, [...foldsIn(buffer).filter(({ from }) => !starts.has(from)), ...blocks]);
  const { ranges, mainIndex } = buffer.state.selection;
  const cursors = ranges.map(({ head }) => EditorSelection.cursor(buffer.properties.foldOver(head)?.from ?? head));
  buffer.markActive = false;
  buffer.dispatch({ selection: EditorSelection.create(cursors, mainIndex) });
}

function foldsOfLine(buffer: TextBuffer): Region[] {
  const { to } = buffer.point.line;
  return foldsIn(buffer, to, to + 1).filter(({ from }) => from === to);
}

/** Folds the selected lines, or else the innermost open block that the point's line starts or is in. */
export async function fold(buffer: TextBuffer): Promise<void> {
  const { doc, selection } = buffer.state;
  const { from, to } = selection.main;
  const selected = { from: doc.lineAt(from).to, to: doc.lineAt(Math.max(from, to - 1)).to };
  if (selected.from < selected.to) return close(buffer, [selected]);
  const blocks = await holdKeys(blocksOf(buffer));
  const { line } = buffer.point;
  const isOpen = (block: Region): boolean => block.from !== line.to || foldsOfLine(buffer).length === 0;
  // The line of a closing bracket counts as its block's.
  const reaches = (block: Region): boolean => block.to + (/^\s*[)\]}]/.test(line.text) ? 1 : 0) >= line.from;
  const block = blocks.findLast((one) => one.from <= line.to && reaches(one) && isOpen(one));
  if (!block) throw new UserError("There is nothing to fold here");
  close(buffer, [block]);
}

export function unfold(buffer: TextBuffer): void {
  const { from, to, empty } = buffer.state.selection.main;
  const folds = empty ? foldsOfLine(buffer) : foldsIn(buffer, from, buffer.state.doc.lineAt(to).to + 1);
  if (folds.length === 0) throw new UserError("Nothing is folded here");
  open(buffer, folds);
}

export async function toggle(buffer: TextBuffer): Promise<void> {
  if (foldsOfLine(buffer).length > 0) open(buffer, foldsOfLine(buffer));
  else await fold(buffer);
}

export async function foldAll(buffer: TextBuffer): Promise<void> {
  const blocks = await holdKeys(blocksOf(buffer));
  if (blocks.length === 0) throw new UserError("There is nothing to fold in this buffer");
  close(buffer, blocks);
}

export function unfoldAll(buffer: TextBuffer): void {
  setFolds(buffer, []);
}

function openAtCursors(buffer: TextBuffer): void {
  if (!folding.has(buffer)) return;
  // A selection may end where a fold does, and so take all of it.
  const hiding = buffer.state.selection.ranges.flatMap(({ head, empty }) =>
    foldsIn(buffer, head - 1, head).filter(({ to }) => empty || head < to),
  );
  open(buffer, hiding);
}

function openEdited(buffer: TextBuffer, { changes, newDoc }: Transaction): void {
  if (!folding.has(buffer)) return;
  const edited: Region[] = [];
  changes.iterChanges((_fromA, _toA, from, to, inserted) => {
    for (const fold of foldsIn(buffer, from - 1, to + 1)) {
      const isWhole = newDoc.lineAt(fold.from).to === fold.from && newDoc.lineAt(fold.to).to === fold.to;
      const keepsHeader = to < fold.from || (inserted.lines === 1 && newDoc.lineAt(fold.from).length > 0);
      if (!isWhole || !keepsHeader || (to > fold.from && from < fold.to)) edited.push(fold);
    }
  });
  open(buffer, edited);
  openAtCursors(buffer);
}

textHooks.moved.on("open the folds at the cursors", openAtCursors);
textHooks.changed.on("open the folds that were edited", openEdited);
