// A file's encoding and line ends, in the status buffer and as commands.

import { existsSync } from "node:fs";
import {
  arg,
  currentTextBuffer,
  defineArg,
  defineCommand,
  defineStatusSection,
  isTextBuffer,
  promptForString,
  promptOne,
  readFileStart,
  UserError,
  z,
} from "keel/core";
import { reverting, saving } from "./api";
import { formatSchema, stateOf } from "./state";

const commonEncodings = `utf-8 utf-16le utf-16be windows-1252 iso-8859-1 iso-8859-2 iso-8859-15 windows-1250 windows-1251
  windows-1253 windows-1254 windows-1255 windows-1256 windows-1257 windows-1258 windows-874
  iso-8859-5 iso-8859-7 koi8-r koi8-u cp437 cp850 cp852 cp866 macintosh shift_jis euc-jp gb18030 big5 euc-kr`;

export function promptForEncoding(label = "Encoding"): Promise<string> {
  const { canonicalEncoding } = require("./codec") as typeof import("./codec");
  return promptForString(label, {
    completions: commonEncodings.split(/\s+/),
    validate: (name) => (canonicalEncoding(name) ? undefined : "Unknown encoding"),
  });
}

const encoding = defineArg(z.string(), { type: "encoding", label: "Encoding", ask: () => promptForEncoding() });

/** Shows how the file reads in each encoding, the likeliest first. */
function promptForReading(): Promise<string> {
  const { canonicalEncoding, iconv } = require("./codec") as typeof import("./codec");
  const { nonAsciiLines } = require("./legacy") as typeof import("./legacy");
  const buffer = currentTextBuffer();
  const { format, doubts = [] } = stateOf(buffer);
  const start = buffer.file && existsSync(buffer.file) ? readFileStart(buffer.file, 2 ** 20) : Buffer.alloc(0);
  const sample = nonAsciiLines(start).subarray(0, 400);
  const reading = (name: string): string =>
    iconv()
      .decode(name.startsWith("utf-16") ? start.subarray(0, 400) : sample, name)
      .replace(/[\s\p{Cc}]+/gu, " ");
  const items = [...new Set([...doubts, format.encoding, ...commonEncodings.split(/\s+/)])];
  const columns = [
    { name: "Encoding", text: (name: string) => name },
    { name: "Reads as", text: reading, width: 4, searched: false },
  ];
  return promptOne({
    label: "Encoding",
    sources: [{ name: "Encodings", items, columns }],
    raw: (name) => name,
    validate: (name) => (canonicalEncoding(name) ? undefined : "Unknown encoding"),
  });
}

defineCommand({
  name: "set-file-encoding",
  doc: "Choose the encoding that this buffer is saved in.",
  mode: "editor-mode",
  args: { encoding, bom: arg.boolean("Start with a byte order mark").optional() },
  run: ({ encoding: name, bom }) =>
    saving().setFormat(currentTextBuffer(), { encoding: saving().checkedEncoding(name), bom }),
});

defineCommand({
  name: "set-line-ends",
  doc: "Choose what every line of this buffer's file ends in.",
  mode: "editor-mode",
  args: { lineEnd: arg.choice("Line ends", formatSchema.shape.lineEnd.options) },
  run: ({ lineEnd }) => saving().setFormat(currentTextBuffer(), { lineEnd: formatSchema.shape.lineEnd.parse(lineEnd) }),
});

defineCommand({
  name: "reload-with-encoding",
  doc: "Read this buffer's file again in another encoding, where the guess was wrong.",
  mode: "editor-mode",
  args: { encoding: defineArg(z.string(), { type: "encoding", label: "Encoding", ask: promptForReading }) },
  run: ({ encoding: name }) => {
    const buffer = currentTextBuffer();
    if (buffer.modified) throw new UserError(`Save or reload ${buffer.name} first`);
    reverting().revert(buffer, saving().checkedEncoding(name));
  },
});

defineStatusSection({
  name: "file",
  order: 70,
  css: ".status-file { flex: none; padding: 0 8px; color: var(--muted); white-space: pre; font-variant-numeric: tabular-nums }",
  render: (buffer) => {
    if (!isTextBuffer(buffer) || (!buffer.file && buffer.readOnly)) return null;
    const { format, conflict, doubts } = stateOf(buffer);
    return [
      conflict && (conflict === "deleted" ? "deleted on disk" : "changed on disk"),
      buffer.readOnly && "read-only",
      `${buffer.point.line.number}:${buffer.point.column + 1}`,
      buffer.file && `${format.encoding.toUpperCase()}${doubts?.length ? "?" : ""}${format.bom ? " BOM" : ""}`,
      buffer.file && format.lineEnd.toUpperCase(),
    ]
      .filter(Boolean)
      .join("   ");
  },
});
