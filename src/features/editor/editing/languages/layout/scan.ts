// Reads a buffer down to a line. What it learned is kept until the text above changes, so a key reads a few lines.

import { countColumn, type Text } from "@codemirror/state";
import type { TextBuffer } from "keel/core";
import { languageOf } from "../define";
import { layouts, plainRules } from "./languages";
import { type Prose, placeProse } from "./prose";
import type { CodeLine, Rules } from "./rules";
import { isProse, type Lexing, lex, type Nest, passBreak, startLexing } from "./tokens";

/** A longer line is data, not code to lay out. */
export const longestLine = 5000;
/** In a longer text, reading starts at a line at the margin about so far up. */
const farthest = 100_000;
const linesPerStop = 50;

interface Known extends Prose {
  lexing: Lexing;
  state: unknown;
  /** Whether the last block comment of several lines had a star on its second. */
  starred?: boolean;
}

/** What is known at the start of a line. */
export class Scan {
  constructor(
    readonly rules: Rules,
    readonly step: number,
    private readonly tabWidth: number,
    private readonly known: Known = {
      lexing: startLexing(rules.lexicon),
      state: rules.start(),
      above: { text: "", indent: 0 },
      opened: { text: "", indent: 0, column: 0 },
    },
  ) {}

  copy(): Scan {
    return new Scan(this.rules, this.step, this.tabWidth, structuredClone(this.known));
  }

  /** The string or comment that is open after `start`, the start of the line. */
  proseAfter(start: string): Nest | undefined {
    const lexing = this.#lexing();
    lex(this.rules.lexicon, lexing, start);
    return isProse(lexing.nests.at(-1)) ? lexing.nests.at(-1) : undefined;
  }

  /** Where indentation is meaning, and a statement comes next: the levels at which it would end blocks, or none. */
  get levels(): readonly number[] | undefined {
    return isProse(this.known.lexing.nests.at(-1)) ? undefined : this.rules.levels?.(this.known.state);
  }

  /** Whether the lines of a plain block comment start with stars in this text. */
  get isStarred(): boolean {
    return this.known.starred ?? !this.rules.lexicon.starless;
  }

  /** Moves on past a line. */
  read(given: string): void {
    const { known } = this;
    // A text with mixed line ends keeps its carriage returns.
    const text = given.endsWith("\r") ? given.slice(0, -1) : given;
    if (text.length > longestLine) return;
    const before = known.lexing.nests.at(-1);
    const line = this.#line(text, known.lexing);
    passBreak(known.lexing, text);
    this.rules.read(known.state, line);
    const nest = known.lexing.nests.at(-1);
    const { indent } = line;
    const isSecond = before?.kind === "comment" && known.above.text === known.opened.text && /\S/.test(text);
    if (isSecond && !known.opened.text.includes("/**")) known.starred = /^\s*\*/.test(text);
    known.afterBlank = !/\S/.test(text);
    if (!known.afterBlank) known.above = { text, indent };
    if (isProse(nest) && nest !== before) {
      known.opened = { text, indent, column: nest?.kind === "comment" ? line.column(nest.at) : indent };
    }
  }

  /** Where a line with this text goes. */
  place(text: string, below?: string): number {
    const line = this.#line(text, this.#lexing());
    if (line.inside) return placeProse(this.known.lexing.nests.at(-1), this.known, line);
    const next = below === undefined || below.length > longestLine ? undefined : this.#line(below, this.#lexing());
    return Math.max(0, this.rules.place(this.known.state, line, next));
  }

  #lexing(): Lexing {
    const { nests, afterValue } = this.known.lexing;
    return { nests: [...nests], afterValue, heredocs: [] };
  }

  #line(text: string, lexing: Lexing): CodeLine {
    const inside = isProse(lexing.nests.at(-1));
    const column = (at: number): number => countColumn(text, this.tabWidth, at);
    const indent = column(text.length - text.trimStart().length);
    return { text, indent, inside, step: this.step, column, tokens: lex(this.rules.lexicon, lexing, text) };
  }
}

export const stepWidth = (buffer: TextBuffer): number =>
  buffer.setting(buffer.setting("indentWithTabs") ? "tabWidth" : "indentWidth");

export const sectionTags = /^<(\/?(?:script|style))\b(?:"[^"]*"|[^<>"])*>[ \t]*\n/gm;

/** The rules at a position, and where their text starts. In Vue, scripts and styles have their own. PHP among HTML has none. */
export function layoutAt(buffer: TextBuffer, position: number): { rules: Rules; from: number } | undefined {
  const { layout } = languageOf(buffer) ?? {};
  if (layout !== "vue" && layout !== "php") return layout && { rules: layouts[layout], from: 0 };
  const { doc } = buffer.state;
  const line = doc.lineAt(position);
  const start = Math.max(0, line.from - farthest);
  if (layout === "php") {
    const isCode = doc.sliceString(0, 5) === "<?php" && !doc.sliceString(start, position).includes("?>");
    return isCode ? { rules: layouts.php, from: 0 } : undefined;
  }
  const tag = [...doc.sliceString(start, line.from).matchAll(sectionTags)].at(-1);
  const rules = layouts[tag?.[1] === "style" ? "css" : tag?.[1] === "script" ? "typescript" : layout];
  return { rules, from: tag ? start + tag.index + tag[0].length : 0 };
}

interface Memory {
  readonly rules: Rules;
  readonly key: string;
  revision: TextBuffer["revision"];
  /** Each is at the start of a line, in the order of the text. */
  stops: { readonly at: number; readonly scan: Scan }[];
}

const memories = new WeakMap<TextBuffer, Memory>();

function recall(buffer: TextBuffer, rules: Rules, key: string): Memory {
  const kept = memories.get(buffer);
  const memory =
    kept?.rules === rules && kept.key === key ? kept : { rules, key, revision: buffer.revision, stops: [] };
  memories.set(buffer, memory);
  let changed = Number.POSITIVE_INFINITY;
  for (let { next } = memory.revision; next; { next } = next.revision) {
    next.changes.iterChangedRanges((from) => {
      changed = Math.min(changed, from);
    });
  }
  memory.revision = buffer.revision;
  memory.stops.length = memory.stops.findLastIndex(({ at }) => at <= changed) + 1;
  return memory;
}

function marginBefore(doc: Text, position: number): number {
  const from = position - farthest / 4;
  const margin = doc.sliceString(from, position).search(/(?<=\n\n)[\p{L}@(]/u);
  return margin < 0 ? Math.min(doc.lineAt(from).to + 1, position) : from + margin;
}

/** What is known at the start of the line at a position. It must be copied before it reads on. */
export function scanTo(buffer: TextBuffer, position: number): Scan | undefined {
  const language = languageOf(buffer);
  if (!language) return undefined;
  const { doc } = buffer.state;
  const { rules, from } = layoutAt(buffer, position) ?? { rules: plainRules(language), from: 0 };
  const [step, tabWidth] = [stepWidth(buffer), buffer.setting("tabWidth")];
  const memory = recall(buffer, rules, `${from} ${step} ${tabWidth}`);
  const target = doc.lineAt(position);
  let index = memory.stops.findLastIndex(({ at }) => at <= target.from);
  let stop = memory.stops[index];
  if (!stop || target.from - stop.at > farthest) {
    const at = target.from - from > farthest ? marginBefore(doc, target.from) : from;
    stop = { at, scan: new Scan(rules, step, tabWidth) };
    [memory.stops, index] = [[stop], 0];
  }
  if (stop.at === target.from) return stop.scan;
  memory.stops.length = index + 1;
  const scan = stop.scan.copy();
  let [at, count] = [stop.at, 0];
  for (const text of doc.iterLines(doc.lineAt(at).number, target.number)) {
    if (++count % linesPerStop === 0) memory.stops.push({ at, scan: scan.copy() });
    scan.read(text);
    at += text.length + 1;
  }
  memory.stops.push({ at, scan });
  return scan;
}
