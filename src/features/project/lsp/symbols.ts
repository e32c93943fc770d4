import { relative } from "node:path";
import { type Buffer, currentBuffer, ignore, isTextBuffer, type Source } from "keel/core";
import type { Place } from "../peek/index";
import { projectRoot } from "../project/index";
import { documents } from "./state";

export interface CodeSymbol extends Place {
  readonly name: string;
  /** Such as `function` or `class`. */
  readonly kind: string;
  /** The name of what holds it, if anything does. */
  readonly container: string;
}

const navigation = (): typeof import("./navigation") => require("./navigation");

const nameColumn = { name: "Symbol", text: ({ name }: CodeSymbol) => name, width: 3 };
const kindColumn = { name: "Kind", text: ({ kind }: CodeSymbol) => kind, searched: false };

/** A prompt source of what a buffer defines; empty without a language server. `visitPlace` goes to an item. */
export function bufferSymbolSource(buffer: Buffer = currentBuffer()): Source<CodeSymbol> {
  const served = isTextBuffer(buffer) && buffer.hasMode("lsp-mode");
  return {
    name: "Symbols",
    items: async () => (served && (await navigation().documentSymbols(buffer).catch(ignore))) || [],
    columns: [nameColumn, kindColumn, { name: "In", text: ({ container }) => container, width: 3 }],
  };
}

/** A prompt source of the symbols that a project's running language servers know. `visitPlace` goes to an item. */
export function projectSymbolSource(root = projectRoot()): Source<CodeSymbol> {
  return {
    name: "Symbols of the project",
    search: (input) => (input.trim() && documents.size > 0 ? navigation().projectSymbols(root, input.trim()) : []),
    columns: [
      nameColumn,
      kindColumn,
      { name: "File", text: ({ file, line }) => `${relative(root, file)}:${line}`, width: 3 },
    ],
  };
}
