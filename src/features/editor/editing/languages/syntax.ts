// Syntax in Bun. A buffer keeps no tree, which would make every edit cost more in a longer text: a command parses the
// stretch that it needs.

import { ensureSyntaxTree, indentUnit, type Language as Parser } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import type { Region, TextBuffer } from "keel/core";
import { grammarOf, type Language, languageOf } from "./define";
import { loadLanguage } from "./grammar";

/** How much text before the stretch is parsed for context. */
const context = 12_000;

const parsers = new WeakMap<Language, Parser | undefined>();

export async function prepare(buffer: TextBuffer): Promise<void> {
  const language = languageOf(buffer);
  if (language && !parsers.has(language)) parsers.set(language, await loadLanguage(grammarOf(language, String)));
}

export function parserOf(buffer: TextBuffer): Parser | undefined {
  const language = languageOf(buffer);
  return language && parsers.get(language);
}

export function stepOf(buffer: TextBuffer): string {
  return buffer.setting("indentWithTabs") ? "\t" : " ".repeat(buffer.setting("indentWidth"));
}

/** The start of a line well before `position`; if possible, one at the margin, where a parser can begin. */
function startBefore({ state: { doc } }: TextBuffer, position: number): number {
  if (position <= context) return 0;
  const from = Math.max(0, position - 4 * context);
  const text = doc.sliceString(from, doc.lineAt(position).from);
  const margins = Array.from(text.matchAll(/\n(?=[\p{L}(@<[])/gu), ({ index }) => from + index + 1);
  const near = margins.find((start) => start >= position - context) ?? margins.at(-1);
  return near ?? Math.max(from, doc.lineAt(position - context).from);
}

/** A parsed state of the text around a region, and where in the buffer it starts. */
export function parseAround(
  buffer: TextBuffer,
  { from, to }: Region,
  extra: Extension = [],
): { state: EditorState; offset: number } {
  const offset = startBefore(buffer, from);
  const parser = parserOf(buffer);
  const state = EditorState.create({
    doc: buffer.state.doc.slice(offset, Math.min(buffer.length, to + 2000)),
    extensions: [
      parser ?? [],
      EditorState.lineSeparator.of("\n"),
      EditorState.allowMultipleSelections.of(true),
      EditorState.tabSize.of(buffer.setting("tabWidth")),
      indentUnit.of(stepOf(buffer)),
      extra,
    ],
  });
  if (parser) ensureSyntaxTree(state, state.doc.length, 5000);
  // The finished tree shows only in the next state.
  return { state: state.update({}).state, offset };
}
