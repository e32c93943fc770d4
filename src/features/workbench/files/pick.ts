// Picking a file from those opened lately, or from all under a folder.

import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import {
  abbreviatePath,
  arg,
  currentDirectory,
  defineCommand,
  defineTables,
  hooks,
  isTextBuffer,
  prompt,
  run,
  type TextBuffer,
  UserError,
} from "keel/core";

const mostRecent = 500;
const mostListed = 200_000;
const skipped = new Set([".git", ".hg", ".svn", "node_modules"]);

const database = defineTables("recent-files", [
  "CREATE TABLE recent_files (id INTEGER PRIMARY KEY AUTOINCREMENT, path TEXT NOT NULL UNIQUE)",
]);

const remembered = new WeakMap<TextBuffer, string>();

hooks.bufferShown.on("remember the file", (buffer) => {
  if (!isTextBuffer(buffer) || !buffer.file || buffer.nosave || buffer.temporary) return;
  if (remembered.get(buffer) === buffer.file) return;
  remembered.set(buffer, buffer.file);
  const { lastInsertRowid } = database().run("INSERT OR REPLACE INTO recent_files (path) VALUES (?)", [buffer.file]);
  database().run("DELETE FROM recent_files WHERE id <= ?", [Number(lastInsertRowid) - mostRecent]);
});

defineCommand({
  name: "find-recent-file",
  doc: "Pick from the files opened lately.",
  run: async () => {
    const rows = database().query<{ path: string }, []>("SELECT path FROM recent_files ORDER BY id DESC").all();
    const items = rows.map(({ path }) => path).filter((path) => existsSync(path));
    if (items.length === 0) throw new UserError("No file has been opened yet");
    const source = { name: "Recent files", items: items.map(abbreviatePath), multiple: true };
    for (const path of await prompt({ label: "Recent file", sources: [source] })) await run("find-file", path);
  },
});

/** Paths from `root`, the shallowest first. */
async function filesUnder(root: string): Promise<string[]> {
  const files: string[] = [];
  const folders = [""];
  for (const folder of folders) {
    for (const entry of await readdir(join(root, folder), { withFileTypes: true }).catch(() => [])) {
      if (!skipped.has(entry.name)) (entry.isDirectory() ? folders : files).push(join(folder, entry.name));
    }
    if (files.length > mostListed) break;
  }
  return files;
}

defineCommand({
  name: "find-file-recursively",
  doc: "Pick from all the files under this buffer's folder.",
  args: { directory: arg.directory("Folder").optional() },
  run: async ({ directory = currentDirectory() }) => {
    const source = { name: abbreviatePath(directory), items: () => filesUnder(directory), multiple: true };
    for (const path of await prompt({ label: "Find file", sources: [source] }))
      await run("find-file", join(directory, path));
  },
});
