// What the buffers of folders and of trees share: rows of entries that keep the point and follow the disk.

import { type FSWatcher, watch } from "node:fs";
import {
  type Content,
  currentPrompt,
  currentTextBuffer,
  hooks,
  ignore,
  isTextBuffer,
  listBuffers,
  panesOf,
  type TextBuffer,
  textHooks,
  UserError,
} from "keel/core";
import type { Entry } from "./entries";

const settleMs = 150;

export interface Row {
  readonly entry: Entry;
  /** Where the name starts in its line. */
  readonly column: number;
  readonly content: readonly Content[];
}

const listings = new WeakMap<TextBuffer, Listing>();

/** A buffer with a heading, and then an entry on each line. */
export abstract class Listing {
  rows: readonly Row[] = [];
  #watchers = new Map<string, FSWatcher>();
  #timer: Timer | undefined;

  constructor(readonly buffer: TextBuffer) {
    listings.set(buffer, this);
  }

  /** Reads the disk and draws. */
  abstract refresh(): void;

  /** Draws, with the point on the entry that it was on, or else on the same line. */
  protected draw(heading: readonly Content[], rows: readonly Row[]): void {
    const [path, line] = [this.row?.entry.path, this.buffer.point.line.number];
    this.rows = rows;
    this.buffer.setContent([...heading, ...rows.flatMap(({ content }) => ["\n", ...content])]);
    if (!this.goTo(path)) this.goToRow(line - 2);
  }

  get row(): Row | undefined {
    return this.rows[this.buffer.point.line.number - 2];
  }

  get entry(): Entry {
    if (!this.row) throw new UserError("There is no file on this line");
    return this.row.entry;
  }

  goToRow(index: number): void {
    const clamped = Math.max(0, Math.min(index, this.rows.length - 1));
    this.buffer.point.moveToLine(clamped + 2, this.rows[clamped]?.column);
  }

  step(count: number): void {
    this.goToRow(this.buffer.point.line.number - 2 + count);
  }

  /** Returns whether the path is listed. */
  goTo(path: string | undefined): boolean {
    const index = this.rows.findIndex(({ entry }) => entry.path === path);
    if (index >= 0) this.goToRow(index);
    return index >= 0;
  }

  /** Redraws, while in a pane, when one of these folders changes. */
  watch(folders: readonly string[]): void {
    for (const [folder, watcher] of this.#watchers) {
      if (!folders.includes(folder) && this.#watchers.delete(folder)) watcher.close();
    }
    for (const folder of folders.filter((other) => !this.#watchers.has(other))) {
      try {
        this.#watchers.set(folder, watch(folder, { persistent: false }, () => this.#changed()).on("error", ignore));
      } catch {
        // No watches are left. The listing is still read again whenever it is shown.
      }
    }
  }

  #changed(): void {
    this.#timer ??= setTimeout(
      () => {
        this.#timer = undefined;
        if (panesOf(this.buffer).length === 0) return;
        // Neither a name that is being typed over an entry nor a selection may move.
        if (currentPrompt() || !this.buffer.state.selection.main.empty) this.#changed();
        else this.refreshIfThere();
      },
      settleMs + this.rows.length / 10,
    ).unref();
  }

  refreshIfThere(): void {
    try {
      this.refresh();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.draw([{ text: error.message, properties: { face: "error" } }], []);
    }
  }
}

export function allListings(): Listing[] {
  return listBuffers().flatMap((buffer) => (isTextBuffer(buffer) && listings.get(buffer)) || []);
}

export function currentListing<Kind extends Listing = Listing>(): Kind {
  const listing = listings.get(currentTextBuffer());
  if (!listing) throw new UserError("This buffer lists no folder");
  return listing as Kind;
}

textHooks.moved.on("highlight the entry at the point", (buffer) => {
  const listing = listings.get(buffer);
  if (!listing) return;
  const { from, to } = buffer.point.line;
  buffer.properties.clear("entry");
  if (listing.row) buffer.properties.put(from, to, { lineFace: "selected" }, "entry");
});
hooks.bufferShown.on(
  "read the folder again",
  (buffer) => isTextBuffer(buffer) && listings.get(buffer)?.refreshIfThere(),
);
hooks.bufferDeleted.on(
  "stop watching its folders",
  (buffer) => isTextBuffer(buffer) && listings.get(buffer)?.watch([]),
);
