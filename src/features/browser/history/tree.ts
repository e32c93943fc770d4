import { Database } from "bun:sqlite";
import { database, nodeSchema } from "./schema";

export interface HistoryNode {
  readonly id: number;
  readonly parent: number | null;
  readonly url: string;
  readonly title: string;
}

/** Visits, each under the one that it came from. */
export class Tree {
  constructor(private readonly open: () => Database) {}

  #select(sql: string, ...values: (string | number | null)[]): HistoryNode[] {
    return this.open()
      .query<HistoryNode, typeof values>(sql)
      .all(...values);
  }

  node(id: number | null | undefined): HistoryNode | undefined {
    return id ? this.#select("SELECT * FROM history_nodes WHERE id = ?", id)[0] : undefined;
  }

  /** Oldest first. */
  children(id: number): HistoryNode[] {
    return this.#select("SELECT * FROM history_nodes WHERE parent = ? ORDER BY id", id);
  }

  /** Nearest first. */
  ancestors(id: number, limit = -1): HistoryNode[] {
    return this.#select(
      `WITH RECURSIVE up AS (
        SELECT * FROM history_nodes WHERE id = (SELECT parent FROM history_nodes WHERE id = ?)
        UNION ALL SELECT node.* FROM history_nodes node JOIN up ON node.id = up.parent LIMIT ?) SELECT * FROM up`,
      id,
      limit,
    );
  }

  /** Nearest first. */
  descendants(id: number, limit = -1): HistoryNode[] {
    return this.#select(
      `WITH RECURSIVE down AS (
        SELECT * FROM history_nodes WHERE parent = ?
        UNION ALL SELECT node.* FROM history_nodes node JOIN down ON node.parent = down.id LIMIT ?) SELECT * FROM down`,
      id,
      limit,
    );
  }

  child(parent: number | null | undefined, url: string): HistoryNode | undefined {
    return this.#select("SELECT * FROM history_nodes WHERE parent = ? AND url = ?", parent ?? null, url)[0];
  }

  add(parent: number | undefined, url: string): HistoryNode {
    const sql = "INSERT INTO history_nodes (parent, url) VALUES (?, ?) RETURNING *";
    return this.#select(sql, parent ?? null, url)[0] as HistoryNode;
  }

  update({ id, url, title }: HistoryNode): void {
    this.#select("UPDATE history_nodes SET url = ?, title = ? WHERE id = ?", url, title, id);
  }

  withUrls(urls: readonly string[]): HistoryNode[] {
    const sql = "SELECT * FROM history_nodes WHERE url IN (SELECT value FROM json_each(?)) ORDER BY id";
    return this.#select(sql, JSON.stringify(urls));
  }

  /** Takes a node out, and hangs its children on its parent. Returns the parent. */
  remove(id: number): number | undefined {
    const parent = this.#select("DELETE FROM history_nodes WHERE id = ? RETURNING *", id)[0]?.parent ?? null;
    this.#select("UPDATE history_nodes SET parent = ? WHERE parent = ?", parent, id);
    return parent ?? undefined;
  }
}

export const storedTree = new Tree(database);

/** A tree that lives in memory, for one nosave buffer. */
export function privateTree(): Tree {
  let memory: Database | undefined;
  return new Tree(() => {
    if (!memory) {
      memory = new Database(":memory:", { strict: true });
      memory.run(`PRAGMA temp_store = MEMORY; ${nodeSchema}`);
    }
    return memory;
  });
}
