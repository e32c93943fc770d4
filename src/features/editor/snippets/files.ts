// Snippet files as VS Code has them: `LANGUAGE.json`, and `*.code-snippets`, whose entries may name languages.

import { readdirSync, statSync } from "node:fs";
import { join, parse as parsePath } from "node:path";
import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { abbreviatePath, configPath, errorMessage, readFileText, type TextBuffer, warn } from "keel/core";
import { languageId } from "../editing/index";
import { type Snippet, snippetOf } from "./registry";

const known = new Map<string, { stamp: string; snippets: Snippet[] }>();

/** VS Code's name for the buffer's language, and those of its modes without `-mode`. */
function languagesOf(buffer: TextBuffer): string[] {
  const names = buffer.modeLineage.flatMap(({ name, major }) => (major ? name.replace(/-mode$/, "") : []));
  return [languageId(buffer), ...names, ...(names.includes("text") ? ["plaintext"] : [])];
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** An entry without a body may be a group of entries. */
function entriesOf(group: Record<string, unknown>): [name: string, entry: unknown][] {
  return Object.entries(group).flatMap(([name, entry]): [string, unknown][] => {
    if (name === "$schema") return [];
    return isObject(entry) && Object.values(entry).every(isObject) ? entriesOf(entry) : [[name, entry]];
  });
}

/** What can be read of a file. Its first fault is reported. */
function read(file: string): Snippet[] {
  const text = readFileText(file);
  const errors: ParseError[] = [];
  const content: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? {};
  const faults = errors.map(({ error, offset }) => {
    const cause = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
    return `line ${text.slice(0, offset).split(/\r\n?|\n/).length}: ${cause.toLowerCase()}`;
  });
  if (!isObject(content)) faults.push("it must hold an object with an entry for each snippet");
  const { name: language, ext } = parsePath(file);
  const snippets = entriesOf(isObject(content) ? content : {}).flatMap(([name, entry]) => {
    const scope = ext === ".json" ? language : isObject(entry) ? String(entry.scope ?? "") : "";
    const wanted: string[] = scope.match(/[^\s,]+/g) ?? [];
    const isFor = (buffer: TextBuffer): boolean =>
      wanted.length === 0 || languagesOf(buffer).some((one) => wanted.includes(one));
    try {
      return snippetOf(entry, name, isFor);
    } catch (error) {
      faults.push(errorMessage(error));
      return [];
    }
  });
  if (faults[0]) warn(`${abbreviatePath(file)}: ${faults[0]}`);
  return snippets;
}

/** A file is read again, and its faults are reported again, only when it has changed. */
function snippetsIn(file: string): Snippet[] {
  const stats = statSync(file, { throwIfNoEntry: false });
  const stamp = `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
  const entry = known.get(file);
  if (entry?.stamp === stamp) return entry.snippets;
  const fresh = { stamp, snippets: [] as Snippet[] };
  known.set(file, fresh);
  try {
    fresh.snippets = read(file);
  } catch (error) {
    warn(errorMessage(error));
  }
  return fresh.snippets;
}

/** The snippets of the files that may have some for a buffer. */
export function fileSnippets(buffer: TextBuffer): Snippet[] {
  const own = languagesOf(buffer).map((language) => `${language}.json`);
  return readdirSync(configPath("snippets"))
    .filter((name) => own.includes(name) || /^[^.].*\.code-snippets$/.test(name))
    .sort()
    .flatMap((name) => snippetsIn(join(configPath("snippets"), name)));
}
