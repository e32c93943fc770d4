// Carries edits of a result's text to its line in the file's buffer.

import { Transaction } from "@codemirror/state";
import { echo, hooks, type Point, reportError, type TextBuffer, textHooks, UserError } from "keel/core";
import { saveBuffer, visitFile } from "../../workbench/files/index";
import type { PeekRow } from "../peek/index";

/** The stretch of a file's buffer that a row stands for, and the text that both last had. */
interface Link {
  readonly from: Point;
  readonly to: Point;
  text: string;
}

interface Edits {
  readonly links: Map<PeekRow, Link>;
  /** The rows whose present text could not be carried over. */
  readonly failed: Map<PeekRow, unknown>;
  done: Promise<void>;
}

/** A list shows only a part of a longer line. */
const longestEditable = 1000;

const edits = new WeakMap<TextBuffer, Edits>();

/** The rows that a stretch of the list touches, with their text. */
function rowsAt(list: TextBuffer, from: number, to: number): [PeekRow, string][] {
  const { doc } = list.state;
  const labelOn = (number: number): { row: PeekRow; end: number } | undefined => {
    const start = doc.line(number).from;
    const label = list.properties
      .spans(start, start + 1, "default")
      .find((span) => span.properties.place && span.from < start);
    return label && { row: label.properties.place as PeekRow, end: label.to };
  };
  // Pasted text may have given a row several lines. The line break before a label or a file's name is read-only.
  const continues = (number: number): boolean => !list.properties.at(doc.line(number).from - 1, "readOnly");
  let number = doc.lineAt(from).number;
  while (number > 1 && continues(number)) number--;
  const rows: [PeekRow, string][] = [];
  while (number <= doc.lineAt(to).number) {
    const label = labelOn(number++);
    while (number <= doc.lines && continues(number)) number++;
    if (label) rows.push([label.row, doc.sliceString(label.end, doc.line(number - 1).to)]);
  }
  return rows;
}

const isIntact = ({ from, to, text }: Link): boolean =>
  !from.buffer.deleted && from.buffer.state.sliceDoc(from.position, to.position) === text;

/** Finds the line that has `text`: where the search saw it, or else the only one like it. */
async function link({ file, line }: PeekRow, text: string): Promise<Link> {
  if (text.length > longestEditable) throw new UserError("This line is too long to edit here; visit it");
  const buffer = await visitFile(file);
  const { doc } = buffer.state;
  const same = line <= doc.lines && doc.line(line).text === text;
  const [number, other] = same
    ? [line]
    : [...doc.iterLines()].flatMap((one, index) => (one === text ? [index + 1] : []));
  if (!number || other)
    throw new UserError(`${buffer.name}:${line} has changed since the search, and is left as it is`);
  const { from, to } = doc.line(number);
  return { from: buffer.makePoint(from), to: buffer.makePoint(to, "left-inserting"), text };
}

async function carry({ links }: Edits, row: PeekRow, text: string): Promise<void> {
  const known = links.get(row);
  const found = known && isIntact(known) ? known : await link(row, known?.text ?? row.text ?? "");
  const [from, to] = [found.from.position, found.to.position];
  if (text !== found.text) found.from.buffer.replace(from, to, text);
  found.from.moveTo(from);
  found.to.moveTo(from + text.length);
  found.text = text;
  links.set(row, found);
}

export function writeThrough(list: TextBuffer): void {
  const state: Edits = { links: new Map(), failed: new Map(), done: Promise.resolve() };
  edits.set(list, state);
  const queue = (row: PeekRow, text: string): void => {
    state.done = state.done.then(async () => {
      state.failed.delete(row);
      if (text === row.text && !state.links.has(row)) return;
      await carry(state, row, text).catch((error) => {
        state.failed.set(row, error);
        reportError(error);
      });
    });
  };
  const stop = textHooks.changed.on((buffer, transaction) => {
    // New results, unlike edits, stay out of the undo history.
    const isResult =
      transaction.annotation(Transaction.addToHistory) === false &&
      !transaction.isUserEvent("undo") &&
      !transaction.isUserEvent("redo");
    if (buffer !== list || isResult) return;
    transaction.changes.iterChangedRanges((_from, _to, from, to) => {
      for (const [row, text] of rowsAt(list, from, to)) queue(row, text);
    });
  });
  const forget = hooks.bufferDeleted.on((buffer) => buffer === list && [stop(), forget()]);
}

/** Saves the files that were edited through a list. */
export async function saveEdited(list: TextBuffer): Promise<void> {
  const state = edits.get(list);
  await state?.done;
  const buffers = new Set(state?.links.values().map(({ from }) => from.buffer));
  const unsaved = [...buffers].filter((buffer) => buffer.modified && !buffer.deleted);
  const failures = [...(state?.failed.values() ?? [])];
  let saved = 0;
  for (const buffer of unsaved) {
    await saveBuffer(buffer).then(
      () => saved++,
      (error) => failures.push(error),
    );
  }
  echo(`Saved ${saved} file${saved === 1 ? "" : "s"}`);
  if (failures.length > 0) throw failures[0];
}
