// Legit's state for one repository.

import { realpathSync } from "node:fs";
import { basename, relative } from "node:path";
import {
  type Buffer,
  currentBuffer,
  deleteBuffer,
  holdKeys,
  isTextBuffer,
  listBuffers,
  listWindows,
  reportError,
  type TextBuffer,
  UserError,
} from "keel/core";
import { offerToSave, reloadChangedFiles } from "../../workbench/files/index";
import { closePair, showPair } from "./layout";
import { makeBuffer, type Page } from "./page";
import { Preview } from "./preview";
import { isGit } from "./vcs/git/index";
import type { GitProgram } from "./vcs/git/program";
import type { Vcs } from "./vcs/types";

const owners = new WeakMap<Buffer, Session>();
/** The text that each buffer had when the user chose not to save it. */
const declined = new WeakMap<TextBuffer, unknown>();

export const ownerOf = (buffer: Buffer): Session | undefined => owners.get(buffer);

export function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

export class Session {
  readonly pages = new Map<string, Page>();
  /** The names of the status's folded sections. */
  readonly folded = new Set<string>();
  /** The page in the left pane. */
  front: Page | undefined;
  preview: Preview | undefined;
  /** How many of its commands are running. */
  working = 0;

  constructor(readonly vcs: Vcs) {}

  /** Git, for something that the other systems lack. */
  git(what: string): GitProgram {
    if (isGit(this.vcs)) return this.vcs.program;
    throw new UserError(`${this.vcs.title} lacks ${what} in legit`);
  }

  owns(buffer: Buffer): boolean {
    return owners.get(buffer) === this;
  }

  pageOf(buffer: Buffer): Page | undefined {
    return this.pages.values().find((page) => page.buffer === buffer);
  }

  /** A file's path from the root, if it is inside. */
  pathOf(file: string): string | undefined {
    const path = relative(this.vcs.root, realPath(file));
    return /^\.\.(\/|$)/.test(path) ? undefined : path;
  }

  /** A buffer for a page. With `text` it can be edited. */
  makeBuffer(kind: string, mode: string, text?: string): TextBuffer {
    const buffer = makeBuffer(`legit ${kind}: ${basename(this.vcs.root)}`, this.vcs.root, mode, text);
    owners.set(buffer, this);
    return buffer;
  }

  /** Shows a page on the left. It replaces any other of that name. */
  show(name: string, page: Page): void {
    const replaced = this.pages.get(name);
    this.pages.set(name, page);
    this.front = page;
    this.preview ??= new Preview(this.makeBuffer("diff", "legit-diff-mode"), () => this.front?.subject());
    const displaced = listWindows().length > 0 ? ownerOf(currentBuffer()) : undefined;
    showPair(page.buffer, this.preview.buffer);
    if (displaced !== this) displaced?.close();
    if (replaced && replaced !== page) this.discard(replaced.buffer);
  }

  /** Reads a page and shows it. A new one that cannot be read leaves nothing behind. */
  async open(name: string, page: Page): Promise<void> {
    try {
      if (page === this.front) this.preview?.invalidate();
      await holdKeys(page.reload?.() ?? Promise.resolve());
    } catch (error) {
      if (this.pages.get(name) !== page) this.discard(page.buffer);
      throw error;
    }
    this.show(name, page);
  }

  discard(buffer: Buffer): void {
    deleteBuffer(buffer, { force: true }).catch(reportError);
  }

  /** Takes note that one of its buffers is closing. If that is on screen, the other pane goes with it. */
  forget(buffer: Buffer): void {
    const shown = this.front !== undefined && buffer === currentBuffer();
    if (this.preview?.buffer === buffer) this.preview = undefined;
    if (this.front?.buffer === buffer) this.front = undefined;
    for (const [name, page] of this.pages) {
      if (page.buffer !== buffer) continue;
      this.pages.delete(name);
      page.closed?.();
    }
    if (shown) this.close();
  }

  close(): void {
    if (this.owns(currentBuffer())) closePair();
    this.front = undefined;
    const passing = [...this.pages.values()].filter((page) => !page.lasting);
    for (const { buffer } of [...passing, ...(this.preview ? [this.preview] : [])]) this.discard(buffer);
  }

  async refresh(): Promise<void> {
    // The status takes longest, so it starts first.
    const reloads = [...new Set([this.pages.get("status"), this.front])].map((page) => page?.reload?.());
    this.preview?.invalidate();
    await holdKeys(Promise.all(reloads));
  }

  /** Offers to save the repository's edited files, each once for each state of its text. */
  async offerToSave(): Promise<void> {
    const edited = listBuffers()
      .filter(isTextBuffer)
      .filter((buffer) => buffer.file && buffer.modified && declined.get(buffer) !== buffer.revision)
      .filter(({ file = "" }) => this.pathOf(file) !== undefined);
    await offerToSave(edited);
    for (const buffer of edited) declined.set(buffer, buffer.revision);
  }

  /** Brings files and lists up to date after work that changes the repository, whether or not it succeeds. */
  async after<T>(work: Promise<T>): Promise<T> {
    try {
      return await holdKeys(work);
    } finally {
      reloadChangedFiles();
      await this.refresh().catch(reportError);
    }
  }
}
