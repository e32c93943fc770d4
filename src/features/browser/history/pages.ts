// The pages that were visited, one row for each URL.

import { setImmediate as nextTurn } from "node:timers/promises";
import { database } from "./schema";

export interface HistoryEntry {
  readonly url: string;
  readonly title: string;
  readonly visits: number;
  /** The last visit, in milliseconds since 1970. */
  readonly visitedAt: number;
}

export interface PageRow extends HistoryEntry {
  readonly place: number;
}

export const pageColumns = "page.place, page.url, page.title, page.visits, page.visited_at AS visitedAt";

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
  const taken = database().query("SELECT 1 FROM history_pages WHERE place = ?");
  let place = -withVisit(old && -old.place, time);
  while (taken.get(place)) place--;
  const entry = { url, title: title || (old?.title ?? ""), visits: (old?.visits ?? 0) + 1, visitedAt: time };
  database()
    .query(
      `INSERT INTO history_pages VALUES ($place, $url, $title, $visits, $visitedAt) ON CONFLICT (url)
        DO UPDATE SET place = $place, title = $title, visits = $visits, visited_at = $visitedAt`,
    )
    .run({ ...entry, place });
  return entry;
}

/** Takes back the visit to a page that turned out to lead on to another. Returns whether it was the only one. */
export function uncountVisit(url: string): boolean {
  database().query("DELETE FROM history_pages WHERE url = ? AND visits = 1").run(url);
  database().query("UPDATE history_pages SET visits = visits - 1 WHERE url = ?").run(url);
  return !findPage(url);
}

export function setPageTitle(url: string, title: string): void {
  database().query("UPDATE history_pages SET title = ?2 WHERE url = ?1 AND title != ?2").run(url, title);
}

export function deletePages(urls: readonly string[]): void {
  database().run(
    `DELETE FROM history_pages WHERE place IN
      (SELECT place FROM history_pages WHERE url IN (SELECT value FROM json_each(?)))`,
    [JSON.stringify(urls)],
  );
}

/** Wipes what the index and the log still hold of deleted pages. The index is rewritten a little at a time. */
export async function wipeDeleted(): Promise<void> {
  const changes = (): number => Number(database().query("SELECT total_changes()").values()[0]?.[0]);
  // A negative number of pages starts a merge of the whole index, and a step that finds no work makes one change.
  for (let pages = -20; ; pages = 20) {
    const before = changes();
    database().run("INSERT INTO history_index (history_index, rank) VALUES ('merge', ?)", [pages]);
    if (changes() - before < 2) break;
    await nextTurn();
  }
  database().run("PRAGMA wal_checkpoint(TRUNCATE)");
}
