import { existsSync, lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const prefix = "keel-nosave-";
const folders = new Map<string, string>();

function removeFolder(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // A Chromium on its way out may still write there; the next start tries again.
  }
}

/** A Keel that was killed could not remove its folder. Its process id is in the folder's name. */
function removeAbandoned(base: string): void {
  for (const name of readdirSync(base)) {
    const pid = name.startsWith(prefix) && Number.parseInt(name.slice(prefix.length), 10);
    if (!pid || !existsSync("/proc/self") || existsSync(`/proc/${pid}`)) continue;
    const path = join(base, name);
    if (lstatSync(path, { throwIfNoEntry: false })?.uid === process.getuid?.()) removeFolder(path);
  }
}

/** `temporaryPath`, under another folder than the system's. */
export function temporaryPathIn(base: string, ...parts: string[]): string {
  const known = folders.get(base);
  if (known) return join(known, ...parts);
  mkdirSync(base, { recursive: true, mode: 0o700 });
  removeAbandoned(base);
  const made = mkdtempSync(join(base, `${prefix}${process.pid}-`));
  process.on("exit", () => removeFolder(made));
  folders.set(base, made);
  return join(made, ...parts);
}

/** A path in a private folder that is removed when Keel exits. */
export function temporaryPath(...parts: string[]): string {
  return temporaryPathIn(tmpdir(), ...parts);
}
