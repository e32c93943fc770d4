// Bytes to text and back, without loss. A byte that is invalid in its encoding becomes the lone surrogate U+DC00 + byte.

import { isUtf8 } from "node:buffer";
import type { FileFormat } from "./state";

type Coding = Omit<FileFormat, "lineEnd">;

const iconv = (): typeof import("iconv-lite") => require("iconv-lite");

const sampleSize = 1 << 16;
const marks: Record<string, Buffer> = {
  "utf-8": Buffer.from([0xef, 0xbb, 0xbf]),
  "utf-16le": Buffer.from([0xff, 0xfe]),
  "utf-16be": Buffer.from([0xfe, 0xff]),
};

/** Over bytes read as Latin-1: a valid UTF-8 sequence, or else one stray byte. */
const utf8Unit =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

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

/** UTF-16 without a mark gives itself away by a zero in every other byte. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  const units = sample.length >> 1;
  const isText = (byte = 0): boolean => byte >= 32 || (byte >= 9 && byte <= 13);
  let [little, big] = [0, 0];
  for (let at = 0; at < units * 2; at += 2) {
    if (sample[at] === 0 && sample[at + 1] === 0) return undefined;
    if (sample[at + 1] === 0 && isText(sample[at])) little++;
    if (sample[at] === 0 && isText(sample[at + 1])) big++;
  }
  if (units < 2 || Math.max(little, big) < units * 0.6) return undefined;
  return little > big ? "utf-16le" : "utf-16be";
}

function unicodeCoding(head: Buffer): Coding | undefined {
  const marked = Object.entries(marks).find(([, mark]) => head.subarray(0, mark.length).equals(mark))?.[0];
  const encoding = marked ?? (head.includes(0) ? unmarkedUtf16(head) : undefined);
  return encoding === undefined ? undefined : { encoding, bom: !!marked };
}

/** Judges a file by its start. As for Git, a zero byte in the first 8,000 makes it binary, unless it is UTF-16. */
export function isBinary(bytes: Buffer): boolean {
  const head = bytes.subarray(0, 8000);
  if (!unicodeCoding(head)?.encoding.startsWith("utf-16")) return head.includes(0);
  return head.includes(Buffer.alloc(3)) && head.toString("utf16le").includes("\0");
}

function guessLegacy(sample: Buffer): string {
  const guesses = (require("chardet") as typeof import("chardet"))
    .analyse(sample)
    .filter(({ name }) => !/^(UTF|ASCII|ISO-2022)/.test(name) && iconv().encodingExists(name));
  // The detector needs many characters to be sure of Japanese, but a run of kana is no accident.
  const japanese = ["shift_jis", "euc-jp"].find((name) => /[ぁ-ヿ]{3}/.test(decodeExactly(sample, name) ?? ""));
  if (japanese) return japanese;
  // In Latin scripts most letters are ASCII, so whole words of other bytes rule them out.
  const text = sample.toString("latin1");
  const inWords = (text.match(/[\x80-\xff]{3,}/g) ?? []).join("").length;
  const latin = /^(ISO-8859-[129]|windows-125[0247])$/;
  const foreign =
    inWords * 2 > (text.match(/[\x80-\xff]/g) ?? []).length && guesses.find(({ name }) => !latin.test(name));
  if (foreign) return foreign.name.toLowerCase();
  // With little to go on, the detector's scores are noise, and Western European text is the likeliest.
  const western = guesses.find(({ name }) => /^(ISO-8859-1|windows-1252)$/.test(name))?.confidence ?? 0;
  const [best] = guesses;
  return best && best.confidence > Math.max(western + 5, 15) ? best.name.toLowerCase() : "windows-1252";
}

function detect(bytes: Buffer): Coding {
  const unicode = unicodeCoding(bytes.subarray(0, 8000));
  if (unicode) return unicode;
  if (isUtf8(bytes)) return { encoding: "utf-8", bom: false };
  const start = Math.max(0, bytes.findIndex((byte) => byte > 127) - 200);
  const sample = bytes.subarray(start, start + sampleSize);
  const units = sample.toString("latin1").match(utf8Unit) ?? [];
  const strays = units.filter((unit) => unit.length === 1).length;
  return { encoding: strays * 2 <= units.length ? "utf-8" : guessLegacy(sample), bom: false };
}

function decodeUtf8(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes
    .toString("latin1")
    .replace(utf8Unit, (unit) =>
      unit.length > 1 ? Buffer.from(unit, "latin1").toString() : escapeByte(unit.charCodeAt(0)),
    );
}

/** The text of `bytes`, if it would be written back as the same. */
function decodeExactly(bytes: Buffer, encoding: string): string | undefined {
  const text = iconv().decode(bytes, encoding, { stripBOM: false });
  return !text.includes("\ufffd") && iconv().encode(text, encoding).equals(bytes) ? text : undefined;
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

/** The one spelling of an encoding's name, or nothing for a name that is unknown or cannot be edited safely. */
export function canonicalEncoding(name: string): string | undefined {
  const lower = name.toLowerCase().replace(/^utf-?(8|16le|16be)$/, "utf-$1");
  const unsupported = /^(utf|ucs|unicode|cesu|base64|hex|binary)/.test(lower);
  return lower in marks || (!unsupported && iconv().encodingExists(lower)) ? lower : undefined;
}

export function hasMark(encoding: string): boolean {
  return encoding in marks;
}

/** Decodes as `encoding`, or else as the bytes suggest. */
export function decode(all: Buffer, encoding?: string): Coding & { text: string } {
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
