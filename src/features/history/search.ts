import { setImmediate as nextTurn } from "node:timers/promises";
import { Matcher } from "keel";
import { type HistoryEntry, type PageRow, pageColumns } from "./pages";
import { database } from "./schema";

/** How many candidates one query looks at: the first must fit in a frame, and the others must not hold up a key. */
const slice = 2000;
/** When nothing matches literally, so many of the best pages are tried for fuzzy matches. */
const fuzzyPages = 300;
/** More trigrams of one word cost more than they rule out. */
const trigramsPerWord = 6;
const longestWord = 2000;
const mostWords = 32;

/** An SQL condition with one parameter. A word with a capital matches case exactly; LIKE folds only ASCII. */
function condition(word: string): [sql: string, value: string] {
  const either = (test: string): string => `(page.url || ' ' || page.title) ${test}`;
  const exact = word !== word.toLowerCase();
  if (!exact && /^[ -~]*$/.test(word)) return [either("LIKE ? ESCAPE '\\'"), `%${word.replace(/[%_\\]/g, "\\$&")}%`];
  const letters = [...word].map((letter) => {
    const upper = letter.toUpperCase();
    if (!exact && upper !== letter && upper.length === letter.length) return `[${letter}${upper}]`;
    return "*?[".includes(letter) ? `[${letter}]` : letter;
  });
  return [either("GLOB ?"), `*${letters.join("")}*`];
}

/** Trigrams from all along a word, as terms of the index. A word of one or two letters has none. */
function trigrams(word: string): string[] {
  const letters = [...word];
  const last = letters.length - 3;
  const count = Math.min(last + 1, trigramsPerWord);
  return Array.from({ length: Math.max(0, count) }, (_, index) => {
    const start = Math.round((last * index) / Math.max(1, count - 1));
    const trigram = letters.slice(start, start + 3).join("");
    return `"${trigram.replaceAll('"', '""')}"`;
  });
}

/** The pages that have all the words, the best first, a slice of the candidates at a time. */
function* literalMatches(words: readonly string[], limit: number): Generator<PageRow[]> {
  const terms = [...new Set(words.flatMap(trigrams))].join(" ");
  const conditions = words.map(condition);
  const [from, rank, candidate, given] = terms
    ? ["history_index", "history_index.rowid", "history_index MATCH ? AND", [terms]]
    : ["history_pages page", "page.frecency", "", []];
  const joined = terms ? `${from} CROSS JOIN history_pages page ON page.frecency = ${rank}` : from;
  const matches = database().query<PageRow, (string | number)[]>(
    `SELECT ${pageColumns} FROM ${joined} WHERE ${candidate} ${rank} < ? AND ${rank} >= ?
      ${conditions.map(([sql]) => `AND ${sql}`).join(" ")} ORDER BY ${rank} DESC LIMIT ?`,
  );
  const sliceEnd = database().query<{ rank: number }, (string | number)[]>(
    `SELECT ${rank} AS rank FROM ${from} WHERE ${candidate} ${rank} < ? ORDER BY ${rank} DESC LIMIT 1 OFFSET ?`,
  );
  const values = conditions.map(([, value]) => value);
  // A word that is long enough to be in the index is nearly always in its candidates.
  let size = terms && words.every((word) => word.length >= 3) ? limit * 2 : slice;
  for (let wanted = limit, above = Number.MAX_SAFE_INTEGER; wanted > 0; size = Math.min(size * 4, slice * 4)) {
    const end = sliceEnd.get(...given, above, size)?.rank;
    const rows = matches.all(...given, above, end ?? Number.MIN_SAFE_INTEGER, ...values, wanted);
    yield rows;
    if (end === undefined) return;
    wanted -= rows.length;
    above = end;
  }
}

/** Finds pages in batches, by frequency and recency. Between two batches Keel gets on with other things. */
export async function* findPages(input: string, limit: number, signal?: AbortSignal): AsyncGenerator<HistoryEntry[]> {
  const words = input
    .split(/[\s\0]+/)
    .filter(Boolean)
    .slice(0, mostWords)
    .map((word) => word.slice(0, longestWord).toWellFormed());
  let found = 0;
  for (const rows of literalMatches(words, limit)) {
    found += rows.length;
    yield rows;
    if (found >= limit) return;
    await nextTurn();
    if (signal?.aborted) return;
  }
  if (found > 0) return;
  const [best = []] = literalMatches([], fuzzyPages);
  yield new Matcher(best, ({ url, title }) => [`${url} ${title}`]).filter(words.join(" ")).slice(0, limit);
}
