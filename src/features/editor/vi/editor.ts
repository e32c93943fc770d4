// vi's state in one buffer.

import type { EditorSelection, Text } from "@codemirror/state";
import type { TextBuffer } from "keel/core";
import { after, atColumn, columnOf, indentLength } from "./document/characters";
import { compare, Lines, type Pos } from "./document/lines";
import { Marks } from "./document/marks";
import type { Change, Shape, Stroke } from "./memory";
import { type Options, optionsOf } from "./options";

/** A command that cannot be done, where Vim beeps. It ends a macro, and says nothing. */
export class Failure extends Error {}

export function fail(): never {
  throw new Failure("The command cannot be done here");
}

export async function unlessFailed(work: Promise<unknown>): Promise<void> {
  try {
    await work;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
  }
}

/** A command as it was typed. */
export interface Call {
  readonly name: string;
  /** 1 if none was given. */
  readonly count: number;
  readonly given?: number;
  readonly register?: string;
  /** The operator that waits for this motion. */
  readonly operator?: string;
}

export interface Insertion {
  start: Pos;
  strokes: Stroke[];
  typedAt?: number;
  count: number;
  /** Whether each repetition gets a line of its own. */
  opensLine?: boolean;
  /** While typing overwrites: what each typed character took the place of. */
  replaced?: string[];
  /** Whether the line has only the indentation that it was given, which goes if nothing follows. */
  indented?: boolean;
  /** How much text Keel has put after the cursor, such as closing brackets. */
  ahead: number;
  /** The record for the dot. After a move of the cursor there is none until something is typed. */
  change?: Change;
  /** Carries the typed text to the other lines of a block. */
  finish?: () => void;
  /** Whether the text was empty, and got its line break only to be typed in. */
  wasEmpty?: boolean;
  /** Whether the cursor was put after the final line break, which then counts as a line until the typing ends. */
  pastBreak?: boolean;
}

/** What undo and redo put back. */
export interface Step {
  readonly cursor: Pos;
  marks: Map<string, Pos>;
  /** Whether the cursor had nothing to do with the place of the change. */
  apart?: boolean;
  /** Whether it is in the list of changes yet. */
  listed?: boolean;
}

/** The parts of vi that call each other. */
export interface Driver {
  /** Runs keys as `:normal` does. */
  normal(ed: Editor, keys: readonly string[], remap: boolean): Promise<void>;
  ex(ed: Editor, line: string): Promise<void>;
}

export class Editor {
  readonly marks = new Marks();
  readonly lines: Lines;
  /** Whether the text was empty at first, and has not been saved with any since. */
  isNew: boolean;
  options: Options;
  cursor: Pos = { line: 1, col: 0 };
  /** The screen column that vertical motions keep to. Without one, it is the cursor's. */
  goal: number | undefined;
  visual: { shape: Shape; anchor: Pos } | undefined;
  lastVisual: { shape: Shape; goal: number | undefined } | undefined;
  insertion: Insertion | undefined;
  /** Set while `C-o` has left the typing state for one command. */
  resume: { replacing: boolean; endOf?: number } | undefined;

  /** Keys that come before the user's. */
  typeahead: string[] = [];
  /** How many of them no mapping applies to. */
  unmapped = 0;
  /** Whether no keys follow the typeahead, as in `:normal`. */
  scripted = false;
  inMacro = false;
  /** The keys of the running command, without its counts and register. */
  keys: string[] = [];
  /** All that has been read since Keel called, for the other cursors. */
  heard: string[] = [];

  /** What the dot is doing again. */
  repeated: Change | undefined;
  /** What `:print` has gathered for `:global`, and whether `:substitute` has changed anything for it. */
  printed: string[] = [];
  substituted = false;

  /** Whether the buffer has a selection or cursors that are not vi's. They stay until vi's own cursor moves. */
  spread = false;
  /** The selection that the buffer was last given. Any other is the work of the mouse or of Keel. */
  shown: EditorSelection | undefined;
  /** Whether what happens to the buffer is at vi's own request. */
  busy = false;
  endGroup: (() => void) | undefined;
  step: Step | undefined;
  /** By the depth of the undo history after them. */
  readonly steps = new Map<number, Step & { length: number }>();
  /** The text when the step began. */
  begun: Text | undefined;
  /** Commands that turned out to change nothing. In Vim each is a step of undo all the same. */
  idle: { depth: number; cursor: Pos; undone: boolean }[] = [];
  /** What `U` restores. */
  savedLine: { at: Pos; text: string } | undefined;

  constructor(
    readonly buffer: TextBuffer,
    readonly driver: Driver,
  ) {
    this.options = optionsOf(buffer);
    this.isNew = buffer.length === 0;
    this.lines = new Lines(buffer, {
      editing: (line) => this.editing(line),
      edited: (at) => this.edited(at),
      shifted: (first, removed, added) => {
        if (this.savedLine && this.savedLine.at.line >= first) this.savedLine = undefined;
        this.marks.shift(first, removed, added);
      },
    });
  }

  /** Notes what undo and `U` go back to. */
  editing(line?: number): void {
    const { cursor } = this;
    this.step ??= { cursor, marks: new Map(this.marks.named) };
    if (line === undefined) this.savedLine = undefined;
    else if (this.savedLine?.at.line !== line) {
      this.savedLine = { at: { line, col: cursor.line === line ? cursor.col : 0 }, text: this.lines.get(line) };
    }
  }

  /** A step of undo has one place in the list of changes, which it shares with a near one before it. */
  edited(at: Pos): void {
    const { changes, named } = this.marks;
    const last = changes.places.at(-1);
    changes.add(at, this.step?.listed || (last?.line === at.line && Math.abs(last.col - at.col) < 79));
    named.set(".", at);
    if (this.step) this.step.listed = true;
  }

  editedApart(): void {
    if (this.step) this.step.apart = true;
  }

  /** The cursor's line. */
  get text(): string {
    return this.lines.get(this.cursor.line);
  }

  /** Whether the cursor may stand after a line's last character. */
  get pastEnd(): boolean {
    return !!(this.visual || this.insertion || this.resume);
  }

  moveTo(pos: Pos): void {
    this.cursor = pos;
    this.goal = undefined;
  }

  column({ line, col }: Pos): number {
    return columnOf(this.lines.get(line), col, this.options.tabstop);
  }

  /** The last screen column of the character at a place. */
  lastColumn(pos: Pos): number {
    return Math.max(this.column(pos), this.column({ ...pos, col: after(this.lines.get(pos.line), pos.col) }) - 1);
  }

  /** Vim draws the cursor at the far end of a tab. */
  get wantedColumn(): number {
    const { cursor, visual } = this;
    const atStart = this.insertion || this.options.list || (visual && compare(cursor, visual.anchor) <= 0);
    return this.goal ?? (this.text[cursor.col] === "\t" && !atStart ? this.lastColumn(cursor) : this.column(cursor));
  }

  atColumn(line: number, column: number, pastEnd = this.pastEnd): Pos {
    return this.lines.clip({ line, col: atColumn(this.lines.get(line), column, this.options.tabstop).index }, pastEnd);
  }

  firstNonBlank(line: number): Pos {
    const within = Math.max(1, Math.min(line, this.lines.count));
    return this.lines.clip({ line: within, col: indentLength(this.lines.get(within)) });
  }

  /** Goes to a line in the way that `startofline` says. */
  moveToLine(line: number): void {
    if (this.options.startofline) return this.moveTo(this.firstNonBlank(line));
    this.goal = this.wantedColumn;
    this.cursor = this.atColumn(Math.max(1, Math.min(line, this.lines.count)), this.goal);
  }

  indentOf(line: number): number {
    return this.column({ line, col: indentLength(this.lines.get(line)) });
  }
}
