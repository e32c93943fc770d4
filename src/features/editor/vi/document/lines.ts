// A buffer's text as vi sees it: lines from 1, and no line after the final line break.

import { ChangeSet, Text } from "@codemirror/state";
import { type TextBuffer, UserError } from "keel/core";
import { after, before, charAt, startOf } from "./characters";

/** `col` counts UTF-16 units from 0. */
export interface Pos {
  readonly line: number;
  readonly col: number;
}

export const compare = (a: Pos, b: Pos): number => a.line - b.line || a.col - b.col;
export const ordered = (a: Pos, b: Pos): [Pos, Pos] => (compare(a, b) <= 0 ? [a, b] : [b, a]);

export interface Watcher {
  /** Called before each edit, with its line if it stays within one. */
  editing(line?: number): void;
  edited(at: Pos): void;
  /** `removed` lines from `first` on have given way to `added` ones. */
  shifted(first: number, removed: number, added: number): void;
}

function composed(changes: readonly ChangeSet[], from: number, to: number): ChangeSet {
  const middle = (from + to) >> 1;
  if (middle === from) return changes[from] as ChangeSet;
  return composed(changes, from, middle).compose(composed(changes, middle, to));
}

/** Edits go to a copy and reach the buffer together, so that a command on many lines is one change for it. */
export class Lines {
  doc: Text;
  /** Whether the last line is followed by a line break. A text that was emptied gets it back with its next line. */
  finalBreak = false;
  /** Whether the buffer is being told of these edits. */
  flushing = false;
  /** Whether an empty text is one empty line without a line break, where otherwise it is no line at all. */
  #hasLine = false;
  #pending: ChangeSet[] = [];
  #cached = { doc: Text.empty, number: 0, text: "" };

  constructor(
    readonly buffer: TextBuffer,
    private readonly watcher: Watcher,
  ) {
    this.doc = buffer.state.doc;
    this.reload(false);
  }

  /** Takes the buffer's text. With `keep`, a break at the end of a text that had no final one starts an empty line. */
  reload(keep: boolean): void {
    this.doc = this.buffer.state.doc;
    this.#pending = [];
    this.#hasLine &&= keep;
    const { length } = this.doc;
    if (length > 0) this.finalBreak = this.doc.sliceString(length - 1) === "\n" && (this.finalBreak || !keep);
    else if (!keep) this.finalBreak = false;
  }

  get isEmpty(): boolean {
    return this.doc.length === 0 && !this.#hasLine;
  }

  get count(): number {
    return this.doc.lines - (this.finalBreak && this.doc.length > 0 ? 1 : 0);
  }

  get(number: number): string {
    const { doc } = this;
    if (this.#cached.doc !== doc || this.#cached.number !== number) {
      this.#cached = { doc, number, text: number >= 1 && number <= doc.lines ? doc.line(number).text : "" };
    }
    return this.#cached.text;
  }

  range(first: number, last: number): string[] {
    return this.slice({ line: first, col: 0 }, this.endOf(last)).split("\n");
  }

  slice(from: Pos, to: Pos): string {
    return this.doc.sliceString(this.offset(from), this.offset(to));
  }

  char({ line, col }: Pos): string {
    return charAt(this.get(line), col);
  }

  endOf(line: number): Pos {
    return { line, col: this.get(line).length };
  }

  offset({ line, col }: Pos): number {
    if (line > this.count) return this.doc.line(this.count).to;
    const { from, to } = this.doc.line(Math.max(1, line));
    return Math.min(from + col, to);
  }

  at(offset: number): Pos {
    const { number, from } = this.doc.lineAt(Math.max(0, Math.min(offset, this.doc.length)));
    return number > this.count ? this.endOf(this.count) : { line: number, col: Math.max(0, offset - from) };
  }

  /** The nearest place on a character, or with `pastEnd` also after a line's last. */
  clip(pos: Pos, pastEnd = false): Pos {
    const line = Math.max(1, Math.min(pos.line, this.count));
    const text = this.get(line);
    return { line, col: startOf(text, Math.min(pos.col, text.length - (pastEnd ? 0 : 1))) };
  }

  /** The next place. A line's end is one, unless `skipEnds` is set and the line has characters. */
  next({ line, col }: Pos, skipEnds = false): Pos | undefined {
    const text = this.get(line);
    const end = after(text, col);
    if (col < text.length && (end < text.length || !skipEnds)) return { line, col: end };
    return line < this.count ? { line: line + 1, col: 0 } : undefined;
  }

  previous({ line, col }: Pos, skipEnds = false): Pos | undefined {
    if (col > 0) return { line, col: before(this.get(line), col) };
    return line > 1 ? this.clip(this.endOf(line - 1), !skipEnds) : undefined;
  }

  /** Returns the end of the new text. */
  replace(from: Pos, to: Pos, text: string): Pos {
    this.watcher.editing(from.line === to.line && !text.includes("\n") ? from.line : undefined);
    if (text) this.makeLine();
    this.#hasLine = !this.isEmpty && !this.finalBreak;
    const start = this.offset(from);
    this.#splice(start, this.offset(to), text);
    const end = this.at(start + text.length);
    const [removed, added] = [to.line - from.line, end.line - from.line];
    const kept = from.line + 1 + Math.min(removed, added);
    if (removed !== added) this.watcher.shifted(kept, Math.max(0, removed - added), Math.max(0, added - removed));
    this.watcher.edited(from);
    return end;
  }

  splice(line: number, from: number, to: number, text: string): void {
    this.replace({ line, col: from }, { line, col: to }, text);
  }

  /** Changes only what differs, so that what others attached to the rest of the line stays. */
  set(line: number, text: string): void {
    const old = this.get(line);
    const most = Math.min(old.length, text.length);
    let [head, tail] = [0, 0];
    while (head < most && old[head] === text[head]) head++;
    head = startOf(old, head);
    while (tail < most - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    if (tail > 0 && startOf(old, old.length - tail) !== old.length - tail) tail = 0;
    this.splice(line, head, old.length - tail, text.slice(head, text.length - tail));
  }

  insert(below: number, lines: readonly string[]): void {
    this.watcher.editing();
    this.makeLine();
    const text = lines.join("\n");
    if (below >= this.doc.lines) this.#splice(this.doc.length, this.doc.length, `\n${text}`);
    else this.#splice(this.doc.line(below + 1).from, this.doc.line(below + 1).from, `${text}\n`);
    this.watcher.shifted(below + 1, 0, lines.length);
    this.watcher.edited({ line: below + 1, col: 0 });
  }

  remove(first: number, last: number): void {
    this.watcher.editing();
    this.#hasLine = first > 1 || last < this.count;
    const { from } = this.doc.line(first);
    if (last < this.doc.lines) this.#splice(from, this.doc.line(last + 1).from, "");
    else this.#splice(Math.max(0, from - 1), this.doc.length, "");
    this.watcher.shifted(first, last - first + 1, 0);
    this.watcher.edited({ line: first, col: 0 });
  }

  /** Gives an empty text the line break that ends its first line. */
  makeLine(): void {
    if (this.doc.length === 0 && this.finalBreak) this.#splice(0, 0, "\n");
  }

  checkWritable(): void {
    if (this.buffer.readOnly) throw new UserError(`${this.buffer.name} is read-only`);
  }

  flush(userEvent?: string): void {
    const pending = this.#pending.splice(0);
    if (pending.length === 0) return;
    this.flushing = true;
    try {
      this.buffer.dispatch({ changes: composed(pending, 0, pending.length), userEvent });
    } finally {
      this.flushing = false;
      this.reload(true);
    }
  }

  #splice(from: number, to: number, text: string): void {
    this.checkWritable();
    if (from === to && !text) return;
    const insert = Text.of(text.split("\n"));
    this.#pending.push(ChangeSet.of({ from, to, insert }, this.doc.length));
    this.doc = this.doc.replace(from, to, insert);
    // The buffer may refuse this edit, and the command must then go no further.
    if (this.buffer.properties.guarded) this.flush();
  }
}
