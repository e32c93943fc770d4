import { existsSync, lstatSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const prefix = "keel-nosave-";
let folder: string | undefined;

function removeFolder(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // A Chromium on its way out may still write there; the next start tries again.
  }
}

/** A Keel that was killed could not remove its folder. Its process id is in the folder's name. */
function removeAbandoned(): void {
  for (const name of readdirSync(tmpdir())) {
    const pid = name.startsWith(prefix) && Number.parseInt(name.slice(prefix.length), 10);
    if (!pid || !existsSync("/proc/self") || existsSync(`/proc/${pid}`)) continue;
    const path = join(tmpdir(), name);
    if (lstatSync(path, { throwIfNoEntry: false })?.uid === process.getuid?.()) removeFolder(path);
  }
}

/** A path in a private folder that is removed when Keel exits. */
export function temporaryPath(...parts: string[]): string {
  if (!folder) {
    removeAbandoned();
    const made = mkdtempSync(join(tmpdir(), `${prefix}${process.pid}-`));
    process.on("exit", () => removeFolder(made));
    folder = made;
  }
  return join(folder, ...parts);
}
