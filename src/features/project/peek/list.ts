import {
  abbreviatePath,
  type Content,
  createTextBuffer,
  deleteBuffer,
  listBuffers,
  readFileText,
  reportError,
  type TextBuffer,
} from "keel/core";
import { findFileBuffer } from "../../workbench/files/index";
import type { PeekOptions, PeekRow } from "./index";
import { highlight, placesIn } from "./place";
import { previewed, show } from "./session";

const longestText = 1000;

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

/** A row's label holds the line break before it, so that rows can be neither joined nor typed in front of. */
export async function addToPeek(list: TextBuffer, rows: readonly PeekRow[]): Promise<void> {
  const prefix = list.directory.replace(/\/?$/, "/");
  const files = new Map<string, readonly string[]>();
  const lineOf = ({ file, line }: PeekRow): string => {
    if (!files.has(file)) files.set(file, linesOf(file));
    return files.get(file)?.[line - 1]?.trim() ?? "";
  };
  const content = rows.flatMap((row): Content[] => {
    const name = row.file.startsWith(prefix) ? row.file.slice(prefix.length) : abbreviatePath(row.file);
    const label = `\n${name.replaceAll("\n", "?")}:${row.line}: `;
    const { text = lineOf(row), matches = [], face } = row;
    const pieces: Content[] = [
      { text: label, properties: { face: "muted", lineFace: "hanging", readOnly: true, place: row } },
    ];
    if (text.length > longestText) {
      const start = Math.max(0, (matches[0]?.[0] ?? 0) - 40);
      const part = `${start > 0 ? "…" : ""}${text.slice(start, start + 200).toWellFormed()}…`;
      return [...pieces, { text: part, properties: { readOnly: true } }];
    }
    let at = 0;
    for (const [from, to] of matches) {
      pieces.push(text.slice(at, from), { text: text.slice(from, to), properties: { face: "highlight" } });
      at = to;
    }
    return [...pieces, face ? { text: text.slice(at), properties: { face } } : text.slice(at)];
  });
  const wasEmpty = list.state.doc.lines === 1;
  list.append(content);
  const [first] = wasEmpty ? placesIn(list, 0, list.state.doc.line(1).to + 1) : [];
  if (first) highlight(list, first);
  await previewed();
}
