import { isUtf8 } from "node:buffer";

function wideEncoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // With no byte order mark, UTF-16 shows in the zero half of its ASCII characters.
  const zeros = (parity: number): number =>
    bytes.subarray(0, 400).filter((byte, at) => !byte && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) * 8 <= Math.min(bytes.length, 400)) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decode(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes);
  if (wide) return new TextDecoder(wide as Bun.Encoding).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return decodeMixed(Buffer.from(bytes).toString("latin1"));
  }
}

// From here on, a string of bytes has one character for each.

const sequenceOrByte = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const isValid = (bytes: string): boolean => isUtf8(Buffer.from(bytes, "latin1"));
const asLegacy = (bytes: string): string => new TextDecoder("windows-1252").decode(Buffer.from(bytes, "latin1"));
const asEither = (bytes: string): string =>
  isValid(bytes) ? Buffer.from(bytes, "latin1").toString() : asLegacy(bytes);

/** By how many the UTF-8 sequences outnumber the stray bytes. */
function lead(bytes: string): number {
  return (bytes.match(sequenceOrByte) ?? []).reduce((sum, part) => sum + (isValid(part) ? 1 : -1), 0);
}

/**
 * A stray byte, or a line added in a legacy code page, must not garble the UTF-8 around it. But legacy text can hold a
 * valid sequence by chance, so the majority decides.
 */
function decodeMixed(bytes: string): string {
  const mostlyUtf8 = lead(bytes) >= 0;
  return bytes
    .replace(/^\xef\xbb\xbf/, "")
    .replace(/[^\r\n]+/g, (line) =>
      mostlyUtf8 || lead(line) > 0 ? line.replace(sequenceOrByte, asEither) : asLegacy(line),
    );
}

/**
 * The text of a file that a person may have saved with any editor: UTF-8 or UTF-16, with or without a byte order mark,
 * or else Windows-1252. Every line ends in `\n`.
 */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).replace(/\r\n?/g, "\n");
}
