// Filling in a snippet: which field has the point, and what the view shows of the others.

import { EditorSelection, type Transaction } from "@codemirror/state";
import { hooks, isTextBuffer, reportError, type TextBuffer, textHooks, type Undo, UserError } from "keel/core";
import { expectCloser, listCompletions } from "../editing/index";
import type { Field } from "./expand";
import { type Fields, holds } from "./fields";
import { transformed } from "./transform";

const mode = "snippet-mode";
const layer = "snippet";

/** One snippet, inserted at each of the cursors. */
interface Session {
  readonly copies: readonly Fields[];
  /** The tab stop that has the point. */
  number: number;
}

/** A snippet inserted in a field of another lies above it, and is finished first. */
const stacks = new WeakMap<TextBuffer, Session[]>();
/** The mirror that is being brought up to date. */
let mirroring: Field | undefined;

const stackOf = (buffer: TextBuffer): Session[] => stacks.get(buffer) ?? [];
const ownersOf = ({ copies }: Session, number: number): Field[] => copies.flatMap((copy) => copy.owner(number) ?? []);

function draw(buffer: TextBuffer): void {
  const { properties, length } = buffer;
  const top = stackOf(buffer).at(-1);
  properties.clear(layer);
  for (const session of stackOf(buffer)) {
    for (const { from, to, number } of session.copies.flatMap(({ all }) => all)) {
      const face = session === top && number === top.number ? "snippet-current" : "snippet-field";
      if (from < to) properties.put(from, to, { face }, layer);
      else if (from > 0) properties.put(from - 1, from, { after: { text: "", face: `${face} snippet-empty` } }, layer);
      else if (length > 0) properties.put(0, 1, { before: { text: "", face: `${face} snippet-empty` } }, layer);
    }
  }
}

/** Ends a snippet and those within it; by default, all. */
function end(buffer: TextBuffer, depth = 0): Promise<void> {
  stackOf(buffer).length = depth;
  draw(buffer);
  return depth === 0 ? buffer.disableMode(mode) : Promise.resolve();
}

/** Ends them all, and takes the selection away. */
export function abandon(buffer: TextBuffer): Promise<void> {
  const ending = end(buffer);
  buffer.point.moveTo(buffer.point.position);
  return ending;
}

/** Joins the last step of undo, which is the edit that this follows from. */
function rewrite(buffer: TextBuffer, field: Field, insert: string): void {
  mirroring = field;
  try {
    buffer.dispatch({ changes: { from: field.from, to: field.to, insert }, userEvent: "input.type.compose" });
  } finally {
    mirroring = undefined;
  }
}

function updateMirrors(buffer: TextBuffer): void {
  for (const copy of stackOf(buffer)
    .flatMap(({ copies }) => copies)
    .reverse()) {
    // Fields that hold each other's mirrors would never settle.
    for (let left = 4 * copy.all.length; left > 0; left--) {
      const stale = copy.stale(buffer.state.doc);
      if (!stale) break;
      if (left === 1) return void end(buffer);
      rewrite(buffer, stale.mirror, stale.text);
    }
  }
}

/** A line break in the last field begins ordinary text, in which Tab should indent, unless there is more to do. */
function startsBlock(session: Session | undefined, transaction: Transaction): boolean {
  if (!session || !transaction.isUserEvent("input") || transaction.newDoc.lines <= transaction.startState.doc.lines)
    return false;
  const finished = ({ mirror, number, implied }: Field): boolean => !mirror && (number > 0 || implied === true);
  return order(session).at(-2) === session.number && session.copies.every(({ all }) => all.every(finished));
}

function edited(buffer: TextBuffer, transaction: Transaction): void {
  const stack = stackOf(buffer);
  for (const { copies, number } of stack) {
    for (const copy of copies)
      copy.follow(
        transaction.changes,
        number,
        copy.all.find((field) => field === mirroring),
      );
  }
  const undone = transaction.isUserEvent("undo") || transaction.isUserEvent("redo");
  const spoilt = (copy: Fields): boolean => copy.broken || (undone && copy.stale(buffer.state.doc) !== undefined);
  const depth = stack.findIndex(({ copies }) => copies.some(spoilt));
  if (depth >= 0) void end(buffer, depth);
  if (mirroring) return;
  if (depth < 0 && startsBlock(stack.at(-1), transaction)) void end(buffer, stack.length - 1);
  // Not at once: the hook's other handlers must hear of this edit before the next.
  queueMicrotask(() => {
    try {
      if (!buffer.deleted) updateMirrors(buffer);
    } catch (error) {
      void end(buffer);
      reportError(error);
    }
    draw(buffer);
  });
}

/** The field that the point is moved into becomes the current one, and a snippet ends when it is in none. */
function moved(buffer: TextBuffer): void {
  const stack = stackOf(buffer);
  const { main } = buffer.state.selection;
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    // Leaving vi's typing state takes the cursor one character back.
    const slack = buffer.keyscheme.startsWith("vi-") && main.empty ? 1 : 0;
    if (ownersOf(top, top.number).some(({ from, to }) => holds({ from: from - slack, to }, main))) return;
    const field = top.copies.map((copy) => copy.at(main)).find(Boolean);
    if (field) {
      top.number = field.number;
      return draw(buffer);
    }
    void end(buffer, stack.length - 1);
  }
}

// The mode can also be turned off by its own command.
hooks.modeDisabled.on("end the snippets", (name, buffer) => name === mode && isTextBuffer(buffer) && end(buffer));

export function follow(buffer: TextBuffer): Undo {
  if (stackOf(buffer).length === 0) throw new UserError("Use insert-snippet to start a snippet");
  const undos = [
    textHooks.changed.on((other, transaction) => other === buffer && edited(buffer, transaction)),
    textHooks.moved.on((other) => other === buffer && moved(buffer)),
    hooks.modeDisabled.on((name, other) => name === "completion-mode" && other.disableMode("snippet-choice-mode")),
  ];
  return () => {
    for (const undo of undos) undo();
  };
}

/** Deletes the current field's text, if that is just what is selected. */
export function clearPlaceholder(buffer: TextBuffer): void {
  const session = stackOf(buffer).at(-1);
  const { from, to } = buffer.state.selection.main;
  if (from < to && session && ownersOf(session, session.number).some((field) => field.from === from && field.to === to))
    buffer.insert("", "input.type");
}

async function offerChoices(buffer: TextBuffer, choices: readonly string[]): Promise<void> {
  const items = choices.map((label) => ({ label, accepted: () => step(buffer, 1) }));
  await listCompletions(buffer, { from: buffer.state.selection.main.from, items });
  await buffer.enableMode("snippet-choice-mode");
}

/** Selects a tab stop. The last one, 0, ends the snippet. */
async function enter(buffer: TextBuffer, session: Session, number: number): Promise<void> {
  const fields = ownersOf(session, number);
  if (fields.length === 0) return end(buffer, stackOf(buffer).indexOf(session));
  session.number = number;
  const ending = number === 0 && end(buffer, stackOf(buffer).indexOf(session));
  const ranges = fields.map(({ from, to }) => EditorSelection.range(from, to));
  buffer.dispatch({ selection: EditorSelection.create(ranges), scrollIntoView: true });
  buffer.markActive = false;
  for (const { to, closer } of fields) if (closer) expectCloser(buffer, to, closer);
  draw(buffer);
  await ending;
  if (fields[0]?.choices) await offerChoices(buffer, fields[0].choices);
}

function order({ copies }: Session): number[] {
  const numbers = copies.flatMap(({ all }) =>
    all.flatMap(({ number, mirror }) => (number > 0 && !mirror ? number : [])),
  );
  return [...new Set(numbers.sort((a, b) => a - b)), 0];
}

export async function start(buffer: TextBuffer, copies: readonly Fields[]): Promise<void> {
  const session = { copies, number: 0 };
  const [first = 0] = order(session);
  stacks.set(buffer, [...stackOf(buffer), session]);
  if (first > 0) await buffer.enableMode(mode);
  await enter(buffer, session, first);
}

export async function step(buffer: TextBuffer, direction: 1 | -1): Promise<void> {
  await buffer.disableMode("completion-mode");
  if (buffer.keyscheme === "vi-normal") await buffer.enableMode("vi-insert-mode");
  const session = stackOf(buffer).at(-1);
  if (!session) return;
  // A tab stop whose only place has a transform is typed in, and changed when it is left.
  for (const field of ownersOf(session, session.number)) {
    const text = buffer.state.sliceDoc(field.from, field.to);
    if (transformed(text, field.transform) !== text) rewrite(buffer, field, transformed(text, field.transform));
  }
  const numbers = order(session);
  await enter(buffer, session, numbers[numbers.indexOf(session.number) + direction] ?? session.number);
}
