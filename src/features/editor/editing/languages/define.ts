import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import {
  configure,
  defineMode,
  defineViewModule,
  type KeyTable,
  type Mode,
  Registry,
  type SettingValues,
  shellModuleUrl,
  type TextBuffer,
} from "keel/core";
import type { Grammar } from "./protocol";

export interface Language {
  /** The major mode's name, such as `python-mode`. */
  readonly name: string;
  /** What the status buffer shows. */
  readonly title: string;
  /** Endings of file names without the dot, separated by spaces. */
  readonly extensions?: string;
  /** Matches the whole names of other files of the language. */
  readonly files?: RegExp;
  /** Matches the program on a `#!` line. */
  readonly interpreter?: RegExp;
  /**
   * Gives colours and indentation: a name from @codemirror/language-data; a module whose default export is a CodeMirror
   * language; or, for colours alone, patterns with the names of their tokens.
   */
  readonly grammar?: string | URL | readonly (readonly [pattern: RegExp, token: string])[];
  readonly comment?: { readonly line?: string; readonly block?: readonly [open: string, close: string] };
  /** Matches a line after which the next is indented further, where the grammar does not say. */
  readonly opensBlock?: RegExp;
  /** Matches the start of a line, without its indentation, that goes back to where its block was opened. */
  readonly closesBlock?: RegExp;
  /** Indent by Keel's own rules for this language or one like it, and not by the grammar. */
  readonly layout?:
    | "c"
    | "cpp"
    | "css"
    | "go"
    | "java"
    | "jsx"
    | "lua"
    | "nim"
    | "nix"
    | "perl"
    | "php"
    | "python"
    | "ruby"
    | "rust"
    | "shell"
    | "swift"
    | "terraform"
    | "typescript"
    | "vue"
    | "zig";
  /** Matches, from its start, the marker of an item in a list that Return carries on. */
  readonly lists?: RegExp;
  /** The quotes that are typed in pairs; by default `"`, if it has comments. With none, brackets are not paired. */
  readonly quotes?: string;
  /** Matches the first line of a top-level definition; by default, any that starts at the margin. */
  readonly definition?: RegExp;
  /** Symbols are as in Lisp, and the mode inherits from `lisp-family-mode`. */
  readonly lisp?: boolean;
  /** The mode whose keys, methods and settings it inherits; by default `language-mode`. */
  readonly parent?: string;
  readonly keys?: KeyTable;
  readonly settings?: SettingValues;
}

/** Past this length, only the text in sight is parsed for colours. */
const largeText = 400_000;

const languages = new Registry<Language>("language");
const colours = defineViewModule<Grammar & { large: boolean }>(new URL("./colours.client.ts", import.meta.url));

/** `locate` turns a module's path into what the side that loads the grammar can import. */
export function grammarOf({ grammar }: Language, locate: (path: string) => string): Grammar {
  if (grammar instanceof URL) return { module: locate(fileURLToPath(grammar)) };
  if (typeof grammar === "string") return { name: grammar };
  return { rules: grammar?.map(([{ source, flags }, token]) => [source, flags, token] as const) };
}

/** Defines the major mode of a language. For a file that several claim, the latest defined wins. */
export function defineLanguage(language: Language): Mode {
  const { name, title, parent = language.lisp ? "lisp-family-mode" : "language-mode", keys, settings } = language;
  languages.add(language);
  if (settings) configure(name, settings);
  return defineMode<TextBuffer>({
    name,
    doc: `Edit this buffer as ${title}.`,
    kind: "text-buffer",
    major: true,
    label: title,
    parent,
    keys,
    enable: (buffer) => {
      const grammar = grammarOf(language, shellModuleUrl);
      return language.grammar && colours.enable(buffer, () => ({ ...grammar, large: buffer.length > largeText }));
    },
  });
}

/** The language of a buffer's major mode. */
export function languageOf(buffer: TextBuffer): Language | undefined {
  return buffer.modeLineage.map(({ name }) => languages.find(name)).find(Boolean);
}

/** The language that a file's name tells. */
export function languageOfName(path: string): Language | undefined {
  const base = basename(path);
  return languages
    .list()
    .findLast(
      ({ files, extensions }) =>
        files?.test(base) || extensions?.split(" ").some((ending) => base.toLowerCase().endsWith(`.${ending}`)),
    );
}

/** The quotes that pair in a buffer. A text that is not code has none. */
export function quotesOf(buffer: TextBuffer): string {
  const { comment, quotes = comment ? '"' : "" } = languageOf(buffer) ?? {};
  return quotes;
}

export function detectLanguage({ file, name, state }: TextBuffer): Language | undefined {
  const [, program] = /^#!\s*(?:\S*\/env\s+(?:-\S+\s+)*|\S*\/)([^\s/]+)/.exec(state.sliceDoc(0, 200)) ?? [];
  return (
    languageOfName(file ?? name) ??
    languages.list().findLast(({ interpreter }) => program && interpreter?.test(program))
  );
}
