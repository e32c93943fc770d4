// Characters as Vim counts them: a code point with its combining marks, one or more screen columns wide.

const character = /[\s\S]\p{M}*/uy;
const combining = /\p{M}/uy;

export const isBlank = (text: string | undefined): boolean => text === " " || text === "\t";
export const indentLength = (line: string): number => line.search(/[^ \t]|$/);
export const isBlankLine = (line: string): boolean => indentLength(line) === line.length;
export const characters = (text: string): string[] => text.match(/[\s\S]\p{M}*/gu) ?? [];
export const spaces = (count: number): string => " ".repeat(Math.max(0, count));

/** Empty at the end of the line. */
export function charAt(line: string, index: number): string {
  if (line.charCodeAt(index + 1) < 0x300) return line.charAt(index);
  character.lastIndex = index;
  return character.exec(line)?.[0] ?? "";
}

export const after = (line: string, index: number): number => index + charAt(line, index).length;

/** The start of the character that covers an index. */
export function startOf(line: string, index: number): number {
  let at = Math.max(0, Math.min(index, line.length));
  for (; at > 0 && line.charCodeAt(at) >= 0x300; at--) {
    combining.lastIndex = at;
    if ((line.codePointAt(at - 1) ?? 0) <= 0xffff && !combining.test(line)) break;
  }
  return at;
}

export const before = (line: string, index: number): number => startOf(line, index - 1);

export function widthOf(char: string, column: number, tabstop: number): number {
  const code = char.codePointAt(0) ?? 32;
  if (code === 9) return tabstop - (column % tabstop);
  if (code < 32 || code === 127) return 2;
  return code < 0x1100 ? 1 : Math.max(1, Bun.stringWidth(String.fromCodePoint(code)));
}

/** The screen column, from 0, at which the character at an index starts. */
export function columnOf(line: string, index: number, tabstop: number): number {
  let column = 0;
  for (let at = 0; at < Math.min(index, line.length); ) {
    const char = charAt(line, at);
    column += widthOf(char, column, tabstop);
    at += char.length;
  }
  return column;
}

/** The character that covers a screen column, and the column where it starts; for a shorter line, its end. */
export function atColumn(line: string, wanted: number, tabstop: number): { index: number; column: number } {
  let [index, column] = [0, 0];
  while (index < line.length) {
    const char = charAt(line, index);
    const next = column + widthOf(char, column, tabstop);
    if (next > wanted) break;
    [index, column] = [index + char.length, next];
  }
  return { index, column };
}

/** Letters of these kinds make a word only with their own kind. */
const scripts = [
  /[\u3040-\u309f]/,
  /[\u30a0-\u30ff]/,
  /[\u3300-\u9fff\uf900-\ufaff\u{20000}-\u{2fa1f}]/u,
  /[\uac00-\ud7a3]/,
  /\p{Extended_Pictographic}|\p{Emoji_Presentation}/u,
];
const punctuation = /[\u2000-\u27ff\u2900-\u2998\u2e00-\u2e7f\u3001-\u3020\ufe30-\ufe6b]|\p{P}|[\uff1c-\uff1e]/u;

export const [blankKind, signKind, wordKind] = [0, 1, 2];

/** A word is a run of characters of one kind. `extra` has the signs that count as letters. */
export function kindOf(char: string, extra = ""): number {
  const code = char.codePointAt(0) ?? 32;
  if (code === 32 || code === 9 || code === 0xa0) return blankKind;
  if (code < 0x100) return /^[\wµ\xc0-\xff]/.test(char) || extra.includes(char) ? wordKind : signKind;
  if (/^[\p{Zs}\u200b\u2028\u2029]/u.test(char)) return blankKind;
  const script = scripts.findIndex((pattern) => pattern.test(char));
  if (script >= 0) return wordKind + 1 + script;
  return punctuation.test(char) ? signKind : wordKind;
}

/** Changes case letter by letter, leaving those that would become several. */
export function recase(text: string, how: "upper" | "lower" | "swap"): string {
  return text.replace(/\p{L}/gu, (letter) => {
    const lower = letter === "İ" ? "i" : letter.toLowerCase();
    const changed = how === "lower" || (how === "swap" && lower !== letter) ? lower : letter.toUpperCase();
    return changed.length === letter.length ? changed : letter;
  });
}
