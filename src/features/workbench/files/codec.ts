// Encodings by name.

export const iconv = (): typeof import("iconv-lite") => require("iconv-lite");

export const marks: Record<string, Buffer> = {
  "utf-8": Buffer.from([0xef, 0xbb, 0xbf]),
  "utf-16le": Buffer.from([0xff, 0xfe]),
  "utf-16be": Buffer.from([0xfe, 0xff]),
};

/** Over bytes read as Latin-1: a valid UTF-8 sequence, or else one stray byte. */
export const utf8Unit =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

/** The text of `bytes`, if it would be written back as the same. */
export function decodeExactly(bytes: Buffer, encoding: string): string | undefined {
  const text = iconv().decode(bytes, encoding, { stripBOM: false });
  return !text.includes("\ufffd") && iconv().encode(text, encoding).equals(bytes) ? text : undefined;
}

/** The one spelling of an encoding's name, or nothing for a name that is unknown or cannot be edited safely. */
export function canonicalEncoding(name: string): string | undefined {
  const lower = name.toLowerCase().replace(/^utf[-_]?(8|16le|16be)$/, "utf-$1");
  const unsupported = /^(utf|ucs|unicode|cesu|base64|hex|binary)/.test(lower);
  return Object.hasOwn(marks, lower) || (!unsupported && iconv().encodingExists(lower)) ? lower : undefined;
}

export function hasMark(encoding: string): boolean {
  return encoding in marks;
}
