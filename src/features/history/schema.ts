import { defineTables } from "keel";

/** Ids are never used again, because saved buffers refer to them. */
export const nodeSchema = `
  CREATE TABLE history_nodes (
    id INTEGER PRIMARY KEY AUTOINCREMENT, parent INTEGER, url TEXT NOT NULL, title TEXT NOT NULL DEFAULT '');
  CREATE INDEX history_nodes_parent ON history_nodes (parent);`;

const index = "INSERT INTO history_index (rowid, url, title) VALUES (new.frecency, new.url, new.title);";
const unindex = `INSERT INTO history_index (history_index, rowid, url, title)
  VALUES ('delete', old.frecency, old.url, old.title);`;

/** A page's row id is its rank, so the table and the index both give the best pages first, with nothing to sort. */
const pageSchema = `
  CREATE TABLE history_pages (
    frecency INTEGER PRIMARY KEY, url TEXT NOT NULL UNIQUE, title TEXT NOT NULL,
    visits INTEGER NOT NULL, visited_at INTEGER NOT NULL);
  CREATE INDEX history_pages_visited_at ON history_pages (visited_at);
  CREATE VIRTUAL TABLE history_index USING fts5 (
    url, title, content = history_pages, content_rowid = frecency, tokenize = trigram, detail = none, columnsize = 0);
  INSERT INTO history_index (history_index, rank) VALUES ('secure-delete', 1);
  CREATE TRIGGER history_insert AFTER INSERT ON history_pages BEGIN ${index} END;
  CREATE TRIGGER history_delete AFTER DELETE ON history_pages BEGIN ${unindex} END;
  CREATE TRIGGER history_update AFTER UPDATE OF frecency, title ON history_pages BEGIN ${unindex} ${index} END;`;

export const database = defineTables("history", [nodeSchema + pageSchema]);
