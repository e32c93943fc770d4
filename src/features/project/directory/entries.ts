import * as fs from "node:fs";
import { join } from "node:path";
import { abbreviatePath, errorMessage, isDirectory, UserError } from "keel/core";

export interface Entry {
  readonly name: string;
  readonly path: string;
  /** Whether it is a folder, or a link to one. */
  readonly folder: boolean;
  /** The true path, where the name is not UTF-8 and `path` only resembles it. */
  readonly bytes?: Buffer;
  readonly link?: string;
  readonly stats?: fs.Stats;
}

export const orders = ["name", "date", "size"] as const;
export type Order = (typeof orders)[number];

const collator = new Intl.Collator(undefined, { numeric: true });

const comparisons: Record<Order, (a: Entry, b: Entry) => number> = {
  name: (a, b) => Number(b.folder) - Number(a.folder),
  date: (a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0),
  size: (a, b) => Number(a.folder) - Number(b.folder) || (b.stats?.size ?? 0) - (a.stats?.size ?? 0),
};

/** What failed, with a system error's own words and without its call. */
export function failure(what: string, error: unknown): UserError {
  return new UserError(`Cannot ${what}: ${errorMessage(error).replace(/^E[A-Z]+: ([^,]*).*/s, "$1")}`);
}

function entryOf(folder: string, raw: Buffer): Entry {
  const name = raw.toString();
  const path = join(folder, name);
  const bytes = raw.equals(Buffer.from(name)) ? undefined : Buffer.concat([Buffer.from(`${folder}/`), raw]);
  try {
    const stats = fs.lstatSync(bytes ?? path);
    const link = stats.isSymbolicLink() ? fs.readlinkSync(bytes ?? path) : undefined;
    return { name, path, bytes, stats, link, folder: link ? isDirectory(path) : stats.isDirectory() };
  } catch {
    return { name, path, bytes, folder: false };
  }
}

export function readEntries(folder: string, order: Order = "name"): Entry[] {
  try {
    return fs
      .readdirSync(folder, { encoding: "buffer" })
      .map((raw) => entryOf(folder, Buffer.from(raw)))
      .sort((a, b) => comparisons[order](a, b) || collator.compare(a.name, b.name));
  } catch (error) {
    throw failure(`list ${abbreviatePath(folder)}`, error);
  }
}

/** A name that takes one line. */
export function shownName({ name, folder }: Entry): string {
  return name.replace(/\p{Cc}/gu, "?") + (folder ? "/" : "");
}

/** The path of an entry that is to be opened or handed on. */
export function usablePath({ name, path, bytes }: Entry): string {
  if (bytes) throw new UserError(`The name of ${name} is not UTF-8; rename it first`);
  return path;
}
