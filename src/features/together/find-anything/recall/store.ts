// The text of pages, in a full-text index of the profile's database.

import { defineTables, setting } from "keel/core";

/** With `secure-delete`, a page's words leave the index when it does, and not at some later merge. */
const database = defineTables("recall", [
  `CREATE TABLE recall_pages (id INTEGER PRIMARY KEY, url TEXT NOT NULL UNIQUE, title TEXT NOT NULL);
  CREATE VIRTUAL TABLE recall_text USING fts5 (text, tokenize = 'unicode61 remove_diacritics 2');
  INSERT INTO recall_text (recall_text, rank) VALUES ('secure-delete', 1);
  CREATE TRIGGER recall_delete AFTER DELETE ON recall_pages BEGIN DELETE FROM recall_text WHERE rowid = old.id; END;`,
]);

export interface Recalled {
  readonly id: number;
  readonly url: string;
  readonly title: string;
  readonly passage: string;
  /** The index's query that found it. */
  readonly query: string;
}

const mostRows = 30;
/** Ranking reads every match, so it is done among only so many, the latest. */
const mostRanked = 500;
const gap = "\u200b";
const mark = "\u0001";

/** In scripts without spaces each character is indexed as a word, and so any run of them is found as a phrase. */
const spaced = (text: string): string =>
  text
    .toWellFormed()
    .replace(/[^\P{Cc}\n]/gu, " ")
    .replace(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/gu, `${gap}$&${gap}`);
const unspaced = (text: string): string => text.replaceAll(gap, "");

export function textOf(url: string): string | undefined {
  const sql = "SELECT text FROM recall_text WHERE rowid = (SELECT id FROM recall_pages WHERE url = ?)";
  const row = database().query<{ text: string }, [string]>(sql).get(url);
  return row ? unspaced(row.text) : undefined;
}

export function keep(url: string, title: string, text: string): void {
  const indexed = spaced(text);
  if (textOf(url) === unspaced(indexed)) return;
  database().transaction(() => {
    erase([url]);
    const { lastInsertRowid } = database().run("INSERT INTO recall_pages (url, title) VALUES (?, ?)", [url, title]);
    database().run("INSERT INTO recall_text (rowid, text) VALUES (?, ?)", [lastInsertRowid, indexed]);
    database().run(
      "DELETE FROM recall_pages WHERE id IN (SELECT id FROM recall_pages ORDER BY id DESC LIMIT -1 OFFSET ?)",
      [setting("recallPages")],
    );
  })();
}

export function erase(urls: readonly string[]): void {
  database().run("DELETE FROM recall_pages WHERE url IN (SELECT value FROM json_each(?))", [JSON.stringify(urls)]);
}

export function eraseAll(): void {
  database().run("DELETE FROM recall_pages; PRAGMA wal_checkpoint(TRUNCATE)");
}

function snippet(id: number, query: string, words: number, marker: string): string {
  const sql = "SELECT snippet(recall_text, 0, ?3, ?3, '…', ?4) AS text FROM recall_text(?1) WHERE rowid = ?2";
  return unspaced(
    database().query<{ text: string }, [string, number, string, number]>(sql).get(query, id, marker, words)?.text ?? "",
  );
}

/** The pages that have all the words, the best first. The last word may be unfinished. */
export function search(input: string): Recalled[] {
  const words = spaced(input)
    .split(/\s+/)
    .filter((word) => /[\p{L}\p{N}]/u.test(word))
    .slice(0, 16);
  // So short a beginning stands for a good part of all words.
  const isPrefix = (words.at(-1)?.length ?? 0) >= 3;
  const query = words.map((word) => `"${word.replaceAll('"', '""')}"`).join(" ") + (isPrefix ? "*" : "");
  if (!query) return [];
  const sql = `SELECT id, url, title FROM
    (SELECT rowid, rank FROM recall_text(?) ORDER BY rowid DESC LIMIT ${mostRanked}) found
    JOIN recall_pages ON id = found.rowid ORDER BY found.rank LIMIT ${mostRows}`;
  return database()
    .query<Omit<Recalled, "passage" | "query">, [string]>(sql)
    .all(query)
    .map((row) => {
      let passage: string | undefined;
      return {
        ...row,
        query,
        // Only the rows that are shown pay for theirs.
        get passage() {
          passage ??= snippet(row.id, query, 14, "");
          return passage;
        },
      };
    });
}

/** A longer stretch around the words, in pieces of which every second one is a match. */
export function passageOf({ id, query }: Recalled): string[] {
  return snippet(id, query, 64, mark).split(mark);
}
