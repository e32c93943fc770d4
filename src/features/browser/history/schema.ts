import { defineTables } from "keel/core";

/** Ids are never used again, because saved buffers refer to them. */
export const nodeSchema = `
  CREATE TABLE history_nodes (
    id INTEGER PRIMARY KEY AUTOINCREMENT, parent INTEGER, url TEXT NOT NULL, title TEXT NOT NULL DEFAULT '');
  CREATE INDEX history_nodes_parent ON history_nodes (parent);`;

const index = "INSERT INTO history_index (rowid, url, title) VALUES (new.place, new.url, new.title);";
const unindex = `INSERT INTO history_index (history_index, rowid, url, title)
  VALUES ('delete', old.place, old.url, old.title);`;

/**
 * A page's row id is its place in the ranking: its frecency, negated because the index is quicker to read forwards.
 * So the table and the index both give the best pages first, with nothing to sort.
 */
const pageSchema = `
  CREATE TABLE history_pages (
    place INTEGER PRIMARY KEY, url TEXT NOT NULL UNIQUE, title TEXT NOT NULL,
    visits INTEGER NOT NULL, visited_at INTEGER NOT NULL);
  CREATE INDEX history_pages_visited_at ON history_pages (visited_at);
  CREATE VIRTUAL TABLE history_index USING fts5 (
    url, title, content = history_pages, content_rowid = place, tokenize = trigram, detail = none, columnsize = 0);
  CREATE TRIGGER history_insert AFTER INSERT ON history_pages BEGIN ${index} END;
  CREATE TRIGGER history_delete AFTER DELETE ON history_pages BEGIN ${unindex} END;
  CREATE TRIGGER history_update AFTER UPDATE OF place, title ON history_pages BEGIN ${unindex} ${index} END;`;

export const migrations = [nodeSchema + pageSchema];
export const database = defineTables("history", migrations);
