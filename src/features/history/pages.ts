// The pages that were visited, one row for each URL.

import { database } from "./schema";

export interface HistoryEntry {
  readonly url: string;
  readonly title: string;
  readonly visits: number;
  /** The last visit, in milliseconds since 1970. */
  readonly visitedAt: number;
}

export interface PageRow extends HistoryEntry {
  readonly frecency: number;
}

export const pageColumns = "page.frecency, page.url, page.title, page.visits, page.visited_at AS visitedAt";

const halfLife = 14 * 24 * 3600 * 1000;

/**
 * A visit's weight halves every two weeks. The sum of the weights is kept as the time at which one visit would weigh
 * as much, and so the order of two pages never changes while neither is visited.
 */
function withVisit(frecency: number | undefined, time: number): number {
  if (frecency === undefined) return time;
  return Math.round(Math.max(frecency, time) + halfLife * Math.log2(1 + 2 ** (-Math.abs(frecency - time) / halfLife)));
}

export function findPage(url: string): PageRow | undefined {
  const sql = `SELECT ${pageColumns} FROM history_pages page WHERE url = ?`;
  return database().query<PageRow, [string]>(sql).get(url) ?? undefined;
}

export function latestPages(limit: number): HistoryEntry[] {
  const sql = `SELECT ${pageColumns} FROM history_pages page ORDER BY visited_at DESC LIMIT ?`;
  return database().query<PageRow, [number]>(sql).all(limit);
}

export function countVisit(url: string, title = "", time = Date.now()): HistoryEntry {
  const old = findPage(url);
  const taken = database().query("SELECT 1 FROM history_pages WHERE frecency = ?");
  let frecency = withVisit(old?.frecency, time);
  while (taken.get(frecency)) frecency++;
  const entry = { url, title: title || (old?.title ?? ""), visits: (old?.visits ?? 0) + 1, visitedAt: time };
  database()
    .query(
      `INSERT INTO history_pages VALUES ($frecency, $url, $title, $visits, $visitedAt) ON CONFLICT (url)
        DO UPDATE SET frecency = $frecency, title = $title, visits = $visits, visited_at = $visitedAt`,
    )
    .run({ ...entry, frecency });
  return entry;
}

/** Takes back the visit to a page that turned out to lead on to another. */
export function uncountVisit(url: string): void {
  database().query("DELETE FROM history_pages WHERE url = ? AND visits = 1").run(url);
  database().query("UPDATE history_pages SET visits = visits - 1 WHERE url = ?").run(url);
}

export function setPageTitle(url: string, title: string): void {
  database().query("UPDATE history_pages SET title = ?2 WHERE url = ?1 AND title != ?2").run(url, title);
}

/** Wiping a page from the index takes a search for each of its trigrams; for more than these, a rewrite is quicker. */
const wipedSingly = 500;

export function deletePages(urls: readonly string[]): void {
  const wipe = (on: boolean): unknown =>
    database().run(`INSERT INTO history_index (history_index, rank) VALUES ('secure-delete', ${Number(on)})`);
  const many = urls.length > wipedSingly;
  if (many) wipe(false);
  database().run(
    `DELETE FROM history_pages WHERE frecency IN
      (SELECT frecency FROM history_pages WHERE url IN (SELECT value FROM json_each(?)))`,
    [JSON.stringify(urls)],
  );
  if (!many) return;
  database().run("INSERT INTO history_index (history_index) VALUES ('optimize')");
  wipe(true);
}
