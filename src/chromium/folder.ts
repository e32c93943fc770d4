// Readies Chromium's data folder, which Keel has locked, for a start.

import { mkdirSync, readlinkSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { readFileBytes } from "../store/read";
import { writeFileSafely } from "../store/write";

export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    // What is missing or damaged Chromium makes anew, and what cannot be written it reports itself.
    return undefined;
  }
}

/** Chromium clears a dead process's lock only if the machine still has the same name. */
function clearForeignLock(path: string): void {
  if (readlinkSync(path).replace(/-\d+$/, "") !== hostname()) rmSync(path);
}

/** Chromium's spelling checker downloads its dictionary from Google, and no flag stops it. */
function disableSpelling(path: string): void {
  const old = attempt(() => JSON.parse(readFileBytes(path).toString()));
  if (old?.browser?.enable_spellchecking === false) return;
  const browser = { ...old?.browser, enable_spellchecking: false };
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileSafely(path, JSON.stringify({ ...old, browser, spellcheck: { dictionaries: [], dictionary: "" } }));
}

export function prepareFolder(folder: string): void {
  attempt(() => clearForeignLock(join(folder, "SingletonLock")));
  attempt(() => disableSpelling(join(folder, "Default/Preferences")));
}
