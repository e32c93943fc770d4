// Syntax colours in a unified diff. The old and the new side of each hunk in sight are parsed apart.

import { type Language, syntaxHighlighting } from "@codemirror/language";
import type { Extension, Range, Text } from "@codemirror/state";
import { Decoration, type DecorationSet, type EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { highlightTree } from "@lezer/highlight";
import { style } from "./colours.client";
import { loadLanguage } from "./grammar";
import type { DiffPart } from "./protocol";

/** How many lines above those in sight are parsed for context. */
const context = 200;
const longestLine = 2000;

interface CodeLine {
  readonly signs: string;
  /** Where the code starts, after the signs. */
  readonly from: number;
  readonly code: string;
}

/** The lines from `first` to `last`, counted from 1, in their hunks. */
function hunksOf(doc: Text, { at }: DiffPart, first: number, last: number): CodeLine[][] {
  const width = (/^@+/.exec(doc.line(at + 1).text)?.[0].length ?? 2) - 1;
  const hunks: CodeLine[][] = [[]];
  for (let number = first; number <= last; number++) {
    const { from, text } = doc.line(number);
    const code = text.length > longestLine || /^\+\+([<|=>])\1{6}/.test(text) ? "" : text.slice(width);
    if (text[0] === "@") hunks.push([]);
    else if (/^[-+ ]/.test(text)) hunks.at(-1)?.push({ signs: text.slice(0, width), from: from + width, code });
  }
  return hunks;
}

/** What opens the comment or long string that a hunk starts inside of. */
function opening(code: string, [open, close] = ["", ""]): string {
  const end = close ? code.indexOf(close) : -1;
  const before = code.slice(0, Math.max(0, end));
  if (end >= 0 && !before.includes(open) && /(^|\s)$/.test(before)) return `${open} `;
  // Quotes that end a line close a string, unless they follow what calls for one.
  const quotes = /^(.*?)("""|''')(.*)$/ms.exec(code);
  return quotes && /^[ \t]*(\n|$)/.test(quotes[3] ?? "") && !/(^|[:=(,])\s*[a-z]?$/.test(quotes[1] ?? "")
    ? (quotes[2] ?? "")
    : "";
}

function colourSide(lines: CodeLine[], old: boolean, { parser }: Language, part: DiffPart): Range<Decoration>[] {
  const side = lines.filter(({ signs }) => (old ? signs.includes("-") || !signs.includes("+") : !signs.includes("-")));
  const isOwn = ({ signs }: CodeLine): boolean => signs.includes("-") === old;
  if (!side.some(isOwn)) return [];
  const code = side.map((line) => line.code).join("\n");
  const prefix = opening(code, part.comment && [...part.comment]);
  const tree = parser.parse(prefix + code);
  const marks: Range<Decoration>[] = [];
  let start = prefix.length;
  for (const line of side) {
    const [shift, end] = [line.from - start, start + line.code.length];
    const put = (from: number, to: number, classes: string): void => {
      if (from < to) marks.push(Decoration.mark({ class: classes }).range(from + shift, to + shift));
    };
    if (isOwn(line)) highlightTree(tree, style, put, start, end);
    start = end + 1;
  }
  return marks;
}

class Colours {
  marks: DecorationSet = Decoration.none;
  /** By grammar. One that is loading, or failed to, is there without a value. */
  readonly #languages = new Map<string, Language | undefined>();
  #destroyed = false;

  constructor(
    private readonly view: EditorView,
    private readonly parts: readonly DiffPart[],
  ) {
    this.#colour();
  }

  update({ docChanged, viewportChanged }: ViewUpdate): void {
    if (docChanged || viewportChanged) this.#colour();
  }

  destroy(): void {
    this.#destroyed = true;
  }

  #languageOf({ grammar }: DiffPart): Language | undefined {
    const key = JSON.stringify(grammar);
    if (this.#languages.has(key)) return this.#languages.get(key);
    this.#languages.set(key, undefined);
    loadLanguage(grammar).then((language) => {
      if (this.#destroyed) return;
      this.#languages.set(key, language);
      this.#colour();
      this.view.update([]);
    }, reportError);
    return undefined;
  }

  #colour(): void {
    const { doc } = this.view.state;
    const [top, bottom] = [doc.lineAt(this.view.viewport.from).number, doc.lineAt(this.view.viewport.to).number];
    const marks = this.parts
      .filter(({ at, end }) => at < bottom && end >= top)
      .flatMap((part) => {
        const language = this.#languageOf(part);
        if (!language) return [];
        const hunks = hunksOf(doc, part, Math.max(part.at + 1, top - context), Math.min(part.end, bottom));
        return hunks.flatMap((lines) => [true, false].flatMap((old) => colourSide(lines, old, language, part)));
      });
    this.marks = Decoration.set(marks, true);
  }
}

export default function diffColours({ parts }: { parts: DiffPart[] }): Extension {
  const plugin = ViewPlugin.define((view) => new Colours(view, parts), { decorations: ({ marks }) => marks });
  return [syntaxHighlighting(style), plugin];
}
