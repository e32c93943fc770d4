// Bytes to text and back, without loss. A byte that is invalid in its encoding becomes the lone surrogate U+DC00 + byte.

import { isAscii, isUtf8 } from "node:buffer";
import { decodeExactly, hasMark, iconv, marks, utf8Unit } from "./codec";
import { declaredEncoding } from "./declared";
import type { Guess } from "./legacy";
import type { FileFormat } from "./state";
import { unmarkedUtf16 } from "./utf16";

type Coding = Omit<FileFormat, "lineEnd">;

const escapeByte = (byte: number): string => String.fromCharCode(0xdc00 + byte);

export class Unencodable extends Error {
  constructor(
    readonly character: string,
    encoding: string,
  ) {
    const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
    super(`${encoding} has no "${character.toWellFormed()}" (U+${code})`);
  }
}

function unicodeCoding(head: Buffer): Coding | undefined {
  const marked = Object.entries(marks).find(([, mark]) => head.subarray(0, mark.length).equals(mark))?.[0];
  const encoding = marked ?? unmarkedUtf16(head);
  return encoding === undefined ? undefined : { encoding, bom: !!marked };
}

/** Judges a file by its start. As for Git, a zero byte in the first 8,000 makes it binary, unless it is UTF-16. */
export function isBinary(bytes: Buffer): boolean {
  const head = bytes.subarray(0, 8000);
  if (!unicodeCoding(head)?.encoding.startsWith("utf-16")) return head.includes(0);
  return head.includes(Buffer.alloc(3)) && head.toString("utf16le").includes("\0");
}

const legacy = (): typeof import("./legacy") => require("./legacy");

/** UTF-8 with a few stray bytes is still UTF-8. */
function guess(bytes: Buffer): Guess {
  const sample = legacy().nonAsciiLines(bytes);
  const units = sample.toString("latin1").match(utf8Unit) ?? [];
  const strays = units.filter((unit) => unit.length === 1).length;
  if (strays * 2 > units.length) return legacy().guessLegacy(sample);
  if (strays * 8 <= units.length) return { encoding: "utf-8" };
  // Short Chinese, Korean or Thai text is often half valid by chance.
  const other = legacy().guessLegacy(sample);
  const isWide = /^(gb|big5|euc|shift|windows-874)/.test(other.encoding) && !other.doubts && strays > 1;
  return isWide ? other : { encoding: "utf-8", doubts: [other.encoding] };
}

function detect(bytes: Buffer): Coding & Guess {
  const unicode = unicodeCoding(bytes.subarray(0, 8000));
  if (unicode) return unicode;
  const declared = declaredEncoding(bytes);
  const valid = isUtf8(bytes);
  if (!declared) return { ...(valid ? { encoding: "utf-8" } : guess(bytes)), bom: false };
  if (isAscii(bytes) || (valid && declared === "utf-8")) return { encoding: declared, bom: false };
  // A file that was converted often keeps its old declaration, and legacy text of any length is never valid UTF-8.
  if (valid) {
    const isChance = /^(gb|big5|euc|s.*jis|cp9)/.test(declared) && !/[^\0-\u07ff]/.test(bytes.toString());
    return { encoding: isChance ? declared : "utf-8", doubts: [isChance ? "utf-8" : declared], bom: false };
  }
  if (declared !== "utf-8" && decodeExactly(bytes, declared) !== undefined) return { encoding: declared, bom: false };
  const { encoding, doubts = [] } = guess(bytes);
  return { encoding: declared, doubts: [encoding, ...doubts].filter((other) => other !== declared), bom: false };
}

function decodeUtf8(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes
    .toString("latin1")
    .replace(utf8Unit, (unit) =>
      unit.length > 1 ? Buffer.from(unit, "latin1").toString() : escapeByte(unit.charCodeAt(0)),
    );
}

function decodeLegacy(bytes: Buffer, encoding: string): string {
  const whole = decodeExactly(bytes, encoding);
  if (whole !== undefined) return whole;
  const known = new Map<string, string | undefined>();
  const characterAt = (at: number): [text: string, length: number] => {
    for (let length = 1; length <= 4 && at + length <= bytes.length; length++) {
      const key = bytes.toString("latin1", at, at + length);
      if (!known.has(key)) known.set(key, decodeExactly(bytes.subarray(at, at + length), encoding));
      const text = known.get(key);
      if (text !== undefined) return [text, length];
    }
    return [escapeByte(bytes[at] ?? 0), 1];
  };
  const parts: string[] = [];
  for (let at = 0; at < bytes.length; ) {
    const [text, length] = characterAt(at);
    parts.push(text);
    at += length;
  }
  return parts.join("");
}

/** Decodes as `encoding`, or else as the bytes suggest. */
export function decode(all: Buffer, encoding?: string): Coding & Guess & { text: string } {
  const mark = encoding === undefined ? undefined : marks[encoding];
  const coding = encoding ? { encoding, bom: !!mark && all.subarray(0, mark.length).equals(mark) } : detect(all);
  const bytes = all.subarray(coding.bom ? marks[coding.encoding]?.length : 0);
  if (coding.encoding === "utf-8") return { ...coding, text: decodeUtf8(bytes) };
  if (!hasMark(coding.encoding)) return { ...coding, text: decodeLegacy(bytes, coding.encoding) };
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  const text = (coding.encoding === "utf-16be" ? units.swap16() : units).toString("utf16le");
  return { ...coding, text, tail: bytes.length % 2 ? bytes.at(-1) : undefined };
}

function encodeRun(text: string, encoding: string): Buffer {
  const write = (piece: string): Buffer =>
    encoding === "utf-8" ? Buffer.from(piece) : iconv().encode(piece, encoding);
  const survives = (piece: string): boolean =>
    encoding === "utf-8" ? piece.isWellFormed() : iconv().decode(write(piece), encoding, { stripBOM: false }) === piece;
  if (survives(text)) return write(text);
  throw new Unencodable([...new Set(text)].find((character) => !survives(character)) ?? "", encoding);
}

/** Throws `Unencodable` for a character that the encoding lacks. */
export function encode(text: string, { encoding, bom, tail }: Coding): Buffer {
  const parts = bom ? [marks[encoding] ?? Buffer.alloc(0)] : [];
  if (encoding.startsWith("utf-16")) {
    const units = Buffer.from(text, "utf16le");
    parts.push(encoding === "utf-16be" ? units.swap16() : units, Buffer.from(tail === undefined ? [] : [tail]));
  } else {
    const runs = text.isWellFormed() ? [text] : text.split(/([\udc00-\udcff])/u);
    for (const [index, run] of runs.entries()) {
      parts.push(index % 2 ? Buffer.from([run.charCodeAt(0) - 0xdc00]) : encodeRun(run, encoding));
    }
  }
  return Buffer.concat(parts);
}
