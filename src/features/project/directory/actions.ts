// What the commands of a listing do, where that takes a prompt or several steps.

import { mkdirSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import {
  abbreviatePath,
  currentBuffer,
  currentTextBuffer,
  currentWindow,
  deleteBuffer,
  echo,
  errorMessage,
  expandPath,
  listBuffers,
  panesOf,
  promptAtPoint,
  promptForFile,
  reportError,
  run,
  showBuffer,
  UserError,
} from "keel/core";
import { queryReplace } from "../../editor/editing/index";
import { visitFile } from "../../workbench/files/index";
import { failure, type Order, orders, usablePath } from "./entries";
import { allFolders, Folder, openFolder } from "./folder";
import { allListings, currentListing, type Listing } from "./listing";
import { describe, destinations, refreshListings, remove, transfer } from "./operations";
import type { Tree } from "./tree";

export { openFolder } from "./folder";
export { toggleTree } from "./tree";

export const folder = (): Folder => currentListing<Folder>();
export const tree = (): Tree => currentListing<Tree>();

export async function visit(command = "find-file"): Promise<void> {
  const from = currentListing();
  await run(command, usablePath(from.entry));
  await leave(from);
}

/** Going from folder to folder leaves no trail of buffers, except those with marks. */
async function leave(from: Listing): Promise<void> {
  const idle = from instanceof Folder && from.marks.size === 0 && panesOf(from.buffer).length === 0;
  if (idle && currentBuffer().hasMode("directory-mode")) await deleteBuffer(from.buffer);
}

export async function goUp(): Promise<void> {
  const from = folder();
  reveal(from.buffer.directory);
  await leave(from);
}

/** Lists the folder that holds a path, with the point on it. */
export function reveal(path: string): void {
  const parent = openFolder(dirname(path));
  showBuffer(parent.buffer);
  parent.goTo(path);
}

export function markAndStep(marked: boolean): void {
  const { entry } = folder();
  folder().mark((other, was) => (other === entry ? marked : was));
  folder().step(1);
}

export function markMatching(source: string): void {
  let pattern: RegExp;
  try {
    pattern = new RegExp(source);
  } catch (error) {
    throw new UserError(errorMessage(error));
  }
  folder().mark(({ name }, was) => was || pattern.test(name));
}

export function sort(order?: Order): void {
  const here = folder();
  here.order = order ?? orders[(orders.indexOf(here.order) + 1) % orders.length] ?? "name";
  here.refresh();
}

export async function copyOrMove(verb: "copy" | "move", given?: string, force?: boolean): Promise<void> {
  const here = folder();
  const { chosen } = here;
  // With two folders side by side, the other is the likely goal.
  const shown = currentWindow().workspace.panes.map(({ buffer }) => buffer);
  const { directory } = (allFolders().find((other) => other !== here && shown.includes(other.buffer)) ?? here).buffer;
  const label = `${verb === "copy" ? "Copy" : "Move"} ${describe(chosen)} to`;
  const destination =
    given === undefined ? await promptForFile(label, { directory }) : expandPath(given, here.buffer.directory);
  await transfer(verb, destinations(chosen, destination), force);
}

export async function rename(given?: string, force?: boolean): Promise<void> {
  const listing = currentListing();
  const { entry, row, buffer } = listing;
  const position = buffer.point.line.from + (row?.column ?? 0);
  const name = given ?? (await promptAtPoint("Rename", { position, input: entry.name, history: false }));
  const to = resolve(dirname(entry.path), name);
  if (!name || (to === entry.path && !entry.bytes)) return;
  await transfer("move", [[entry, to]], force);
  listing.goTo(to);
}

export const removeChosen = (force?: boolean): Promise<void> => remove(folder().chosen, force);
export const removeEntry = (force?: boolean): Promise<void> => remove([currentListing().entry], force);

export function makeDirectory(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw failure(`make ${abbreviatePath(path)}`, error);
  }
  refreshListings();
  for (const listing of allListings()) listing.goTo(path);
  echo(`Made ${basename(path)}/`);
}

/** The edits stay in the files' buffers, unsaved. */
export async function replaceAcross(query: string, replacement: string, all?: boolean): Promise<void> {
  const origin = currentTextBuffer();
  const files = folder().chosen.filter((entry) => !entry.folder);
  let [matches, changed] = [0, 0];
  for (const entry of files) {
    const known = listBuffers();
    const buffer = await visitFile(entry.path).catch(reportError);
    if (!buffer) continue;
    showBuffer(buffer);
    buffer.point.moveTo(0);
    const { replaced, stopped } = await queryReplace(buffer, query, replacement, { all });
    matches += replaced;
    changed += Number(replaced > 0);
    if (stopped) break;
    showBuffer(origin);
    if (replaced === 0 && !known.includes(buffer)) await deleteBuffer(buffer);
  }
  const saving = changed > 0 ? "; save-some-buffers saves them" : "";
  echo(`Replaced ${matches} in ${changed} file${changed === 1 ? "" : "s"}${saving}`);
}
