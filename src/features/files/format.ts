// A file's encoding and line ends, in the status buffer and as commands.

import {
  arg,
  currentTextBuffer,
  defineArg,
  defineCommand,
  defineStatusSection,
  isTextBuffer,
  promptForString,
  UserError,
  z,
} from "keel";
import { saving, visiting } from "./api";
import { formatSchema, stateOf } from "./state";

const commonEncodings = `utf-8 utf-16le utf-16be windows-1252 iso-8859-1 iso-8859-2 iso-8859-15 windows-1250 windows-1251
  windows-1253 windows-1254 windows-1255 windows-1256 koi8-r cp437 cp850 macintosh shift_jis euc-jp gb18030 big5 euc-kr`;

export function promptForEncoding(label = "Encoding"): Promise<string> {
  const { canonicalEncoding } = require("./encoding") as typeof import("./encoding");
  return promptForString(label, {
    completions: commonEncodings.split(/\s+/),
    validate: (name) => (canonicalEncoding(name) ? undefined : "Unknown encoding"),
  });
}

const encoding = defineArg(z.string(), { type: "encoding", label: "Encoding", ask: () => promptForEncoding() });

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
  args: { encoding },
  run: ({ encoding: name }) => {
    const buffer = currentTextBuffer();
    if (buffer.modified) throw new UserError(`Save or reload ${buffer.name} first`);
    visiting().revert(buffer, saving().checkedEncoding(name));
  },
});

defineStatusSection({
  name: "file",
  order: 70,
  css: ".status-file { flex: none; padding: 0 8px; color: var(--muted); white-space: pre; font-variant-numeric: tabular-nums }",
  render: (buffer) => {
    if (!isTextBuffer(buffer) || (!buffer.file && buffer.readOnly)) return null;
    const { format, conflict } = stateOf(buffer);
    return [
      conflict && (conflict === "deleted" ? "deleted on disk" : "changed on disk"),
      buffer.readOnly && "read-only",
      `${buffer.point.line.number}:${buffer.point.column + 1}`,
      buffer.file && `${format.encoding.toUpperCase()}${format.bom ? " BOM" : ""}`,
      buffer.file && format.lineEnd.toUpperCase(),
    ]
      .filter(Boolean)
      .join("   ");
  },
});
