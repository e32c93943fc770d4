// The stretches of a text that can be folded: by its syntax, its headings and its indentation.

import { foldable, syntaxTree } from "@codemirror/language";
import { countColumn, type EditorState, type Text } from "@codemirror/state";
import type { Region, TextBuffer } from "keel/core";
import { parseAround, parserOf, prepare } from "../languages/syntax";
import { isProse } from "../prose";

/** A longer text is folded by its indentation alone. */
const mostParsed = 500_000;

/** The number of a block's last line, by that of the line which stays in sight. */
type Ends = Map<number, number>;

const known = new WeakMap<Text, { mode: string | undefined; blocks: Region[] }>();

function byIndentation(doc: Text, tabWidth: number): Ends {
  const ends: Ends = new Map();
  const open: { number: number; column: number }[] = [];
  let [number, last] = [0, 0];
  const close = (column: number): void => {
    for (let top = open.at(-1); top && top.column >= column; top = open.at(-1)) {
      ends.set(top.number, last);
      open.pop();
    }
  };
  for (const text of doc.iterLines()) {
    number++;
    const start = text.search(/\S/);
    if (start < 0) continue;
    const column = countColumn(text, tabWidth, start);
    close(column);
    open.push({ number, column });
    last = number;
  }
  close(0);
  return ends;
}

function bySyntax(state: EditorState, ends: Ends): void {
  const { doc } = state;
  for (let number = 1; number <= doc.lines; number++) {
    const { from, to } = doc.line(number);
    const range = foldable(state, from, to);
    if (!range) continue;
    const last = doc.lineAt(range.to);
    // A closing bracket stays in sight, as more may follow it.
    ends.set(number, /\S/.test(doc.sliceString(range.to, last.to)) ? last.number - 1 : last.number);
  }
}

function byHeadings(state: EditorState, ends: Ends): void {
  const { doc } = state;
  const headings: { level: number; first: number; last: number }[] = [];
  for (let node = syntaxTree(state).topNode.firstChild; node; node = node.nextSibling) {
    const level = Number(/Heading(\d)$/.exec(node.name)?.[1]);
    if (level) headings.push({ level, first: doc.lineAt(node.from).number, last: doc.lineAt(node.to).number });
    // Half a paragraph is nothing to fold.
    if (node.name === "Paragraph") ends.delete(doc.lineAt(node.from).number);
  }
  for (const [index, { level, first, last }] of headings.entries()) {
    let end = (headings.find((other, at) => at > index && other.level <= level)?.first ?? doc.lines + 1) - 1;
    while (end > last && !doc.line(end).text.trim()) end--;
    ends.set(first, end);
  }
}

/** In the order of their starts. Each reaches from the end of a line to the end of a later one. */
export async function blocksOf(buffer: TextBuffer): Promise<Region[]> {
  await prepare(buffer);
  const { doc } = buffer.state;
  const cached = known.get(doc);
  if (cached && cached.mode === buffer.majorMode) return cached.blocks;
  const ends = byIndentation(doc, buffer.setting("tabWidth"));
  if (parserOf(buffer) && doc.length <= mostParsed) {
    const { state } = parseAround(buffer, { from: 0, to: doc.length });
    bySyntax(state, ends);
    if (isProse(buffer)) byHeadings(state, ends);
  }
  const blocks = [...ends]
    .filter(([first, last]) => last > first)
    .map(([first, last]) => ({ from: doc.line(first).to, to: doc.line(last).to }))
    .sort((a, b) => a.from - b.from);
  known.set(doc, { mode: buffer.majorMode, blocks });
  return blocks;
}
