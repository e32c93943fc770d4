// Messages that were written for a repository, whether or not they were committed.

import { defineTables } from "keel/core";

const kept = 50;

const database = defineTables("legit", [
  "CREATE TABLE legit_drafts (id INTEGER PRIMARY KEY AUTOINCREMENT, root TEXT NOT NULL, message TEXT NOT NULL, UNIQUE (root, message))",
]);

export function saveDraft(root: string, message: string): void {
  if (message === "") return;
  database().run("INSERT OR REPLACE INTO legit_drafts (root, message) VALUES (?, ?)", [root, message]);
  database().run(
    "DELETE FROM legit_drafts WHERE id IN (SELECT id FROM legit_drafts WHERE root = ? ORDER BY id DESC LIMIT -1 OFFSET ?)",
    [root, kept],
  );
}

/** The newest first. */
export function listDrafts(root: string): string[] {
  return database()
    .query<{ message: string }, [string]>("SELECT message FROM legit_drafts WHERE root = ? ORDER BY id DESC")
    .all(root)
    .map(({ message }) => message);
}
