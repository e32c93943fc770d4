import { setImmediate as nextTurn } from "node:timers/promises";
import { Matcher } from "keel/core";
import { type HistoryEntry, type PageRow, pageColumns } from "./pages";
import { database } from "./schema";

/** How long one slice of a search may take: the first must fit in a frame, and the others must not hold up a key. */
const sliceMs = 2;
/** So many of the best pages tell which trigrams are common, and are tried for fuzzy matches. */
const sampled = 200;
/** More trigrams cost more than they rule out. */
const mostTrigrams = 4;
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

function bestPages(): PageRow[] {
  const sql = `SELECT ${pageColumns} FROM history_pages page ORDER BY place LIMIT ${sampled}`;
  return database().query<PageRow, []>(sql).all();
}

function trigrams(word: string): string[] {
  const letters = [...word].slice(0, 100);
  return letters.slice(2).map((_, index) => letters.slice(index, index + 3).join(""));
}

/** The index's query for the words' rarest trigrams. Reading a common one's list takes long and rules out little. */
function indexQuery(words: readonly string[]): string {
  const all = [...new Set(words.flatMap(trigrams))];
  const sample = all.length > 1 ? bestPages().map(({ url, title }) => `${url} ${title}`.toLowerCase()) : [];
  const counted = all.map((trigram) => {
    const lower = trigram.toLowerCase();
    return { trigram, count: sample.reduce((sum, text) => sum + Number(text.includes(lower)), 0) };
  });
  return counted
    .sort((a, b) => a.count - b.count)
    .filter(({ count }, index) => index === 0 || count < sampled / 4)
    .slice(0, mostTrigrams)
    .map(({ trigram }) => `"${trigram.replaceAll('"', '""')}"`)
    .join(" ");
}

/** The pages that have all the words, the best first, in slices. Words of one or two letters are not in the index. */
function* literalMatches(words: readonly string[], limit: number): Generator<PageRow[]> {
  const terms = indexQuery(words);
  const conditions = words.map(condition);
  const [from, place] = terms
    ? ["history_index(?) found CROSS JOIN history_pages page ON page.place = found.rowid", "found.rowid"]
    : ["history_pages page", "page.place"];
  // Now and then a row comes that does not match, so that the time can be looked at.
  const sql = `SELECT ${pageColumns}, ${["1", ...conditions.map(([test]) => test)].join(" AND ")} AS matches
    FROM ${from} WHERE ${place} > ? AND (matches OR ${place} % 251 = 0) ORDER BY ${place}`;
  const values = [...conditions.map(([, value]) => value), ...(terms ? [terms] : [])];

  const slice = (after: number, wanted: number): { rows: PageRow[]; last?: number } => {
    using query = database().prepare<PageRow & { matches: number }, (string | number)[]>(sql);
    const deadline = performance.now() + sliceMs;
    const rows: PageRow[] = [];
    for (const { matches, ...row } of query.iterate(...values, after)) {
      if (matches && rows.push(row) === wanted) break;
      if (performance.now() > deadline) return { rows, last: row.place };
    }
    return { rows };
  };
  for (let wanted = limit, after: number | undefined = Number.MIN_SAFE_INTEGER; after !== undefined; ) {
    const { rows, last } = slice(after, wanted);
    yield rows;
    wanted -= rows.length;
    after = last;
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
  yield new Matcher(bestPages(), ({ url, title }) => [`${url} ${title}`]).filter(words.join(" ")).slice(0, limit);
}
