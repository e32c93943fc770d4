// The kill ring. Its newest entry is the system's clipboard.

import type { EditorState, SelectionRange } from "@codemirror/state";
import { holdKeys, ignore, type Region, readClipboard, type TextBuffer, UserError, writeClipboard } from "keel";
import { erase, reach, regionsLike, replaceEach } from "./edits";
import { deselect } from "./motion";
import { insertBlock } from "./rectangle";
import type { Unit } from "./steps";

export interface Kill {
  readonly text: string;
  /** `lines` goes in above the cursor's line, and `block` as a rectangle. */
  readonly shape?: "lines" | "block";
}

const ringSize = 120;
const ring: Kill[] = [];
/** Every transaction makes a new state, so these tell whether anything has happened since. */
let afterKill: EditorState | undefined;
let afterYank: { state: EditorState; index: number; lengths: number[] } | undefined;

function remember(entry: Kill): void {
  if (ring[0]?.text === entry.text) ring.shift();
  if (ring.unshift(entry) > ringSize) ring.pop();
}

export async function addKill(entry: Kill): Promise<void> {
  if (!entry.text) return;
  remember(entry);
  await writeClipboard(entry.text);
}

/** The newest kill, which is the clipboard's text if another program or a page has put that there. */
export async function newestKill(): Promise<Kill | undefined> {
  const copied = await holdKeys(readClipboard().catch(ignore));
  const own = ring[0]?.text;
  if (copied && copied !== own && copied !== own?.toWellFormed()) remember({ text: copied.replace(/\r\n/g, "\n") });
  return ring[0];
}

/** Cuts a stretch at each cursor. A kill right after another joins it. A read-only text is only copied from. */
async function kill(buffer: TextBuffer, stretch: (range: SelectionRange) => Region, shape?: "lines"): Promise<void> {
  const { state } = buffer;
  const regions = state.selection.ranges.map(stretch);
  const cut = regions.map(({ from, to }) => state.sliceDoc(from, to)).join(shape ? "" : "\n");
  const earlier = afterKill === state && regions.length === 1 && !shape ? (ring.shift()?.text ?? "") : "";
  const backwards = regions[0]?.to === state.selection.main.head;
  const copying = addKill({ text: backwards ? cut + earlier : earlier + cut, shape });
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
function put(buffer: TextBuffer, index: number, count: number, lengths?: readonly number[]): void {
  const { text = "", shape } = ring[index] ?? {};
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
  if (!lengths) buffer.mark = buffer.makePoint(selection.main.from);
  replaceEach(buffer, ({ from, to }, at) => ({ from: from - (lengths?.[at] ?? 0), to, insert: pieces[at] }));
  afterYank = { state: buffer.state, index, lengths: pieces.map(({ length }) => length) };
}

export async function yank(buffer: TextBuffer, count: number): Promise<void> {
  if (!(await newestKill())) throw new UserError("The clipboard and the kill ring are empty");
  put(buffer, 0, count);
}

export function followsYank(buffer: TextBuffer): boolean {
  return afterYank?.state === buffer.state;
}

export function yankPop(buffer: TextBuffer, count: number): void {
  const { index = 0, lengths } = afterYank ?? {};
  put(buffer, (((index + count) % ring.length) + ring.length) % ring.length, 1, lengths);
}

export function listKills(): readonly Kill[] {
  return ring;
}

export function yankEntry(buffer: TextBuffer, entry: Kill): void {
  put(buffer, ring.indexOf(entry), 1);
}
