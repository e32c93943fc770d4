// What the panel shows for each of the built-in kinds.

import { statSync } from "node:fs";
import {
  argInfo,
  type Buffer,
  type Content,
  currentBuffer,
  decodeText,
  ignore,
  isTextBuffer,
  isWebBuffer,
  keysByCommand,
  type Method,
  readFileStart,
  valueWithin,
} from "keel/core";
import type { Repository } from "../../vcs/legit/index";
import { findFileBuffer } from "../../workbench/files/index";
import type { EverythingPreview } from "./kinds";
import { recalledText } from "./recall/index";

const shownLines = 60;
const linesBefore = 3;
const longestLine = 400;
const mostBytes = 2_000_000;

const faced = (text: string, face: string): Content => ({ text, properties: { face } });

function prose(title: string, notes: readonly string[], body = ""): EverythingPreview {
  const details = notes.filter(Boolean).map((note) => faced(`${note}\n`, "muted"));
  return { name: title, prose: true, content: [faced(`${title}\n`, "accent"), ...details, `\n${body.slice(0, 4000)}`] };
}

function excerpt(name: string, lines: Iterable<string>): EverythingPreview {
  return { name, content: Array.from(lines, (text) => text.slice(0, longestLine)).join("\n") };
}

export function previewCommand({ name, doc, args = {} }: Method): EverythingPreview {
  const keys = keysByCommand(currentBuffer()).get(name) ?? [];
  const asked = Object.entries(args).map(
    ([key, schema]) => `\n${key}: ${argInfo(schema)?.label ?? schema.description ?? "a value"}`,
  );
  return prose(name, [keys.join(", ")], `${doc}\n${asked.join("")}`);
}

export function previewPage(url: string, title: string, note: string): EverythingPreview {
  return prose(title || url, [url, note], recalledText(url));
}

export async function previewBuffer(buffer: Buffer, line?: number): Promise<EverythingPreview> {
  if (isTextBuffer(buffer)) {
    const { doc } = buffer.state;
    const first = Math.min(doc.lines, Math.max(1, (line ?? buffer.point.line.number) - linesBefore));
    return excerpt(buffer.file ?? buffer.name, doc.iterLines(first, Math.min(doc.lines + 1, first + shownLines)));
  }
  // A buffer that was restored and not yet shown is not loaded for this.
  const document = isWebBuffer(buffer) ? buffer.frame?.top : undefined;
  const withText = (text: unknown): EverythingPreview =>
    prose(buffer.title, [buffer.location], typeof text === "string" ? text : recalledText(buffer.location));
  const later = document?.evaluate("document.body?.innerText.slice(0, 4000)").then(withText, ignore);
  return (later && (await valueWithin(later, 200))) ?? { ...withText(undefined), later };
}

export async function previewFile(path: string, line = 1): Promise<EverythingPreview> {
  const open = findFileBuffer(path);
  if (open) return previewBuffer(open, line);
  const stat = statSync(path);
  const text = stat.isFile() ? decodeText(readFileStart(path, line > 1 ? mostBytes : 32_768)) : "\0";
  if (text.includes("\0")) return prose(path, [`${stat.size.toLocaleString("en")} bytes, not text`]);
  const first = Math.max(0, line - 1 - linesBefore);
  return excerpt(path, text.split("\n", first + shownLines).slice(first));
}

export async function previewBranch(repository: Repository, revision: string): Promise<EverythingPreview> {
  const commits = await repository.log({ revision }, 0, 30);
  const rows = commits.flatMap(({ short, subject, author }) => [
    faced(short, "number"),
    ` ${subject} `,
    faced(`${author}\n`, "muted"),
  ]);
  return { name: "log", content: [faced(`${revision}\n\n`, "accent"), ...rows] };
}
