// Keeps what is known of each shown file in step with its text and with Git's index.

import { type FSWatcher, statSync, watch } from "node:fs";
import { join } from "node:path";
import type { Text } from "@codemirror/state";
import { coalesced, Hook, hooks, ignore, panesOf, type TextBuffer, textHooks, UserError } from "keel/core";
import { decodeLike } from "../../../workbench/files/index";
import { findSession } from "../sessions";
import { unasked } from "../unasked";
import { compareTexts, type LineChange, readIndexed, readMerged, readStage } from "../vcs/git/indexed";
import type { GitProgram } from "../vcs/git/program";
import type { Merged } from "../vcs/markers";

/** Nothing is compared while keys follow each other faster than this. */
const pauseMs = 300;
const longestText = 4 * 2 ** 20;

export class Tracked {
  /** The index's text, or why there is none to compare with. */
  base: { readonly text: string } | { readonly lacking: string } = { lacking: "is not tracked" };
  merged: Merged = { markerSize: 7 };
  unmerged = false;
  changes: readonly LineChange[] = [];
  /** The text that `changes` are for. */
  compared: Text | undefined;
  /** Tells one state of the index from another. */
  stamp = "";
  timer: Timer | undefined;

  constructor(
    readonly buffer: TextBuffer,
    readonly file: string,
    readonly git: GitProgram,
    readonly path: string,
  ) {}

  /** If the text changes meanwhile, the result is dropped: that edit has asked for another run. */
  readonly refresh = coalesced(async () => {
    const { buffer, git } = this;
    const index = statSync(join(git.gitDir, "index"), { throwIfNoEntry: false });
    const stamp = `${index?.ino} ${index?.size} ${index?.ctimeMs}`;
    if (stamp !== this.stamp) {
      await this.#readIndex();
      this.stamp = stamp;
      this.compared = undefined;
    }
    const { doc } = buffer.state;
    if (doc !== this.compared) {
      const changes = "text" in this.base ? await compareTexts(git, this.base.text, doc.toString()) : [];
      if (doc !== buffer.state.doc) return;
      this.changes = changes;
      this.compared = doc;
    }
    if (tracked.get(buffer) === this) await updated.run(this);
  });

  async #readIndex(): Promise<void> {
    const { buffer, git, path } = this;
    const indexed = await readIndexed(git, path);
    const toText = (bytes: Buffer): string => decodeLike(buffer, bytes);
    const large = buffer.length > longestText;
    const bytes = large ? undefined : await readStage(git, path, indexed, 0);
    this.merged = await readMerged(git, path, indexed, toText);
    this.unmerged = indexed.stages.keys().some((stage) => stage > 0);
    if (bytes) this.base = { text: toText(bytes) };
    else if (indexed.stages.size === 0) this.base = { lacking: "is not tracked" };
    else if (this.unmerged) this.base = { lacking: "is in conflict" };
    else this.base = { lacking: large ? "is too large to compare" : "is stored through a filter" };
  }
}

export const updated = new Hook<[file: Tracked]>("A file was compared with Git's index.");

const tracked = new Map<TextBuffer, Tracked>();
const watchers = new Map<GitProgram, FSWatcher>();

function later(file: Tracked, delay: number): void {
  clearTimeout(file.timer);
  // One that is out of sight is compared when it is next shown.
  const look = (): unknown => panesOf(file.buffer).length > 0 && file.refresh().catch(ignore);
  file.timer = unasked(() => setTimeout(look, delay).unref());
}

function watchIndex(git: GitProgram): void {
  if (watchers.has(git)) return;
  const heard = (_: string, name: string | null): void => {
    if (!name?.startsWith("index")) return;
    for (const file of tracked.values()) if (file.git === git) later(file, pauseMs / 3);
  };
  try {
    watchers.set(git, watch(git.gitDir, { persistent: false }, heard).on("error", ignore));
  } catch {
    // No watches are left. The index is still checked after each edit, and when the file is shown.
  }
}

function forget(buffer: TextBuffer): void {
  const file = tracked.get(buffer);
  if (!file) return;
  clearTimeout(file.timer);
  tracked.delete(buffer);
  if (tracked.values().some(({ git }) => git === file.git)) return;
  watchers.get(file.git)?.close();
  watchers.delete(file.git);
}

/** What is known of a buffer's file now. */
export async function update(buffer: TextBuffer): Promise<Tracked> {
  const { file } = buffer;
  if (tracked.get(buffer)?.file !== file) forget(buffer);
  if (file && !tracked.has(buffer)) {
    const session = await findSession(file);
    const [git, path] = [session?.git("marks and blame in files"), session?.pathOf(file)];
    if (git && path && !tracked.has(buffer) && !buffer.deleted) {
      tracked.set(buffer, new Tracked(buffer, file, git, path));
      watchIndex(git);
    }
  }
  const known = tracked.get(buffer);
  if (!known) throw new UserError(`${buffer.name} is not a file of a Git repository`);
  await known.refresh();
  return known;
}

/** The same for a command, which must not act on places that an edit has moved meanwhile. */
export async function current(buffer: TextBuffer): Promise<Tracked> {
  const file = await update(buffer);
  return file.compared === buffer.state.doc ? file : current(buffer);
}

textHooks.changed.on("compare it with Git's index", (buffer) => {
  const file = tracked.get(buffer);
  if (file) later(file, pauseMs);
});
hooks.bufferDeleted.on("stop comparing it with Git's index", (buffer) => forget(buffer as TextBuffer));
