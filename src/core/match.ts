import type { Fuzzysort } from "fuzzysort";

/** Fuzzy matches are looked for only when there are fewer literal ones than this. */
const enoughLiteral = 100;

interface Word {
  readonly text: string;
  /** Smart case: a word with a capital in it matches case exactly. */
  readonly exact: boolean;
}

const fuzzysort = (): Fuzzysort => require("fuzzysort").default;

function wordsOf(input: string): Word[] {
  return input
    .split(/\s+/)
    .filter(Boolean)
    .map((text) => ({ text, exact: text !== text.toLowerCase() }));
}

function isSubsequence(word: string, text: string): boolean {
  let at = 0;
  for (let index = 0; index < word.length; index++) {
    at = text.indexOf(word.charAt(index), at) + 1;
    if (at === 0) return false;
  }
  return true;
}

interface Entry<T> {
  readonly item: T;
  readonly main: string;
  /** All columns, the main one first. */
  readonly text: string;
  readonly lower: string;
}

/** 0 for the whole main column, 1 for its start, 2 for a word's start in it, 3 for inside it, 4 for another column. */
function literalTier({ main, text, lower }: Entry<unknown>, words: readonly Word[]): number | undefined {
  let worst = 0;
  for (const word of words) {
    const at = (word.exact ? text : lower).indexOf(word.text);
    if (at < 0) return undefined;
    const inside = at >= main.length ? 4 : " -_/.:".includes(text.charAt(at - 1)) ? 2 : 3;
    worst = Math.max(worst, at > 0 ? inside : word.text.length === main.length ? 0 : 1);
  }
  return worst;
}

/** Filters one list again and again. Words match in any order; literal matches come first, in the list's order. */
export class Matcher<T> {
  readonly #entries: Entry<T>[];

  constructor(
    private readonly items: readonly T[],
    columns: (item: T) => readonly string[],
  ) {
    this.#entries = items.map((item) => {
      const cells = columns(item);
      const text = cells.join("\n");
      return { item, main: cells[0] ?? "", text, lower: text.toLowerCase() };
    });
  }

  filter(input: string, { fuzzy: mayBeFuzzy = true } = {}): readonly T[] {
    const words = wordsOf(input);
    if (words.length === 0) return this.items;
    const tiers: T[][] = [[], [], [], [], []];
    const others: Entry<T>[] = [];
    for (const entry of this.#entries) {
      const tier = literalTier(entry, words);
      if (tier === undefined) others.push(entry);
      else tiers[tier]?.push(entry.item);
    }
    const literal = tiers.flat();
    if (!mayBeFuzzy || literal.length >= enoughLiteral) return literal;
    const possible = others.filter(({ text, lower }) =>
      words.every((word) => isSubsequence(word.text, word.exact ? text : lower)),
    );
    if (possible.length === 0) return literal;
    const fuzzy = fuzzysort().go(input, possible, { key: "main", limit: enoughLiteral, threshold: 0 });
    return [...literal, ...fuzzy.map(({ obj }) => obj.item)];
  }
}

/** The positions in `text` to mark as matching the input. */
export function matchedPositions(text: string, input: string, fuzzy: boolean): Set<number> {
  const positions = new Set<number>();
  for (const word of wordsOf(input)) {
    const haystack = word.exact ? text : text.toLowerCase();
    const at = haystack.indexOf(word.text);
    if (at >= 0) for (let index = 0; index < word.text.length; index++) positions.add(at + index);
    else if (fuzzy && isSubsequence(word.text, haystack)) {
      for (const index of fuzzysort().single(word.text, text)?.indexes ?? []) positions.add(index);
    }
  }
  return positions;
}
