import { Database } from "bun:sqlite";
import { accessSync, constants, existsSync } from "node:fs";
import { dirname } from "node:path";
import { errorMessage, UserError } from "../core/errors";

export interface Lock {
  close(): void;
}

/** SQLite says only that it cannot open the file. */
function isReadOnly(path: string): boolean {
  try {
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ENOENT";
  }
}

/** Takes a lock, unless another process has it. SQLite's lock is the kernel's, so it ends however the process ends. */
export function tryLock(path: string): Lock | undefined {
  let database: Database | undefined;
  try {
    database = new Database(path);
    // Only one can go on to RESERVED. Two that both went for EXCLUSIVE could each be refused because of the other.
    database.run("PRAGMA journal_mode = OFF; BEGIN IMMEDIATE");
    return database;
  } catch (error) {
    database?.close();
    if (/locked/.test(errorMessage(error))) return undefined;
    throw new UserError(`Cannot lock ${path}: ${isReadOnly(path) ? "it is read-only" : errorMessage(error)}`);
  }
}
