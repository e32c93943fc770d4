// The saved session and the closed buffers: JSON, in rows of the profile's database.

import { defineTables, z } from "keel/core";

const database = defineTables("session", ["CREATE TABLE session (name TEXT PRIMARY KEY, state TEXT NOT NULL)"]);

type RowName = "open" | "closed" | "unreadable";

export function readRow(name: RowName): string | undefined {
  return database().query<{ state: string }, [string]>("SELECT state FROM session WHERE name = ?").get(name)?.state;
}

export function writeRow(name: RowName, state: string): void {
  database().query("INSERT OR REPLACE INTO session VALUES (?, ?)").run(name, state);
}

export interface SavedBuffer {
  /** A web buffer has a URL, and a text buffer a file. */
  url?: string;
  file?: string;
  title: string;
  container?: string;
  point?: number;
  /** The opener's place in the list of buffers. */
  opener?: number;
  /** How many loads of the page did not end well since it was restored. */
  strikes?: number;
  /** What features keep, by the name of their `BufferState`. */
  states?: Record<string, unknown>;
}

/** A pane, with its buffer's place in the list of buffers, or a split. */
export type SavedLayout =
  | { buffer: number; focused?: boolean }
  | { direction: "row" | "column"; ratio: number; first: SavedLayout; second: SavedLayout };

export interface SavedWindow {
  focused: boolean;
  workspaces: { name: string; container?: string; focused: boolean; layout: SavedLayout }[];
}

export interface SavedSession {
  /** Oldest first. */
  buffers: SavedBuffer[];
  /** Places in `buffers`, the most recently shown first. */
  recent: number[];
  windows: SavedWindow[];
}

const bufferSchema = (): z.ZodType<SavedBuffer> =>
  z.object({
    url: z.string().optional(),
    file: z.string().optional(),
    title: z.string(),
    container: z.string().optional(),
    point: z.number().optional(),
    opener: z.number().optional(),
    strikes: z.number().optional(),
    states: z.record(z.string(), z.unknown()).optional(),
  });

export function parseBuffers(json: string): SavedBuffer[] {
  return z.array(bufferSchema()).parse(JSON.parse(json));
}

export function parseSession(json: string): SavedSession {
  const layout: z.ZodType<SavedLayout> = z.lazy(() =>
    z.union([
      z.object({ buffer: z.number(), focused: z.boolean().optional() }),
      z.object({ direction: z.enum(["row", "column"]), ratio: z.number().gt(0).lt(1), first: layout, second: layout }),
    ]),
  );
  const workspace = z.object({ name: z.string(), container: z.string().optional(), focused: z.boolean(), layout });
  const windows = z.array(z.object({ focused: z.boolean(), workspaces: z.array(workspace) }));
  return z.object({ buffers: z.array(bufferSchema()), recent: z.array(z.number()), windows }).parse(JSON.parse(json));
}
