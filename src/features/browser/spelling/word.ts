// Shared by Bun and the page module.

export type Place = "caret" | "selection";

export interface WordPage {
  /** Selects the word, and returns it. */
  select(place: Place): string;
  /** Types over the selection if that is editable and still is `word`. Returns whether it did. */
  replace(word: string, correction: string): boolean;
}

/** The bounds of the word that touches a position. */
export function wordAround(text: string, position: number): [from: number, to: number] {
  const words = text.matchAll(/[\p{L}\p{M}]+(?:['’][\p{L}\p{M}]+)*/gu);
  const found = words.find(({ index, 0: word }) => index <= position && position <= index + word.length);
  return found ? [found.index, found.index + found[0].length] : [position, position];
}
