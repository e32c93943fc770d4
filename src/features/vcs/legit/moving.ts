// Moving among rows, hunks and panes, and from them to files.

import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  currentBuffer,
  currentWindow,
  focusPane,
  holdKeys,
  isDirectory,
  run,
  type TextBuffer,
  UserError,
} from "keel/core";
import { visitFile } from "../../workbench/files/index";
import { goToFirst } from "./in-files/conflicts";
import { frontListing, isStop, type Row } from "./listing";
import type { Preview } from "./preview";
import type { Session } from "./session";
import { toggleSection } from "./status";
import { sourceLine } from "./vcs/diff";

/** Moves `count` stops on, or as far as there are any. Stops are line numbers from 0. */
function stepAmong(buffer: TextBuffer, stops: readonly number[], count: number): void {
  const here = buffer.point.line.number - 1;
  const ahead = count > 0 ? stops.filter((at) => at > here) : stops.filter((at) => at < here).reverse();
  const target = ahead.slice(0, Math.abs(count)).at(-1);
  if (target !== undefined) moveToRow(buffer, target);
}

function moveToRow(buffer: TextBuffer, at: number): void {
  const { doc } = buffer.state;
  const head = doc.line(Math.max(1, Math.min(at + 1, doc.lines))).from;
  buffer.dispatch({ selection: { anchor: buffer.markActive ? buffer.state.selection.main.anchor : head, head } });
}

function stepRows(session: Session, stopsAt: (row: Row) => boolean, count: number): void {
  const { buffer, rows } = frontListing(session);
  stepAmong(
    buffer,
    rows.flatMap((row, at) => (stopsAt(row) ? [at] : [])),
    count,
  );
}

export const step = (session: Session, count: number): void => stepRows(session, isStop, count);

export const stepSection = (session: Session, count: number): void =>
  stepRows(session, ({ item }) => item?.type === "section", count);

/** The right pane, once it shows what the cursor on the left is on. */
export async function readyPreview({ preview }: Session): Promise<Preview> {
  if (!preview) throw new UserError("No diff is shown");
  await holdKeys(preview.update());
  return preview;
}

/** By lines of the diff, however they wrap: those are what is staged. */
export async function stepLine(session: Session, count: number): Promise<void> {
  const { buffer } = await readyPreview(session);
  moveToRow(buffer, buffer.point.line.number - 1 + count);
}

export async function stepHunk(session: Session, count: number): Promise<void> {
  const { buffer, hunks } = await readyPreview(session);
  stepAmong(
    buffer,
    hunks.map(({ at }) => at),
    count,
  );
}

export async function visit(session: Session, path: string, line?: number): Promise<void> {
  // Read first, so that a file which cannot be opened leaves the panes as they are.
  const file = join(session.vcs.root, path);
  if (!existsSync(file)) throw new UserError(`${path} does not exist`);
  if (!isDirectory(file)) await visitFile(file);
  session.close();
  await run("find-file", file, line);
}

export async function visitRow(session: Session): Promise<void> {
  const item = frontListing(session).row?.item;
  if (!item || item.type === "note") throw new UserError("There is nothing to visit on this line");
  if (item.type === "section") return toggleSection(session);
  if (item.type === "worktree") return void (await run("legit-worktree-visit"));
  if (item.type === "change") {
    const { path, area, submodule } = item.change;
    if (submodule) return void (await run("legit-status", join(session.vcs.root, path)));
    await visit(session, path);
    if (area === "conflicts") await goToFirst(currentBuffer<TextBuffer>());
    return;
  }
  const { buffer } = await readyPreview(session);
  const pane = currentWindow().workspace.panes.find((other) => other.buffer === buffer);
  if (pane) focusPane(pane);
}

export async function visitHunk(session: Session): Promise<void> {
  const { shown } = await readyPreview(session);
  const at = currentBuffer<TextBuffer>().point.line.number - 1;
  const file = shown?.diff.files.findLast((other) => other.at <= at);
  if (!file) throw new UserError("The cursor is not in a file's diff");
  const hunk = file.hunks.findLast((other) => other.at <= at) ?? file.hunks[0];
  await visit(session, file.path, hunk && sourceLine(hunk, at));
  if (shown?.subject.area === "conflicts" && at <= (file.hunks[0]?.at ?? at))
    await goToFirst(currentBuffer<TextBuffer>());
}
