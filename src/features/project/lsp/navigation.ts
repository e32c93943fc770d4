import {
  currentBuffer,
  ignore,
  type Point,
  readFileText,
  run,
  showBuffer,
  type TextBuffer,
  UserError,
} from "keel/core";
import type * as lsp from "vscode-languageserver-protocol";
import { findFileBuffer } from "../../workbench/files/index";
import { openPeek, type PeekRow, type Place, visitPlace } from "../peek/index";
import { projectRoot } from "../project/index";
import { askAll, askFirst, distinct } from "./ask";
import type { Client } from "./client";
import { pathOf, toColumn } from "./positions";
import { allDocuments } from "./state";
import type { CodeSymbol } from "./symbols";
import { attachQuietly } from "./workspace";

type Found = lsp.Location | lsp.LocationLink;

const kinds =
  `file module namespace package class method property field constructor enum interface function variable constant string number boolean array object key null member struct event operator type`.split(
    " ",
  );

const jumps: Point[] = [];

export function rememberPoint(buffer: TextBuffer): void {
  if (jumps.push(buffer.makePoint()) > 100) jumps.shift();
}

export async function jumpBack(): Promise<void> {
  const point = jumps.pop();
  if (!point) throw new UserError("There is no earlier jump");
  const { buffer, line, column } = point;
  if (!buffer.deleted) {
    showBuffer(buffer);
    buffer.point.moveTo(point);
  } else {
    await (buffer.file ? visitPlace({ file: buffer.file, line: line.number, column: column + 1 }) : jumpBack());
  }
}

/** Returns a function that gives the row of a location, and reads each file once. */
function rowMaker({ server }: Client): (found: Found) => PeekRow[] {
  const files = new Map<string, string[]>();
  const linesOf = (file: string): string[] => {
    try {
      return (findFileBuffer(file)?.text ?? readFileText(file)).split(/\r\n?|\n/);
    } catch {
      return [];
    }
  };
  return (found) => {
    const [uri, { start, end }] =
      "uri" in found ? [found.uri, found.range] : [found.targetUri, found.targetSelectionRange];
    const file = pathOf(uri);
    if (!file) return [];
    if (!files.has(file)) files.set(file, linesOf(file));
    const whole = files.get(file)?.[start.line] ?? "";
    const text = whole.trimStart();
    const from = toColumn(whole, start.character, server);
    const to = end.line === start.line ? toColumn(whole, end.character, server) : whole.length;
    const shown = (column: number): number => Math.max(0, column - (whole.length - text.length));
    return [{ file, line: start.line + 1, column: from + 1, text, matches: [[shown(from), shown(to)]] }];
  };
}

export function nameAt({ state, point }: TextBuffer): string {
  const word = state.wordAt(point.position);
  return word ? state.sliceDoc(word.from, word.to) : "";
}

const questions = {
  definition: "Definitions",
  typeDefinition: "Type definitions",
  implementation: "Implementations",
  references: "References",
} as const;

/** Goes to the one answer, or lists several. References are always listed. */
export async function find(buffer: TextBuffer, method: keyof typeof questions): Promise<Place[]> {
  const name = nameAt(buffer);
  if (method === "references" && name && !(buffer.hasMode("lsp-mode") && attachQuietly(buffer, true).length > 0)) {
    await run("project-grep", `\\b${name}\\b`);
    return [];
  }
  const { selection } = buffer.state;
  const context = method === "references" ? { includeDeclaration: true } : undefined;
  const answers = await askAll(buffer, `${method}Provider`, async (document) => {
    const answer = await document.request<Found | Found[]>(method, `${method}Provider`, { ...document.at(), context });
    return [answer ?? []].flat().flatMap(rowMaker(document.client));
  });
  const rows = distinct(answers, ({ file, line, column }) => `${line}:${column}:${file}`);
  // This file first, then the others by name.
  const rank = ({ file }: Place): string => (file === buffer.file ? "" : file);
  if (context)
    rows.sort((a, b) => rank(a).localeCompare(rank(b)) || a.line - b.line || (a.column ?? 0) - (b.column ?? 0));
  const [first] = rows;
  if (!first) throw new UserError(`No ${questions[method].toLowerCase()} found${name && ` for ${name}`}`);
  // Someone who has given up on a slow answer and gone on typing must not be sent elsewhere.
  if (currentBuffer() !== buffer || !buffer.state.selection.eq(selection)) return rows;
  rememberPoint(buffer);
  const options = { title: `${questions[method]} of ${name}`, directory: projectRoot(buffer.file), grouped: true };
  if (rows.length === 1 && method !== "references") await visitPlace(first);
  else await openPeek(options).add(rows);
  return rows;
}

function symbolsOf(
  client: Client,
  list: readonly (lsp.DocumentSymbol | lsp.SymbolInformation)[],
  uri = "",
): CodeSymbol[] {
  const rowOf = rowMaker(client);
  const flatten = (symbol: (typeof list)[number], parent: string): CodeSymbol[] => {
    const flat = "location" in symbol;
    const [row] = rowOf(flat ? symbol.location : { uri, range: symbol.selectionRange });
    const facts = {
      name: symbol.name,
      kind: kinds[symbol.kind - 1] ?? "",
      container: (flat && symbol.containerName) || parent,
    };
    const children = flat ? [] : (symbol.children ?? []).flatMap((child) => flatten(child, symbol.name));
    return row ? [{ ...facts, file: row.file, line: row.line, column: row.column }, ...children] : children;
  };
  return list.flatMap((symbol) => flatten(symbol, ""));
}

export async function documentSymbols(buffer: TextBuffer): Promise<CodeSymbol[]> {
  const symbols = await askFirst(buffer, "documentSymbolProvider", async (document) => {
    const list = await document.request<lsp.DocumentSymbol[]>("documentSymbol", "documentSymbolProvider");
    return list?.length ? symbolsOf(document.client, list, document.uri) : undefined;
  });
  return symbols ?? [];
}

/** Asks all the servers that run for a project. */
export async function projectSymbols(root: string, query: string): Promise<CodeSymbol[]> {
  const here = allDocuments().filter(
    ({ client }) => client.root === root && client.capabilities.workspaceSymbolProvider,
  );
  for (const document of here) document.sync();
  const asking = [...new Set(here.map(({ client }) => client))].map(async (client) => {
    const list = await client.request<lsp.SymbolInformation[]>("workspace/symbol", { query }).catch(ignore);
    return symbolsOf(client, list?.slice(0, 100) ?? []);
  });
  return distinct((await Promise.all(asking)).flat(), ({ name, line, file }) => `${name}:${line}:${file}`);
}
