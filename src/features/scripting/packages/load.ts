// The packages of this run.

import { existsSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { describeError, loadFile, UserError, unloadFile, updatingBuffers } from "keel/core";
import { manifestOf, rootOf } from "./download";
import type { LockEntry } from "./lock";

export type Exports = Record<string, unknown>;

/** Why a package is here. */
export type Origin = "declared" | "installed" | "extension" | "tried";

export interface Package {
  readonly name: string;
  readonly origin: Origin;
  readonly entry: LockEntry;
  /** The file that was loaded. */
  readonly file?: string;
  readonly exports?: Exports;
  /** Why it is not loaded. */
  readonly problem?: string;
}

export const packages = new Map<string, Package>();

/** The folders of the packages whose code is running now. */
const loadingRoots = new Set<string>();
let queue: Promise<unknown> = Promise.resolve();

/**
 * Does one job at a time, so that each definition is put down to the right package. A package that asks for another as
 * it loads is not made to wait for itself.
 */
export function inTurn<T>(job: () => Promise<T>, askedFrom = ""): Promise<T> {
  if (loadingRoots.values().some((root) => askedFrom.startsWith(root))) return job();
  const result = queue.then(job);
  queue = result.catch(() => undefined);
  return result;
}

function entryFile(root: string): string {
  if (!existsSync(root)) throw new UserError(`No such folder: ${root}`);
  if (!statSync(root).isDirectory()) return root;
  const { name, exports } = manifestOf(root);
  try {
    // `exports` counts only when a package is imported by its name.
    return Bun.resolveSync(name && exports ? name : join(root, "/"), root);
  } catch {
    throw new UserError(`${root} has no index.ts, and no package.json that names a file to load`);
  }
}

/** Takes back all that a package defined. */
export async function unload(name: string): Promise<void> {
  const file = packages.get(name)?.file;
  packages.delete(name);
  if (file) await updatingBuffers(async () => unloadFile(file));
}

async function run(name: string, origin: Origin, entry: LockEntry): Promise<Package> {
  const file = entryFile(rootOf(name, entry));
  const root = realpathSync(rootOf(name, entry));
  loadingRoots.add(root);
  try {
    const loaded = { name, origin, entry, file, exports: await loadFile(file) };
    packages.set(name, loaded);
    return loaded;
  } catch (error) {
    // Half a package is worse than none.
    unloadFile(file);
    throw new UserError(describeError(error), { cause: error });
  } finally {
    loadingRoots.delete(root);
  }
}

/** Loads a downloaded package in place of any of the same name. If it throws, that one comes back. */
export function load(name: string, origin: Origin, entry: LockEntry): Promise<Package> {
  const old = packages.get(name);
  return updatingBuffers(async () => {
    packages.delete(name);
    if (old?.file) unloadFile(old.file);
    try {
      return await run(name, origin, entry);
    } catch (error) {
      if (old?.file && !Bun.deepEquals(old.entry, entry)) await run(name, old.origin, old.entry);
      throw error;
    }
  });
}
