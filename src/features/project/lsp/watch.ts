// Tells a server of files that change on disk, as they do in a checkout.

import { type FSWatcher, lstatSync, watch } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { ignore } from "keel/core";
import { listFiles, projectRoot } from "../project/index";
import type { Client } from "./client";

const mostFolders = 2000;
const settleMs = 200;
const [created, changed, deleted] = [1, 2, 3];

async function filesOf(root: string): Promise<Set<string>> {
  // The folder of a file outside projects may be as large as a home, and its subfolders are not the file's concern.
  const depth = projectRoot(join(root, "any/file")) === root ? undefined : 1;
  return new Set((await listFiles(root, depth)).map((path) => join(root, path)));
}

/** Watches the folders that are not ignored, which spares those of dependencies and builds, until the server ends. */
export function watchFiles(client: Client, told: () => void): void {
  const { root } = client;
  const watchers = new Map<string, FSWatcher>();
  const touched = new Set<string>();
  let known = new Set<string>();
  let files: Set<string> | undefined;
  let timer: Timer | undefined;
  let work = Promise.resolve();
  /** Folders came to be watched after the last listing, and may have changed in between. */
  let grown = false;

  const follow = (folders: Set<string>): void => {
    for (const [folder, watcher] of watchers) if (!folders.has(folder) && watchers.delete(folder)) watcher.close();
    for (const folder of folders) {
      if (watchers.has(folder) || watchers.size >= mostFolders) continue;
      try {
        watchers.set(
          folder,
          watch(folder, { persistent: false }, (_, name) => note(join(folder, name ?? ""))).on("error", ignore),
        );
      } catch {
        // It has gone again, or no watches are left.
      }
    }
  };

  const compare = async (): Promise<void> => {
    const paths = [...touched];
    touched.clear();
    const before = files;
    // A known file that is still there, which is what saving leaves, needs no new listing.
    const alike =
      before &&
      !grown &&
      paths.every((path) => before.has(path) === (lstatSync(path, { throwIfNoEntry: false }) !== undefined));
    const now = alike ? before : await filesOf(root);
    if (client.state === "ended") return;
    files = now;
    if (!alike) {
      const folders = new Set([root]);
      for (const file of now) for (let up = dirname(file); !folders.has(up); up = dirname(up)) folders.add(up);
      grown = watchers.size < mostFolders && !folders.isSubsetOf(known);
      known = folders;
      follow(folders);
      if (grown) note(root);
    }
    if (!before) return;
    const kinds = [
      [created, now.difference(before)],
      [changed, paths.filter((path) => before.has(path) && now.has(path))],
      [deleted, before.difference(now)],
    ] as const;
    const changes = kinds.flatMap(([type, list]) => [...list].map((path) => ({ uri: pathToFileURL(path).href, type })));
    if (changes.length === 0) return;
    client.notify("workspace/didChangeWatchedFiles", { changes });
    told();
  };

  const queue = (): void => {
    timer = undefined;
    work = work.then(compare).catch(ignore);
  };
  const note = (path: string): void => {
    touched.add(path);
    if (!timer) timer = setTimeout(queue, settleMs).unref();
  };

  client.connection.onDispose(() => follow(new Set()));
  queue();
}
