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
    // A line added in a legacy code page must not garble the lines that are UTF-8.
    const lines = Buffer.from(bytes)
      .toString("latin1")
      .replace(/^\xef\xbb\xbf/, "")
      .split("\n");
    return lines.map((line) => decodeLine(Buffer.from(line, "latin1"))).join("\n");
  }
}

function decodeLine(bytes: Buffer): string {
  const text = bytes.toString();
  return Buffer.from(text).equals(bytes) ? text : new TextDecoder("windows-1252").decode(bytes);
}

/**
 * The text of a file that a person may have saved with any editor: UTF-8 or UTF-16, with or without a byte order mark,
 * or else Windows-1252. Every line ends in `\n`.
 */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).replace(/\r\n?/g, "\n");
}
