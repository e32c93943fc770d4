// The project's files as a tree, in a panel.

import { basename, dirname } from "node:path";
import {
  createTextBuffer,
  currentBuffer,
  currentWindow,
  deleteBuffer,
  focusPane,
  isInside,
  isTextBuffer,
  run,
  splitPane,
} from "keel/core";
import { projectRoot } from "../project/index";
import { type Entry, readEntries, shownName } from "./entries";
import { allListings, Listing, type Row } from "./listing";

const hidden = new Set([".git", ".hg", ".svn", ".jj"]);
const select = (): Promise<unknown> => run("filer-select");

/** The folders that are unfolded, which outlast the panel. */
const unfolded = new Set<string>();

export class Tree extends Listing {
  refresh(): void {
    const root = this.buffer.directory;
    const rows = this.#rowsOf(readEntries(root), 0);
    this.draw([{ text: (basename(root) || root).replace(/\p{Cc}/gu, "?"), properties: { face: "bold" } }], rows);
    this.watch([root, ...rows.map(({ entry }) => entry.path).filter((path) => unfolded.has(path))]);
  }

  #rowsOf(entries: readonly Entry[], depth: number): Row[] {
    return entries
      .filter(({ name }) => !hidden.has(name))
      .flatMap((entry) => {
        const open = entry.folder && unfolded.has(entry.path);
        const before = `${"  ".repeat(depth)}${open ? "▾" : entry.folder ? "▸" : " "} `;
        const content = [
          { text: before, properties: { face: "button muted", button: select } },
          { text: shownName(entry), properties: { face: entry.folder ? "button accent" : "button", button: select } },
        ];
        return [{ entry, column: before.length, content }, ...(open ? this.#rowsOf(childrenOf(entry), depth + 1) : [])];
      });
  }

  toggle({ path }: Entry): void {
    if (!unfolded.delete(path)) {
      // Says why, if it cannot be read.
      readEntries(path);
      unfolded.add(path);
    }
    this.refresh();
  }

  /** Folds the folder at the point, or else goes to the one that holds the entry. */
  fold(): void {
    if (unfolded.has(this.entry.path)) this.toggle(this.entry);
    else this.goTo(dirname(this.entry.path));
  }

  unfold(): void {
    if (this.entry.folder && !unfolded.has(this.entry.path)) this.toggle(this.entry);
    else this.step(1);
  }
}

function childrenOf({ path }: Entry): Entry[] {
  try {
    return readEntries(path);
  } catch {
    return [];
  }
}

export async function toggleTree(directory?: string): Promise<void> {
  const shown = currentWindow().workspace.panes.map(({ buffer }) => buffer);
  const open = allListings().find((listing) => listing instanceof Tree && shown.includes(listing.buffer));
  if (open) await deleteBuffer(open.buffer);
  if (open && !directory) return;
  const root = directory ?? projectRoot();
  const from = currentBuffer();
  const file = isTextBuffer(from) && isInside(from.file ?? "", root) ? from.file : undefined;
  for (let folder = dirname(file ?? root); folder.length > root.length; folder = dirname(folder)) unfolded.add(folder);
  const tree = new Tree(
    createTextBuffer({ name: "Files", directory: root, readOnly: true, temporary: true, modes: ["filer-mode"] }),
  );
  focusPane(splitPane("left", { buffer: tree.buffer, panel: true, share: 0.22 }));
  tree.goTo(file);
}
