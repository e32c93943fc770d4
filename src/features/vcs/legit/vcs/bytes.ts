// Names and diffs may be in any encoding. A byte that is not UTF-8 is held as a lone surrogate, so none is lost.

import { isUtf8 } from "node:buffer";

const escapeBase = 0xdc00;
const escaped = /[\udc80-\udcff]/gu;
const sequenceOrByte = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

export function decode(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString("latin1").replace(sequenceOrByte, (match) => {
    const sequence = Buffer.from(match, "latin1");
    return isUtf8(sequence) ? sequence.toString() : String.fromCharCode(...[...sequence].map((b) => escapeBase + b));
  });
}

export function encode(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const parts = text.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    parts.map((part, at) => Buffer.from(at % 2 ? [part.charCodeAt(0) - escapeBase] : Buffer.from(part))),
  );
}

/** Text of the same length for a person to read, with stray bytes taken as Latin-1. */
export function readable(text: string): string {
  return text.isWellFormed()
    ? text
    : text.replace(escaped, (byte) => String.fromCharCode(byte.charCodeAt(0) - escapeBase));
}

const letters: Record<string, string> = { a: "\x07", b: "\b", t: "\t", n: "\n", v: "\v", f: "\f", r: "\r" };

/** A name as Git quotes it in a patch. */
export function quote(name: string): string {
  const octal = (byte: string): string => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return `"${encode(name)
    .toString("latin1")
    .replace(/[^ -~]|["\\]/g, octal)}"`;
}

export function unquote(name: string): string {
  if (!name.startsWith('"')) return name;
  const bytes = encode(name.slice(1, -1))
    .toString("latin1")
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (letters[code] ?? code),
    );
  return decode(Buffer.from(bytes, "latin1"));
}

/** The pieces of output in which each ends with `end`. */
export function records(output: string, end = "\0"): string[] {
  const pieces = output.split(end);
  if (pieces.at(-1) === "") pieces.pop();
  return pieces;
}
