// Completion from the words that are in the buffers already.

import type { EditorState } from "@codemirror/state";
import { isTextBuffer, recentBuffers, type TextBuffer, UserError } from "keel/core";
import { replaceEach } from "../edits";
import { languageOf } from "../languages/define";
import { identifier, skip } from "../steps";

/** How much text on each side of a buffer's point is looked through. */
const reach = 300_000;
const most = 500;

const letterOf = (buffer: TextBuffer): RegExp => (languageOf(buffer)?.lisp ? /[^\s()[\]{}"';`,]/u : identifier);

export function wordStart(buffer: TextBuffer): number {
  return skip(buffer.state.doc, buffer.point.position, false, letterOf(buffer));
}

/** The words that start as the one before the point does, the nearest first. Nosave buffers keep theirs. */
export function wordsFor(buffer: TextBuffer): string[] {
  const from = wordStart(buffer);
  const { position } = buffer.point;
  const typed = buffer.state.sliceDoc(from, position);
  const letter = letterOf(buffer).source;
  const pattern = new RegExp(`(?<!${letter})${RegExp.escape(typed)}${letter}+`, "gu");
  const within = ({ state }: TextBuffer, start: number, end: number): string[] =>
    state.sliceDoc(Math.max(0, start), end).match(pattern) ?? [];
  const after = skip(buffer.state.doc, position, true, letterOf(buffer));
  const others = recentBuffers()
    .filter(isTextBuffer)
    .filter((other) => other !== buffer && !other.nosave)
    .slice(0, 20)
    .flatMap((other) => within(other, other.point.position - reach, other.point.position + reach));
  const near = [...within(buffer, from - reach, from).reverse(), ...within(buffer, after, after + reach)];
  return [...new Set([...near, ...others])].slice(0, most);
}

let cycle: { state: EditorState; endings: string[]; index: number } | undefined;

export function expand(buffer: TextBuffer): void {
  const last = cycle?.state === buffer.state ? cycle : undefined;
  const typed = buffer.point.position - wordStart(buffer);
  if (!last && typed === 0) throw new UserError("There is no word before the point");
  const endings = last?.endings ?? [...wordsFor(buffer).map((word) => word.slice(typed)), ""];
  if (endings.length === 1) throw new UserError("No other word starts like this");
  const index = last ? (last.index + 1) % endings.length : 0;
  const old = last?.endings[last.index]?.length ?? 0;
  replaceEach(buffer, ({ head }) => ({ from: head - old, to: head, insert: endings[index] }));
  cycle = { state: buffer.state, endings, index };
}
