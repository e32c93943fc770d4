// Cutting and pasting.

import type { EditorState, SelectionRange } from "@codemirror/state";
import { type Region, type TextBuffer, UserError } from "keel/core";
import { clipboardRing } from "../../workbench/clipboard/index";
import { erase, reach, regionsLike, replaceEach } from "./edits";
import { addKill, asKill, type Kill, lastKill, newestKill } from "./kill-ring";
import { deselect, pushMark } from "./motion";
import { insertBlock } from "./rectangle";
import { compile, find } from "./search/find";
import type { Unit } from "./steps";

/** Every transaction makes a new state, so these tell whether anything has happened since. */
let afterKill: EditorState | undefined;
let afterYank: { state: EditorState; index: number; lengths: number[] } | undefined;

/** Cuts a stretch at each cursor. A kill right after another joins it. A read-only text is only copied from. */
async function kill(buffer: TextBuffer, stretch: (range: SelectionRange) => Region, shape?: "lines"): Promise<void> {
  const { state } = buffer;
  const regions = state.selection.ranges.map(stretch);
  const cut = regions.map(({ from, to }) => state.sliceDoc(from, to)).join(shape ? "" : "\n");
  const earlier = afterKill === state && regions.length === 1 && !shape ? (lastKill()?.text ?? "") : "";
  const backwards = regions[0]?.to === state.selection.main.head;
  const copying = addKill({ text: backwards ? cut + earlier : earlier + cut, shape }, earlier !== "");
  try {
    replaceEach(buffer, (_, index) => regions[index] as Region);
    afterKill = cut || earlier ? buffer.state : undefined;
  } finally {
    await copying;
  }
}

export function killBy(buffer: TextBuffer, unit: Unit, count: number): Promise<void> {
  return kill(buffer, (range) => reach(buffer, range, unit, count));
}

/** Only Emacs users expect the deleting of a word to change the clipboard. */
export async function killWords(buffer: TextBuffer, count: number): Promise<void> {
  if (buffer.keyscheme === "emacs") await killBy(buffer, "word", count);
  else erase(buffer, "word", count);
}

export function killTo(buffer: TextBuffer, character: string, count: number): Promise<void> {
  const pattern = compile(character, "text");
  return kill(buffer, ({ head }) => {
    let end = head;
    for (let left = Math.abs(count); left > 0; left--) {
      const found = find(buffer.state.doc, pattern, end, count > 0);
      if (!found) throw new UserError(`No ${JSON.stringify(character)} ${count > 0 ? "follows" : "precedes"}`);
      end = count > 0 ? found.to : found.from;
    }
    return { from: Math.min(head, end), to: Math.max(head, end) };
  });
}

function lineStart({ state: { doc } }: TextBuffer, number: number): number {
  return number > doc.lines ? doc.length : doc.line(Math.max(1, number)).from;
}

export function killLine(buffer: TextBuffer, count: number | undefined): Promise<void> {
  const { doc } = buffer.state;
  return kill(buffer, ({ head }) => {
    const line = doc.lineAt(head);
    const lines = count ?? (/\S/.test(doc.sliceString(head, line.to)) ? undefined : 1);
    const end = lines === undefined ? line.to : lineStart(buffer, line.number + lines);
    return { from: Math.min(head, end), to: Math.max(head, end) };
  });
}

function wholeLines(buffer: TextBuffer, { from, to }: Region, count = 1): Region {
  const { doc } = buffer.state;
  return { from: doc.lineAt(from).from, to: lineStart(buffer, doc.lineAt(Math.max(from, to - 1)).number + count) };
}

export function killWholeLine(buffer: TextBuffer, count: number): Promise<void> {
  return kill(buffer, (range) => wholeLines(buffer, range, count));
}

export function killRegion(buffer: TextBuffer, region: Region): Promise<void> {
  if (regionsLike(buffer, region).length > 1) return kill(buffer, (range) => range);
  if (buffer.state.selection.ranges.length > 1) deselect(buffer);
  return kill(buffer, () => region);
}

export async function copyRegion(buffer: TextBuffer, region: Region): Promise<void> {
  const texts = regionsLike(buffer, region).map(({ from, to }) => buffer.state.sliceDoc(from, to));
  deselect(buffer, true);
  await addKill({ text: texts.join("\n") });
}

/** Copies or cuts the selection, or with none the whole line. */
export async function copyOrCut(buffer: TextBuffer, cut: boolean): Promise<void> {
  const { state } = buffer;
  const lines = state.selection.ranges.every(({ empty }) => empty);
  const stretch = (range: Region): Region => (lines ? wholeLines(buffer, range) : range);
  const texts = state.selection.ranges.map(stretch).map(({ from, to }) => state.sliceDoc(from, to));
  const text = lines ? texts.map((line) => line.replace(/\n?$/, "\n")).join("") : texts.join("\n");
  await addKill({ text, shape: lines ? "lines" : undefined });
  if (cut && buffer.state === state) replaceEach(buffer, stretch);
}

/** With as many lines as there are cursors, each cursor gets one. `lengths` are those of an insertion to replace. */
function put(buffer: TextBuffer, { text, shape }: Kill, count: number, lengths?: readonly number[]): void {
  const { doc, selection } = buffer.state;
  const lines = text.replace(/\n$/, "").split("\n");
  const pieces = selection.ranges.map((_, at, all) =>
    (all.length > 1 && all.length === lines.length ? (lines[at] ?? "") : text).repeat(count),
  );
  const single = !lengths && selection.ranges.length === 1 && selection.main.empty;
  afterYank = undefined;
  if (shape === "block" && single) return insertBlock(buffer, text.split("\n"));
  if (shape === "lines" && single) {
    const { from } = doc.lineAt(selection.main.head);
    const insert = text.repeat(count);
    return replaceEach(buffer, ({ head }) => ({ from, to: from, insert, cursor: insert.length + head - from }));
  }
  if (!lengths) pushMark(buffer, selection.main.from);
  replaceEach(buffer, ({ from, to }, at) => ({ from: from - (lengths?.[at] ?? 0), to, insert: pieces[at] }));
  const index = clipboardRing.entries.findIndex((entry) => asKill(entry).text === text);
  afterYank = { state: buffer.state, index, lengths: pieces.map(({ length }) => length) };
}

export async function yank(buffer: TextBuffer, count: number): Promise<void> {
  const newest = await newestKill();
  if (!newest) throw new UserError("The clipboard and the kill ring are empty");
  put(buffer, newest, count);
}

export function followsYank(buffer: TextBuffer): boolean {
  return afterYank?.state === buffer.state;
}

export function yankPop(buffer: TextBuffer, count: number): void {
  const { index = 0, lengths } = afterYank ?? {};
  const { entries } = clipboardRing;
  put(buffer, asKill(entries.at((index + count) % entries.length) ?? ""), 1, lengths);
}

export function yankText(buffer: TextBuffer, text: string): void {
  put(buffer, asKill(text), 1);
}
