import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const root = mkdtempSync(join(tmpdir(), "keel-test-"));

export function removeScratch() {
  rmSync(root, { recursive: true, force: true, maxRetries: 5 });
}

/** A new folder, with files given as `{ "a/b.txt": contents }`. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(root, "f-"));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

/** An environment in which `home` holds all of a user's folders. */
export function xdgEnvironment(home = scratch()) {
  mkdirSync(join(home, "run"), { recursive: true, mode: 0o700 });
  return {
    HOME: home,
    XDG_CONFIG_HOME: join(home, "config"),
    XDG_DATA_HOME: join(home, "data"),
    XDG_CACHE_HOME: join(home, "cache"),
    XDG_STATE_HOME: join(home, "state"),
    XDG_RUNTIME_DIR: join(home, "run"),
  };
}
