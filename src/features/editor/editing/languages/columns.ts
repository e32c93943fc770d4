// Indentation as text, and where a line belongs.

import { getIndentation, IndentContext } from "@codemirror/language";
import type { ChangeSpec, Text } from "@codemirror/state";
import type { TextBuffer } from "keel/core";
import { columnOf } from "../motion";
import { indentEnd } from "../steps";
import { languageOf } from "./define";
import { longestLine, stepWidth } from "./layout/scan";
import { parseAround, parserOf } from "./syntax";

/** The text as it was when the user last took a line back by hand. */
export const takenBack = new WeakMap<TextBuffer, Text>();

export function blanks(buffer: TextBuffer, columns: number): string {
  const tabs = buffer.setting("indentWithTabs") ? Math.floor(columns / buffer.setting("tabWidth")) : 0;
  return "\t".repeat(tabs) + " ".repeat(columns - tabs * buffer.setting("tabWidth"));
}

export const indentationAt = (buffer: TextBuffer, position: number): number =>
  columnOf(buffer, indentEnd(buffer.state.doc, position));

export function indentTo(buffer: TextBuffer, position: number, columns: number): ChangeSpec[] {
  const { doc } = buffer.state;
  const [from, to, insert] = [doc.lineAt(position).from, indentEnd(doc, position), blanks(buffer, columns)];
  return doc.sliceString(from, to) === insert ? [] : [{ from, to, insert }];
}

export function lineBelow({ state: { doc } }: TextBuffer, position: number): string | undefined {
  const { number } = doc.lineAt(position);
  return number < doc.lines ? doc.line(number + 1).text : undefined;
}

/** A language that says what opens a block has a grammar that cannot be trusted with indentation. */
export const trustsGrammar = (buffer: TextBuffer): boolean => !!parserOf(buffer) && !languageOf(buffer)?.opensBlock;

/** What the grammar says of the line at a position, or of one that a break there would start. */
export function byGrammar(buffer: TextBuffer, position: number, broken = false, twice = false): number | undefined {
  if (!trustsGrammar(buffer) || buffer.state.doc.lineAt(position).length > longestLine) return undefined;
  const { state, offset } = parseAround(buffer, { from: position, to: position });
  const at = position - offset;
  const context = new IndentContext(state, broken ? { simulateBreak: at, simulateDoubleBreak: twice } : {});
  return getIndentation(context, at) ?? undefined;
}

function opensBlock(buffer: TextBuffer, end: number, otherwise = /[([{]$/): boolean {
  const { doc } = buffer.state;
  const before = doc.sliceString(Math.max(doc.lineAt(end).from, end - 200), end).trimEnd();
  return (languageOf(buffer)?.opensBlock ?? otherwise).test(before);
}

/** As the line that ends at `end`, or a step further if that opens a block. */
export function byPreviousLine(buffer: TextBuffer, end: number): number {
  const { from, text } = buffer.state.doc.lineAt(end);
  // In YAML, the keys of an item stand under its first.
  const [dashes = ""] = (languageOf(buffer)?.name === "yaml-mode" && /^ *(?:- +)+(?=\S+:)/.exec(text)) || [];
  const own = Math.min(Math.max(indentationAt(buffer, from), dashes.length), columnOf(buffer, end));
  return own + (opensBlock(buffer, end) ? stepWidth(buffer) : 0);
}

const usualOpeners = /(?:[([{]|\b(?:do|of|begin|if|receive|try|else|rescue|catch|after|fu?n\b.*->))$/;

/** As the line that opened the block which the line at a position is in. */
export function byOpeningLine(buffer: TextBuffer, position: number): number | undefined {
  const { doc } = buffer.state;
  const { number } = doc.lineAt(position);
  let body: number | undefined;
  for (let above = number - 1; above >= Math.max(1, number - 2000); above--) {
    const { text, to } = doc.line(above);
    if (!/\S/.test(text)) continue;
    const indent = indentationAt(buffer, to);
    if (indent < (body ?? Number.POSITIVE_INFINITY) && opensBlock(buffer, to, usualOpeners)) return indent;
    body = Math.min(body ?? indent, indent);
  }
  return undefined;
}
