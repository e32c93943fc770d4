import {
  abbreviatePath,
  type Content,
  createTextBuffer,
  defineFace,
  deleteBuffer,
  listBuffers,
  readFileText,
  reportError,
  type TextBuffer,
} from "keel/core";
import { findFileBuffer } from "../../workbench/files/index";
import type { PeekOptions, PeekRow } from "./index";
import { highlight, neighbour } from "./place";
import { previewed, show } from "./session";

const longestText = 1000;

defineFace("peek-row", "text-indent: 6ch hanging");

export function createPeek({ title, directory, mode = "peek-mode", editable = false }: PeekOptions): TextBuffer {
  const earlier = listBuffers().filter((buffer) => buffer.hasMode("peek-mode"));
  const options = { name: title, directory, readOnly: !editable, temporary: true };
  const list = createTextBuffer({ ...options, modes: [mode, "peek-label-mode"] });
  list.setContent({
    text: `${title}  in ${abbreviatePath(list.directory)}`,
    properties: { face: "bold", readOnly: true },
  });
  show(list);
  for (const buffer of earlier) deleteBuffer(buffer).catch(reportError);
  return list;
}

function linesOf(file: string): readonly string[] {
  try {
    return (findFileBuffer(file)?.text ?? readFileText(file)).split(/\r\n?|\n/);
  } catch {
    return [];
  }
}

/** The file of each list's last row. */
const lastFiles = new WeakMap<TextBuffer, string>();

/** The rows of each file side by side, and first those that go on from the list's end. */
function together(rows: readonly PeekRow[], last = ""): PeekRow[] {
  const groups = Map.groupBy(rows, ({ file }) => file);
  return [...new Set([last, ...groups.keys()])].flatMap((file) => groups.get(file) ?? []);
}

function marked(text: string, { matches = [], face }: PeekRow): Content[] {
  if (text.length > longestText) {
    const start = Math.max(0, (matches[0]?.[0] ?? 0) - 40);
    const part = `${start > 0 ? "…" : ""}${text.slice(start, start + 200).toWellFormed()}…`;
    return [{ text: part, properties: { readOnly: true } }];
  }
  const pieces: Content[] = [];
  let at = 0;
  for (const [from, to] of matches) {
    pieces.push(text.slice(at, from), { text: text.slice(from, to), properties: { face: "highlight" } });
    at = to;
  }
  return [...pieces, face ? { text: text.slice(at), properties: { face } } : text.slice(at)];
}

/** A row's label holds the line break before it, so that rows can be neither joined nor typed in front of. */
export async function addToPeek(list: TextBuffer, rows: readonly PeekRow[], grouped = false): Promise<void> {
  const prefix = list.directory.replace(/\/?$/, "/");
  const files = new Map<string, readonly string[]>();
  const lineOf = ({ file, line }: PeekRow): string => {
    if (!files.has(file)) files.set(file, linesOf(file));
    return files.get(file)?.[line - 1]?.trim() ?? "";
  };
  const content: Content[] = [];
  const seams: number[] = [];
  let end = list.length;
  const add = (...pieces: Content[]): void => {
    content.push(...pieces);
    for (const piece of pieces) end += (typeof piece === "string" ? piece : piece.text).length;
  };
  for (const row of grouped ? together(rows, lastFiles.get(list)) : rows) {
    const { file, line } = row;
    const name = (file.startsWith(prefix) ? file.slice(prefix.length) : abbreviatePath(file)).replaceAll("\n", "?");
    if (grouped && file !== lastFiles.get(list)) {
      add({ text: `\n${name}`, properties: { face: "accent bold", readOnly: true } });
      seams.push(end);
      lastFiles.set(list, file);
    }
    const label = grouped ? `\n${String(line).padStart(4)}: ` : `\n${name}:${line}: `;
    const lineFace = grouped ? "peek-row" : "hanging";
    add({ text: label, properties: { face: "muted", lineFace, readOnly: true, place: row } });
    add(...marked(row.text ?? lineOf(row), row));
  }
  const wasEmpty = list.state.doc.lines === 1;
  list.append(content);
  // Text could otherwise be typed between a file's name and the label that follows it.
  for (const seam of seams) list.properties.put(seam - 1, seam + 1, { readOnly: true });
  const first = wasEmpty && neighbour(list, 1, 1);
  if (first) highlight(list, first);
  await previewed();
}
