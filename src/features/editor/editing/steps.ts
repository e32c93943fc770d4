// Where a motion from a position ends. Each reads only as much text as it crosses.

import { findClusterBreak, type Text } from "@codemirror/state";
import type { TextBuffer } from "keel/core";
import { isProse, sentenceEnds } from "./prose";
import * as sexps from "./sexps";

export type Step = (buffer: TextBuffer, position: number, forward: boolean) => number;

const chunk = 256;

/** The end of the run of characters that match. */
export function skip(doc: Text, from: number, forward: boolean, pattern: RegExp): number {
  for (let at = from; ; ) {
    const text = forward ? doc.sliceString(at, at + chunk) : doc.sliceString(Math.max(0, at - chunk), at);
    if (!text) return at;
    for (let index = 0; index < text.length; index++) {
      if (!pattern.test(text.charAt(forward ? index : text.length - 1 - index))) return at;
      at += forward ? 1 : -1;
    }
  }
}

export const identifier = /[\p{L}\p{M}\p{N}_$]/u;

export function identifierAt(doc: Text, position: number): { from: number; to: number } {
  return { from: skip(doc, position, false, identifier), to: skip(doc, position, true, identifier) };
}

export function indentEnd(doc: Text, position: number): number {
  return skip(doc, doc.lineAt(position).from, true, /[ \t]/);
}

const char: Step = ({ state: { doc } }, position, forward) => {
  const line = doc.lineAt(position);
  if (position === (forward ? line.to : line.from))
    return Math.max(0, Math.min(position + (forward ? 1 : -1), doc.length));
  const from = Math.max(line.from, position - 64);
  return from + findClusterBreak(doc.sliceString(from, Math.min(line.to, position + 64)), position - from, forward);
};

/** Emacs goes to the far side of the next word, and splits at underscores; the others stop at punctuation too. */
const word: Step = (buffer, position, forward) => {
  const { doc } = buffer.state;
  if (buffer.keyscheme === "emacs") {
    const letter = /[\p{L}\p{M}\p{N}]/u;
    const end = skip(doc, skip(doc, position, forward, /[^\p{L}\p{M}\p{N}]/u), forward, letter);
    const beyond = forward ? doc.sliceString(end, end + 2) : doc.sliceString(Math.max(0, end - 2), end);
    const isContracted = (forward ? /^'\p{L}/u : /\p{L}'$/u).test(beyond) && isProse(buffer);
    return isContracted ? word(buffer, end, forward) : end;
  }
  const start = skip(doc, position, forward, /[^\S\n]/);
  const end = skip(doc, start, forward, identifier);
  const stop = end === start ? skip(doc, start, forward, /[^\s\p{L}\p{M}\p{N}_$]/u) : end;
  return stop === position ? char(buffer, position, forward) : stop;
};

const paragraph: Step = ({ state: { doc } }, position, forward) => {
  const start = doc.lineAt(position).number;
  let inText = false;
  for (let number = start; number >= 1 && number <= doc.lines; number += forward ? 1 : -1) {
    const { text, from } = doc.line(number);
    if (/\S/.test(text)) inText = true;
    else if (inText) return from;
  }
  return forward ? doc.length : 0;
};

/** Forwards to the end of a sentence, backwards to the start. None goes past the edge of its paragraph. */
const sentence: Step = (buffer, position, forward) => {
  const { doc } = buffer.state;
  const start = skip(doc, position, forward, /\s/);
  const edge = skip(doc, paragraph(buffer, start, forward), !forward, /\s/);
  if (forward ? edge <= position : edge >= position) return forward ? doc.length : 0;
  const from = Math.min(position, edge);
  const ends = doc
    .sliceString(from, forward ? edge : position)
    .matchAll(sentenceEnds(buffer))
    .map((match) => from + match.index + match[0].length);
  if (forward) return ends.next().value ?? edge;
  const starts = Array.from(ends, (end) => skip(doc, end, true, /\s/));
  return starts.findLast((one) => one < position) ?? edge;
};

/** Outside Emacs, Home goes to the end of the indentation first. */
const lineEdge: Step = ({ state: { doc }, keyscheme }, position, forward) => {
  const { from, to } = doc.lineAt(position);
  if (forward) return to;
  const indented = keyscheme === "cua" ? indentEnd(doc, position) : from;
  return position === indented ? from : indented;
};

export const steps = {
  char,
  word,
  sentence,
  paragraph,
  lineEdge,
  indentation: ({ state }, position) => indentEnd(state.doc, position),
  bufferEdge: ({ length }, _, forward) => (forward ? length : 0),
  sexp: sexps.over,
  list: sexps.list,
  into: sexps.into,
  outOf: sexps.outOf,
  defun: sexps.defun,
} satisfies Record<string, Step>;

export type Unit = keyof typeof steps;

/** Takes a step `count` times; backwards if that is negative. */
export function travel(buffer: TextBuffer, unit: Unit, from: number, count: number): number {
  let position = from;
  for (let left = Math.abs(count); left > 0; left--) {
    const next = (steps[unit] as Step)(buffer, position, count > 0);
    if (next === position) break;
    position = next;
  }
  return position;
}
