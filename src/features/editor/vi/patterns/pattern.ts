// Compiled patterns, and their matches in a line.

import type { Text } from "@codemirror/state";
import { errorMessage, UserError } from "keel/core";
import { after, startOf } from "../document/characters";
import { compare, ordered, type Pos } from "../document/lines";
import type { Editor } from "../editor";
import { memory, type Query } from "../memory";
import { markOf } from "../motions/marks";
import { blockColumns } from "../selection";
import { collection, type Translation, translate } from "./translate";

export interface Match {
  readonly start: Pos;
  /** After a line break that it took in, this can be the line after the last. */
  readonly end: Pos;
  /** The matched text, and then that of each group. */
  readonly groups: readonly (string | undefined)[];
  readonly named?: Readonly<Record<string, string | undefined>>;
}

/** Splits text at the first `delimiter` that is part of no escape and no collection. */
export function splitPattern(text: string, delimiter: string): [pattern: string, rest: string | undefined] {
  let pattern = "";
  for (let at = 0; at < text.length; ) {
    if (text[at] === delimiter) return [pattern, text.slice(at + 1)];
    collection.lastIndex = at + 1;
    const set = text[at] === "[" && !pattern.includes("\\V") ? collection.exec(text)?.[0] : undefined;
    const part = text.slice(at, at + (text[at] === "\\" ? 2 : 1 + (set?.length ?? 0)));
    pattern += part === "\\?" && delimiter === "?" ? "?" : part;
    at += part.length;
  }
  return [pattern, undefined];
}

function fromJavaScript(source: string): Translation {
  return { source, reach: /\\[nsWD]|\[\^/.test(source) ? Infinity : 0, places: [] };
}

function build(source: string, flags: string, lenient: boolean): RegExp {
  try {
    return new RegExp(source, flags);
  } catch (error) {
    // The `u` flag refuses needless escapes and a lone bracket.
    if (lenient) return build(source, flags.replace("u", ""), false);
    throw new UserError(errorMessage(error));
  }
}

function isSelected(ed: Editor, pos: Pos): boolean {
  const [anchor, head] = [ed.marks.named.get("anchor"), ed.marks.named.get("head")];
  if (!anchor || !head) return false;
  const [start, end] = ordered(anchor, head);
  const shape = ed.lastVisual?.shape;
  if (shape === "char") return compare(start, pos) <= 0 && compare(pos, end) <= 0;
  if (pos.line < start.line || pos.line > end.line) return false;
  if (shape === "line") return true;
  const [left, right] = blockColumns(ed, start, end);
  return ed.column(pos) >= left && (ed.column(pos) <= right || ed.lastVisual?.goal === Infinity);
}

function holds(ed: Editor, place: string, pos: Pos): boolean {
  if (place === "V") return isSelected(ed, pos);
  if (place === "#") return compare(pos, ed.cursor) === 0;
  if (place === "^" || place === "$") return place === "^" ? pos.line === 1 : pos.line >= ed.lines.count;
  const [, side, what = "", unit] = /([<>]?)(\d+|\.|')(.)/.exec(place) ?? [];
  const measure = (at: Pos): number => (unit === "l" ? at.line : unit === "c" ? at.col + 1 : ed.column(at) + 1);
  const difference =
    what === "'"
      ? compare(pos, markOf(ed, unit ?? ""))
      : measure(pos) - (what === "." ? measure(ed.cursor) : Number(what));
  return Math.sign(difference) === (side === "<" ? -1 : side === ">" ? 1 : 0);
}

/** Under `:global`, a long text cannot be copied whole after each edit, so a match spans no more lines than this. */
const [globalLines, globalReach] = [2000, 200];

export class Pattern {
  readonly regex: RegExp;
  readonly reach: number;
  readonly #places: readonly string[];
  /** For a pattern that may span any number of lines: the text, and the first match from some place on. */
  #whole: { doc: Text; text: string; from: number; found: RegExpExecArray | null } | undefined;

  constructor(
    private readonly ed: Editor,
    readonly query: Query,
    ignoreCase?: boolean,
  ) {
    const { pcre, ignorecase, smartcase, magic, wordSigns } = ed.options;
    const { replacement } = memory;
    const made = pcre ? fromJavaScript(query.source) : translate(query.source, { magic, wordSigns, replacement });
    const capital = /\p{Lu}/u.test(query.source.replace(/\\[_%]?./g, ""));
    const usual = (ignorecase || pcre) && !(capital && (smartcase || pcre) && !query.exactCase);
    const folds = made.ignoreCase ?? ignoreCase ?? usual;
    const indices = /\(\?<(z[se]|at)\d/.test(made.source);
    this.regex = build(made.source, `gu${folds ? "i" : ""}${indices ? "d" : ""}${pcre ? "m" : ""}`, pcre);
    this.reach = made.reach;
    this.#places = made.places;
  }

  /** The same for views, which colour whole matches: what `\zs` and `\ze` leave out is only looked at. */
  get shown(): RegExp {
    const { source, flags } = this.regex;
    const trimmed = source.replace(/^(.*)\(\?<zs\d+>\)/, "(?<=$1)").replace(/\(\?<ze\d+>\)(.*)$/, "(?=$1)");
    try {
      return new RegExp(trimmed, flags);
    } catch {
      return this.regex;
    }
  }

  /** The first match that is tried from a line, at or after a column. */
  match(line: number, col = 0): Match | undefined {
    const { lines } = this.ed;
    const text = lines.get(line);
    for (let from = col; from <= text.length; ) {
      const { found, base } = this.#exec(line, from);
      if (!found || found.index - base > text.length) return undefined;
      const place = (index: number): Pos => {
        if (index - base <= text.length) return { line, col: Math.max(0, index - base) };
        const offset = lines.offset({ line, col: 0 }) + index - base;
        return offset > lines.offset(lines.endOf(lines.count)) ? { line: lines.count + 1, col: 0 } : lines.at(offset);
      };
      const marked = (prefix: string): number | undefined =>
        Object.entries(found.indices?.groups ?? {}).findLast(([name, at]) => at && name.startsWith(prefix))?.[1]?.[0];
      const fits = this.#places.every((test, index) => {
        const at = marked(`at${index}`);
        return at === undefined || holds(this.ed, test, place(at));
      });
      // A combining mark belongs to the character before it, and no match parts the two.
      const parts = [found.index, found.index + found[0].length].some((at) => startOf(found.input, at) < at && at > 0);
      if (fits && !parts) {
        const start = marked("zs") ?? found.index;
        const end = Math.max(start, marked("ze") ?? found.index + found[0].length);
        const own = this.ed.options.pcre
          ? found.slice(1)
          : [..."123456789"].map((digit) => found.groups?.[`g${digit}`]);
        const groups = [found.input.slice(start, end), ...own];
        return { start: place(start), end: place(end), groups, named: found.groups };
      }
      from = Math.max(after(text, found.index - base), found.index - base + 1);
    }
    return undefined;
  }

  /** The matches from a line, each looked for after the one before. */
  *matches(line: number): Generator<Match> {
    const text = this.ed.lines.get(line);
    for (let match = this.match(line); match; ) {
      yield match;
      const { start, end } = match;
      const from = end.col > start.col ? end.col : after(text, end.col);
      match = end.line > line || from >= text.length ? undefined : this.match(line, from);
    }
  }

  /** `base` is where the line starts in the text that was searched. */
  #exec(line: number, col: number): { found: RegExpExecArray | null; base: number } {
    const { lines } = this.ed;
    const run = (text: string, from: number): RegExpExecArray | null => {
      this.regex.lastIndex = from;
      return this.regex.exec(text);
    };
    if (this.reach === 0) return { found: run(lines.get(line), col), base: 0 };
    const reach = this.ed.marks.queue && lines.count > globalLines ? Math.min(this.reach, globalReach) : this.reach;
    if (reach < Infinity) {
      const text = lines.slice({ line, col: 0 }, lines.endOf(Math.min(line + reach, lines.count)));
      return { found: run(`${text}\n`, col), base: 0 };
    }
    const base = lines.offset({ line, col: 0 });
    if (this.#whole?.doc !== lines.doc) {
      const text = `${lines.slice({ line: 1, col: 0 }, lines.endOf(lines.count))}\n`;
      this.#whole = { doc: lines.doc, text, from: Infinity, found: null };
    }
    const whole = this.#whole;
    const from = base + col;
    if (from < whole.from || (whole.found && whole.found.index < from)) {
      Object.assign(whole, { from, found: run(whole.text, from) });
    }
    return { found: whole.found, base };
  }
}

/** A pattern as the user wrote it, which becomes the last one. An empty one is the last one. */
export function usePattern(ed: Editor, source: string, ignoreCase?: boolean): Pattern {
  const query = source ? { source } : memory.query;
  if (!query) throw new UserError("There is no earlier pattern");
  const pattern = new Pattern(ed, query, ignoreCase);
  memory.query = query;
  return pattern;
}
