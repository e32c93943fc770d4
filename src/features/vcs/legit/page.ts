// What legit's buffers are made of.

import { Transaction } from "@codemirror/state";
import { type Content, createTextBuffer, type Region, reportError, type TextBuffer, UserError } from "keel/core";
import { readable } from "./vcs/bytes";
import type { Area } from "./vcs/types";

/** What the right pane shows. */
export interface Subject {
  readonly key: string;
  readonly title: string;
  /** Where the changes of the diff are, if they can be staged or discarded. */
  readonly area?: Area;
  load(): Promise<string>;
}

/** A buffer of the left pane. */
export interface Page {
  readonly buffer: TextBuffer;
  /** What the user is writing outlasts `legit-quit`. */
  readonly lasting?: boolean;
  subject(): Subject | undefined;
  reload?(): Promise<void>;
  recheck?(isBusy: () => boolean): Promise<void>;
  moved?(): void;
  edited?(): void;
  closed?(): void;
}

export function makeBuffer(name: string, directory: string, mode: string, text?: string): TextBuffer {
  const buffer = createTextBuffer({ name, directory, text, readOnly: text === undefined, temporary: true });
  // Turned on last, its keys come before those of the keyscheme's own mode.
  buffer.enableMode(mode).catch(reportError);
  return buffer;
}

export const styled = (text: string, face: string): Content => ({ text, properties: { face } });

/** The CSS for a background with so many percent of one of the theme's colours. */
export const tint = (color: string, percent: number): string =>
  `background: color-mix(in srgb, var(--${color}) ${percent}%, transparent)`;

/** A name or subject, fit for one row. */
export const oneLine = (text: string): string => readable(text).replaceAll("\n", "\\n");

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** `setContent` that replaces only what differs, so that the pane does not scroll. */
export function rewrite(buffer: TextBuffer, content: readonly Content[]): void {
  const texts = content.map((piece) => (typeof piece === "string" ? piece : piece.text));
  const [old, text] = [buffer.text, texts.join("")];
  const most = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === text[head]) head++;
  while (head + tail < most && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  const changes = { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) };
  buffer.properties.clear();
  buffer.withoutReadOnly(() => buffer.dispatch({ changes, annotations: Transaction.addToHistory.of(false) }));
  buffer.markSaved();
  let at = 0;
  for (const [index, piece] of content.entries()) {
    const end = at + (texts[index]?.length ?? 0);
    if (typeof piece !== "string") buffer.properties.put(at, end, piece.properties);
    at = end;
  }
}

/** Rows are known by their line numbers, which an edit would falsify. */
export function checkUnedited(buffer: TextBuffer): void {
  if (buffer.modified) throw new UserError(`${buffer.name} has been edited: refresh it first`);
}

/** The first and last line, from 0, that a region touches. One that ends at the start of a line leaves that line out. */
export function linesOf({ state }: TextBuffer, { from, to }: Region = state.selection.main): [number, number] {
  return [state.doc.lineAt(from).number - 1, state.doc.lineAt(Math.max(from, to - 1)).number - 1];
}

export function highlightLine(buffer: TextBuffer): void {
  const { from, to } = buffer.point.line;
  buffer.properties.clear("legit-cursor");
  if (buffer.state.selection.main.empty) buffer.properties.put(from, to, { lineFace: "selected" }, "legit-cursor");
}
