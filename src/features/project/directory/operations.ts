// Copying, moving and deleting. Whatever is overwritten or deleted goes to the trash, and only after a question.

import * as fs from "node:fs";
import { cp, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import {
  abbreviatePath,
  background,
  choose,
  confirm,
  deleteBuffer,
  echo,
  isDirectory,
  isInside,
  isTextBuffer,
  listBuffers,
  UserError,
} from "keel/core";
import { followRename, reloadChangedFiles } from "../../workbench/files/index";
import { type Entry, failure, usablePath } from "./entries";
import { allFolders } from "./folder";
import { allListings } from "./listing";

const statsOf = (path: string | Buffer): fs.Stats | undefined => fs.lstatSync(path, { throwIfNoEntry: false });

export function describe(entries: readonly Entry[]): string {
  const names = entries.slice(0, 4).map(({ name, folder }) => name + (folder ? "/" : ""));
  return entries.length > 4 ? `${names.join(", ")} and ${entries.length - 4} more` : names.join(", ");
}

export function refreshListings(): void {
  for (const listing of allListings()) listing.refreshIfThere();
  reloadChangedFiles();
}

/** A path with the links among its folders followed, as far as these exist. */
function realPlace(path: string): string {
  const folder = dirname(path);
  if (folder === path) return path;
  return join(fs.existsSync(folder) ? fs.realpathSync(folder) : realPlace(folder), basename(path));
}

async function toTrash(path: string): Promise<void> {
  const { default: trash } = await import("trash");
  await trash(path, { glob: false });
}

/** Copies under a passing name first, so that a failure leaves neither half a copy nor a gap. */
async function copyInto(from: string, to: string, makeRoom: () => Promise<void>): Promise<void> {
  const passing = join(dirname(to), `.${basename(to).slice(0, 60)}.${process.pid}.keel`);
  try {
    await cp(from, passing, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true });
    await makeRoom();
    fs.renameSync(passing, to);
  } finally {
    await rm(passing, { recursive: true, force: true });
  }
}

async function move(entry: Entry, to: string, makeRoom: () => Promise<void>): Promise<void> {
  await makeRoom();
  try {
    fs.renameSync(entry.bytes ?? entry.path, to);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EXDEV") throw error;
    await copyInto(usablePath(entry), to, makeRoom);
    await rm(entry.path, { recursive: true });
  }
  followRename(entry.path, to);
  for (const folder of allFolders()) {
    const { directory } = folder.buffer;
    if (isInside(directory, entry.path)) folder.moveTo(to + directory.slice(entry.path.length));
  }
}

/** Whether two names are one entry, on a file system that ignores case. */
function differsOnlyInCase(from: string, to: string): boolean {
  return from.toLowerCase() === to.toLowerCase() && !fs.readdirSync(dirname(to)).includes(basename(to));
}

function vet(verb: string, entry: Entry, to: string): void {
  const [source, target] = [realPlace(entry.path), realPlace(to)];
  const refuse = (why: string): never => {
    throw new UserError(`Cannot ${verb} ${entry.name} ${why}`);
  };
  if (isInside(target, source) && !entry.bytes) refuse(target === source ? "onto itself" : "into itself");
  if (isInside(source, target) && source !== target) refuse("over a folder that holds it");
  if (entry.link && fs.existsSync(entry.path) && isInside(fs.realpathSync(entry.path), target))
    refuse("over what it links to");
  const edited = listBuffers()
    .filter(isTextBuffer)
    .find(({ file, modified }) => modified && file && isInside(file, to));
  if (edited) refuse(`over ${edited.name}, which has unsaved edits`);
}

/** Copies or moves each entry to its path. With `force`, what is there is replaced without a question. */
export async function transfer(
  verb: "copy" | "move",
  pairs: readonly (readonly [Entry, string])[],
  force = false,
): Promise<void> {
  for (const [entry, to] of pairs) vet(verb, entry, to);
  const done: Entry[] = [];
  let all = force;
  try {
    for (const [entry, to] of pairs) {
      const taken = statsOf(to) !== undefined && !(verb === "move" && differsOnlyInCase(entry.path, to));
      if (taken && !all) {
        const choices = ["skip", "replace", ...(pairs.length > 1 ? ["replace all"] : [])];
        const answer = await choose(`${abbreviatePath(to)} exists, and would go to the trash`, choices);
        if (answer === "skip") continue;
        all = answer === "replace all";
      }
      const makeRoom = async (): Promise<void> => {
        if (!taken) return;
        await toTrash(to);
        // The buffer of the file that is arriving takes the name over.
        if (verb === "move") await closeBuffersOf(to);
      };
      try {
        fs.mkdirSync(dirname(to), { recursive: true });
        await (verb === "copy" ? copyInto(usablePath(entry), to, makeRoom) : move(entry, to, makeRoom));
      } catch (error) {
        throw failure(`${verb} ${entry.name}`, error);
      }
      done.push(entry);
    }
  } finally {
    refreshListings();
  }
  echo(`${verb === "copy" ? "Copied" : "Moved"} ${describe(done) || "nothing"}`);
}

/** Several entries go into the destination; one does if that is a folder, and otherwise takes its name. */
export function destinations(entries: readonly Entry[], destination: string): [Entry, string][] {
  const into = entries.length > 1 || isDirectory(destination);
  if (into && statsOf(destination) && !isDirectory(destination))
    throw new UserError(`${abbreviatePath(destination)} is not a folder`);
  return entries.map((entry) => [entry, into ? join(destination, entry.name) : destination]);
}

/** Buffers with unsaved edits stay. */
async function closeBuffersOf(path: string): Promise<void> {
  const folders = allFolders().map(({ buffer }) => buffer);
  for (const buffer of listBuffers().filter(isTextBuffer)) {
    const shown = folders.includes(buffer) ? buffer.directory : buffer.file;
    if (shown && isInside(shown, path) && !buffer.modified) await deleteBuffer(buffer);
  }
}

export async function remove(entries: readonly Entry[], force = false): Promise<void> {
  const paths = entries.map(usablePath);
  if (!force && !(await confirm(`Move ${describe(entries)} to the trash?`))) return;
  try {
    for (const path of paths) {
      try {
        await toTrash(path);
      } catch (error) {
        const refusal = failure(`move ${basename(path)} to the trash`, error);
        if (force || !(await confirm(`${refusal.message}. Delete it for good?`))) throw refusal;
        await background(rm(path, { recursive: true }));
      }
      await closeBuffersOf(path);
    }
  } finally {
    refreshListings();
  }
  echo(`Deleted ${describe(entries)}`);
}
