// Bridges Vim, which thinks in UTF-16 units, and the text, which must keep its characters whole.

/** A noncharacter: one unit long, and in no text. */
const standIn = "\ufdd0";
let standsFor = standIn;

export function splitsCharacter(text: string, index: number): boolean {
  return (text.codePointAt(index - 1) ?? 0) > 0xffff;
}

/** Vim's `r` would insert only the last unit of a character that has two, so it is given a stand-in. */
export function asOneUnit(character: string): string {
  if (!splitsCharacter(character, 1)) return character;
  standsFor = character;
  return standIn;
}

export function withAstral(text: string): string {
  return text.replaceAll(standIn, standsFor);
}

/** Vim's patterns are searched for with the `u` flag, which refuses needless escapes and a lone `]`. */
export function forUnicodeFlag({ source, flags }: RegExp): RegExp {
  const meaningful = /[\d$()*+./?[\\\]^{|}bBcdDfknpPrsStuvwWx]/;
  const escaped = source.replace(/\\(.)/gs, (whole, character: string) =>
    meaningful.test(character) ? whole : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return new RegExp(
    escaped.replace(/\\.|\[(?:\\.|[^\\\]])*\]|\]/gs, (part) => (part === "]" ? "\\]" : part)),
    flags,
  );
}
