// Notices changes to a repository and its files. Each folder has a watch of its own, since a recursive one would also
// go through ignored trees such as node_modules.

import { type FSWatcher, watch } from "node:fs";
import { readdir } from "node:fs/promises";
import { basename, join, relative } from "node:path";
import { coalesced, ignore, isDirectory, isInside } from "keel/core";
import { records } from "./bytes";
import { isGit } from "./git/index";
import type { Vcs } from "./types";

/** A user's watches are few, and other programs need them too. */
const mostFolders = 4000;
/** A file that is ignored, but newer than the last scan, counts as a change for this long at most. */
const rescanMs = 30_000;
const ownFolders = /^\.(git|hg)$/;
/** What is large in Git's own folder, or says nothing of the status, or is written by a mere look. */
const quietFolders = /^((worktrees|modules)\/.+\/)?(objects|lfs|hooks|rr-cache|keel-discarded)$/;
/** A look by Mercurial or Fossil makes and removes locks and other files, which must not call for the next look. */
const mercurialFiles = /^(dirstate|branch|bookmarks.*|hgrc|undo\..*)$/;
const passingFiles = /^((\.fslckout|_FOSSIL_)-\w+|hg-check(exec|link)-.*)$/;

export class Watcher {
  /** Whether every folder is watched. If not, some changes go unnoticed. */
  complete = true;
  /** Whether there may be folders that it does not know of. */
  needsScan = true;
  readonly #watches = new Map<string, FSWatcher>();
  readonly #stores: readonly string[];
  #ignored = new Set<string>();
  #closed = false;
  #scannedAt = 0;

  constructor(
    private readonly vcs: Vcs,
    private readonly changed: () => void,
  ) {
    this.#stores = isGit(vcs) ? [vcs.program.commonDir] : vcs.name === "hg" ? [join(vcs.root, ".hg")] : [];
  }

  /** Brings the watches in line with the folders that there are now, if that is due. */
  readonly scan = coalesced(async () => {
    if (!this.needsScan && performance.now() < this.#scannedAt + rescanMs) return;
    this.needsScan = false;
    this.#scannedAt = performance.now();
    const { vcs } = this;
    const args = ["ls-files", "--others", "--ignored", "--exclude-standard", "--directory", "-z"];
    const ignored = isGit(vcs) ? records(await vcs.program.read(args).catch(() => "")) : [];
    this.#ignored = new Set(ignored.map((path) => join(vcs.root, path.replace(/\/$/, ""))));
    const folders = new Set([...this.#stores, vcs.root]);
    this.complete = true;
    for (const folder of folders) {
      if (this.#closed) return;
      this.#add(folder);
      for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
        const path = join(folder, entry.name);
        if (!entry.isDirectory() || !this.#matters(path)) continue;
        if (folders.size < mostFolders) folders.add(path);
        else this.complete = false;
      }
    }
    for (const folder of this.#watches.keys()) if (!folders.has(folder)) this.#remove(folder);
  });

  close(): void {
    this.#closed = true;
    for (const folder of this.#watches.keys()) this.#remove(folder);
  }

  #matters(path: string): boolean {
    const store = this.#stores.find((folder) => isInside(path, folder));
    if (store && this.vcs.name === "hg") return mercurialFiles.test(basename(path));
    if (store) return !quietFolders.test(relative(store, path));
    return !this.#ignored.has(path) && !ownFolders.test(basename(path)) && !passingFiles.test(basename(path));
  }

  #add(folder: string): void {
    if (this.#watches.has(folder)) return;
    try {
      const watcher = watch(folder, { persistent: false }, (kind, name) => this.#heard(kind, join(folder, name ?? "")));
      this.#watches.set(folder, watcher.on("error", ignore));
    } catch {
      if (isDirectory(folder)) this.complete = false;
    }
  }

  #remove(folder: string): void {
    this.#watches.get(folder)?.close();
    this.#watches.delete(folder);
  }

  #heard(kind: string, path: string): void {
    if (!this.#matters(path)) return;
    const name = basename(path);
    // A watch does not carry over to a folder that is made again under the same name.
    if (kind === "rename") this.#remove(path);
    this.needsScan ||= (kind === "rename" && isDirectory(path)) || /^(\.gitignore|exclude)$/.test(name);
    this.changed();
  }
}
