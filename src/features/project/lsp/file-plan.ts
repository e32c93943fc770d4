// The files that an edit makes, moves and deletes. All is checked before anything is done.

import * as fs from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import {
  abbreviatePath,
  confirm,
  deleteBuffer,
  isDirectory,
  isInside,
  isTextBuffer,
  listBuffers,
  systemCause,
  type TextBuffer,
  UserError,
} from "keel/core";
import type * as lsp from "vscode-languageserver-protocol";
import { followRename } from "../../workbench/files/index";
import { pathOf } from "./positions";

/** `path` is what comes to be, or what is deleted. */
type Step =
  | { readonly kind: "create" | "delete"; readonly path: string }
  | { readonly kind: "rename"; readonly from: string; readonly path: string };

/** A file, wherever it is moved: its path before the edit, or else the step that makes it. */
export type Identity = string | Step;

const onDisk = (path: string): boolean =>
  fs.existsSync(path) || (isDirectory(dirname(path)) && !!fs.lstatSync(path, { throwIfNoEntry: false }));
const refusal = (why: string): UserError => new UserError(`${why}; nothing was edited`);

const buffersIn = (path: string): TextBuffer[] =>
  listBuffers()
    .filter(isTextBuffer)
    .filter(({ file }) => file && isInside(file, path));

export function fileOf(uri: string): string {
  const path = pathOf(uri);
  if (!path) throw refusal(`${uri} is not a file`);
  return resolve(path);
}

export class FilePlan {
  readonly #steps: Step[] = [];

  constructor(private readonly root: string) {}

  get hasWork(): boolean {
    return this.#steps.length > 0;
  }

  #name(path: string): string {
    return isInside(path, this.root) ? relative(this.root, path) || "." : abbreviatePath(path);
  }

  #words(step: Step): string {
    if (step.kind === "rename") return `${this.#name(step.from)} to ${this.#name(step.path)}`;
    return this.#name(step.path) + (step.kind === "delete" ? " to the trash" : "");
  }

  get summary(): string[] {
    return this.#steps.map((step) => `${step.kind === "create" ? "created" : "moved"} ${this.#words(step)}`);
  }

  get events(): lsp.FileEvent[] {
    const event = (path: string, type: lsp.FileChangeType): lsp.FileEvent => ({ uri: pathToFileURL(path).href, type });
    return this.#steps.flatMap((step) => [
      ...(step.kind === "rename" ? [event(step.from, 3)] : []),
      event(step.path, step.kind === "delete" ? 3 : 1),
    ]);
  }

  /** What is at a path after the steps so far. Nothing, if they have taken it away. */
  #origin(given: string): Identity | undefined {
    let path = given;
    for (const step of this.#steps.toReversed()) {
      if (step.kind === "create" && step.path === path) return step;
      if (step.kind === "delete" && isInside(path, step.path)) return undefined;
      if (step.kind !== "rename") continue;
      if (isInside(path, step.path)) path = step.from + path.slice(step.path.length);
      else if (isInside(path, step.from)) return undefined;
    }
    return path;
  }

  #exists(path: string): boolean {
    const origin = this.#origin(path);
    if (typeof origin === "object" || (origin && onDisk(origin))) return true;
    // A folder is made for what goes into it.
    return this.#steps.some((step) => step.path !== path && isInside(step.path, path) && this.#exists(step.path));
  }

  identify(path: string): Identity {
    const origin = this.#origin(path);
    if (!origin) throw refusal(`${this.#name(path)} would be edited after it is gone`);
    return origin;
  }

  /** Where a file is after all the steps, unless they delete it. */
  destination(identity: Identity): string | undefined {
    let path = typeof identity === "string" ? identity : identity.path;
    for (const step of this.#steps.slice(this.#steps.indexOf(identity as Step) + 1)) {
      if (step.kind === "delete" && isInside(path, step.path)) return undefined;
      if (step.kind === "rename" && isInside(path, step.from)) path = step.path + path.slice(step.from.length);
    }
    return path;
  }

  #refuseUnsaved(path: string): void {
    const origin = this.#origin(path);
    const edited = typeof origin === "string" && buffersIn(origin).find(({ modified }) => modified);
    if (edited) throw refusal(`${edited.name} has unsaved edits, which would be lost`);
  }

  add(change: lsp.CreateFile | lsp.RenameFile | lsp.DeleteFile): void {
    const path = fileOf(change.kind === "rename" ? change.newUri : change.uri);
    const exists = this.#exists(path);
    if (change.kind === "delete") {
      if (!exists && change.options?.ignoreIfNotExists) return;
      if (!exists) throw refusal(`${this.#name(path)} is not there to delete`);
      const origin = this.#origin(path);
      const held =
        typeof origin === "string" && isDirectory(origin) && !fs.lstatSync(origin).isSymbolicLink()
          ? fs.readdirSync(origin)
          : [];
      if (!change.options?.recursive && held.some((name) => this.#exists(resolve(path, name))))
        throw refusal(`${this.#name(path)} is not empty`);
      this.#refuseUnsaved(path);
      this.#steps.push({ kind: "delete", path });
      return;
    }
    const from = change.kind === "rename" ? fileOf(change.oldUri) : undefined;
    const { overwrite, ignoreIfExists } = change.options ?? {};
    if (from === path || (exists && !overwrite && ignoreIfExists)) return;
    if (from && !this.#exists(from)) throw refusal(`${this.#name(from)} is not there to move`);
    if (from && (isInside(path, from) || isInside(from, path)))
      throw refusal(`${this.#name(from)} cannot be moved to ${this.#name(path)}`);
    if (exists && !overwrite) throw refusal(`${this.#name(path)} exists already`);
    this.#refuseUnsaved(path);
    if (exists) this.#steps.push({ kind: "delete", path });
    this.#steps.push(from ? { kind: "rename", from, path } : { kind: "create", path });
  }

  /** A server has no business outside its project, so the user is asked. */
  async confirm(): Promise<void> {
    const isOwn = (path: string): boolean => path !== this.root && isInside(path, this.root);
    for (const step of this.#steps) {
      if (isOwn(step.path) && (step.kind !== "rename" || isOwn(step.from))) continue;
      const question = `${step.kind === "create" ? "Create" : "Move"} ${this.#words(step)}, outside the project?`;
      if (!(await confirm(question))) throw refusal("You declined");
    }
  }

  /** If a step fails, those before it are taken back, except that what is in the trash stays there. */
  async carryOut(): Promise<void> {
    const undos: (() => void)[] = [];
    const trashed: string[] = [];
    const touches = (a: Step, b: Step): boolean =>
      [b.path, ...(b.kind === "rename" ? [b.from] : [])].some(
        (path) => isInside(path, a.path) || isInside(a.path, path),
      );
    // So a deletion waits until the end, unless a later step needs it done.
    const waits = (step: Step, index: number): boolean =>
      step.kind === "delete" && !this.#steps.slice(index + 1).some((later) => touches(step, later));
    const ordered = [...this.#steps.filter((step, index) => !waits(step, index)), ...this.#steps.filter(waits)];
    for (const step of ordered) {
      try {
        await perform(step, undos);
        if (step.kind === "delete") trashed.push(this.#name(step.path));
      } catch (error) {
        for (const undo of undos.reverse()) undo();
        const why = `Cannot ${step.kind === "create" ? "create" : "move"} ${this.#words(step)}: ${systemCause(error)}`;
        throw trashed.length > 0 ? new UserError(`${why}; ${trashed.join(", ")} went to the trash`) : refusal(why);
      }
    }
  }
}

async function perform(step: Step, undos: (() => void)[]): Promise<void> {
  const { path } = step;
  if (step.kind === "delete") {
    const { default: trash } = await import("trash");
    await trash(path, { glob: false });
  } else {
    const first = fs.mkdirSync(dirname(path), { recursive: true });
    undos.push(() => {
      for (let folder = dirname(path); first && isInside(folder, first); folder = dirname(folder)) fs.rmdirSync(folder);
    });
  }
  // The buffer of a file that is gone, or was never saved, would otherwise stand for the newcomer.
  for (const buffer of buffersIn(path)) if (!buffer.modified) await deleteBuffer(buffer);
  if (step.kind === "rename") {
    move(step.from, path);
    undos.push(() => move(path, step.from));
  } else if (step.kind === "create") {
    fs.writeFileSync(path, "", { flag: "wx" });
    undos.push(() => fs.rmSync(path, { force: true }));
  }
}

function move(from: string, to: string): void {
  fs.renameSync(from, to);
  followRename(from, to);
}
