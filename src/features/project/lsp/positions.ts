import { fileURLToPath } from "node:url";
import type { Text } from "@codemirror/state";
import type * as lsp from "vscode-languageserver-protocol";
import type { LanguageServer } from "./servers";

export function toPosition(text: Text, offset: number, { countsCodePoints }: LanguageServer): lsp.Position {
  const line = text.lineAt(offset);
  const column = offset - line.from;
  return { line: line.number - 1, character: countsCodePoints ? [...line.text.slice(0, column)].length : column };
}

/** A server's column in a line, in UTF-16 code units. */
export function toColumn(line: string, character: number, { countsCodePoints }: LanguageServer): number {
  const wanted = Math.max(0, character);
  return countsCodePoints ? [...line].slice(0, wanted).join("").length : Math.min(wanted, line.length);
}

export function toOffset(text: Text, { line, character }: lsp.Position, server: LanguageServer): number {
  if (line >= text.lines) return text.length;
  const found = text.line(Math.max(0, line) + 1);
  return found.from + toColumn(found.text, character, server);
}

/** Servers differ in which characters they escape, so files are compared by path. */
export function pathOf(uri: string): string | undefined {
  return uri.startsWith("file:") ? fileURLToPath(uri) : undefined;
}
