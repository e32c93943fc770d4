// Knows UTF-16 without a byte order mark, by whether it reads as text.

import { iconv } from "./codec";

/** The bytes that the everyday characters begin with, in each national standard. */
const everyday: [encoding: string, first: number, last: number][] = [
  ["gbk", 0xb0, 0xd7],
  ["big5", 0xa4, 0xc6],
  ["euc-jp", 0xb0, 0xcf],
  ["euc-kr", 0xb0, 0xc8],
];

function isEveryday(character: string): boolean {
  if (/[\t-\r -~\xa0-\xff\u2010-\u203a\u3000-\u30ff\uff01-\uff5e\p{Emoji_Presentation}]/u.test(character)) return true;
  return everyday.some(([encoding, first, last]) => {
    const [lead = 0, trail = 0] = iconv().encode(character, encoding);
    return lead >= first && lead <= last && (trail > 0xa0 || encoding === "big5");
  });
}

/** The share of the characters that are common in Chinese, Japanese or Korean, or belong to one alphabet. */
function likeness(text: string): number {
  const characters = [...text];
  if (/[^\P{C}\t-\r\p{Cf}]/u.test(text)) return 0;
  const others = characters.filter((character) => !isEveryday(character));
  const letters = others.filter((character) => character < "\u2000" && /[\p{L}\p{M}]/u.test(character));
  const blocks = Map.groupBy(letters, (letter) => letter.charCodeAt(0) >> 8);
  const alphabet = Math.max(0, ...blocks.values().map(({ length }) => length));
  return 1 - (others.length - (alphabet > 1 ? alphabet : 0)) / characters.length;
}

/** Mostly ASCII, it gives itself away by a zero in every other byte. */
function byZeros(sample: Buffer): string | undefined {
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

export function unmarkedUtf16(head: Buffer): string | undefined {
  const hasZero = head.includes(0);
  const known = hasZero ? byZeros(head) : undefined;
  if (known || head.length % 2 || head.length < (hasZero ? 6 : 10)) return known;
  // Pairs of ASCII letters read as Chinese, too. And with no zero, valid UTF-8 is far likelier to be just that.
  const ascii = head.filter((byte) => byte === 0 || (byte >= 32 && byte < 127) || byte === 10).length;
  const isUtf8 = !/[^\P{Cc}\t-\r]|\ufffd./su.test(head.toString());
  if (
    !hasZero &&
    (isUtf8 || head.includes("\x1b[") || (ascii > head.length * 0.75 && /[a-z]{4}|\n$/.test(head.toString())))
  )
    return undefined;
  const [little = 0, big = 0] = [head, Buffer.from(head).swap16()].map((units) =>
    likeness(units.toString("utf16le", 0, 1000).replace(/[\ud800-\udbff]$/, "")),
  );
  if (Math.max(little, big) < (hasZero ? 0.8 : 0.9)) return undefined;
  return little >= big ? "utf-16le" : "utf-16be";
}
