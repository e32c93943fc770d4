// The lines of a file that differ from Git's index: marking, visiting, showing, staging and reverting them.

import { isolateHistory } from "@codemirror/commands";
import {
  currentBuffer,
  currentTextBuffer,
  defineViewModule,
  echo,
  focusPane,
  onViewMessage,
  panesOf,
  runForUser,
  type TextBuffer,
  textHooks,
  UserError,
  z,
} from "keel/core";
import { offerToSave, reloadChangedFiles } from "../../../workbench/files/index";
import { counted, linesOf } from "../page";
import type { Session } from "../session";
import { type LineChange, stageChanges } from "../vcs/git/indexed";
import "../diff-looks";
import { goToLine, keyHints, paint, regionOf, type Stretch, stopFrom } from "./lines";
import type { MarkOptions } from "./protocol";
import { current, type Tracked, updated } from "./tracking";

const shownLines = 500;
const view = defineViewModule<MarkOptions>(new URL("./marks.client.ts", import.meta.url));
/** The change whose old lines each buffer shows. */
const opened = new WeakMap<TextBuffer, LineChange>();

/** The lines that carry a change's mark. That of a deletion is on the next line, or at the end on the last. */
function markOf(buffer: TextBuffer, { from, to, oldFrom, oldTo }: LineChange): Stretch {
  if (to > from) return [from, to, `legit-mark-${oldTo > oldFrom ? "changed" : "added"}`];
  const atEnd = from > 0 && regionOf(buffer, from, from).from === buffer.length;
  return atEnd ? [from - 1, from, "legit-mark-below"] : [from, from + 1, "legit-mark-above"];
}

function oldLines({ base }: Tracked): string[] {
  return ("text" in base && base.text.match(/[^\n]*\n|[^\n]+/g)) || [];
}

function close(buffer: TextBuffer): void {
  if (!opened.delete(buffer)) return;
  view.enable(buffer, {});
  paint(buffer, "legit-change", []);
}

function drawMarks({ buffer, changes }: Tracked): void {
  const marks = buffer.setting("legitChangeMarks") ? changes.map((change) => markOf(buffer, change)) : [];
  if (!changes.some((change) => Bun.deepEquals(change, opened.get(buffer)))) close(buffer);
  if (marks.length > 0 && !opened.has(buffer)) view.enable(buffer, {});
  paint(buffer, "legit-marks", marks);
}

async function compared(buffer: TextBuffer): Promise<Tracked> {
  const file = await current(buffer);
  if ("lacking" in file.base) throw new UserError(`${buffer.name} ${file.base.lacking}`);
  if (file.changes.length === 0) throw new UserError(`${buffer.name} has no unstaged changes`);
  return file;
}

/** The changes that the selection touches, or the one at the point. A deletion is also reached from the line above. */
function chosen({ buffer, changes }: Tracked): [LineChange, ...LineChange[]] {
  const ranges = buffer.state.selection.ranges.map((range) => linesOf(buffer, range));
  const touches = ([from, to]: readonly [number, number, ...unknown[]]): boolean =>
    ranges.some(([first, last]) => from <= last && to > first);
  const marked = changes.filter((change) => touches(markOf(buffer, change)));
  const [first, ...more] =
    marked.length > 0 ? marked : changes.filter(({ from, to }) => from === to && touches([from - 1, from + 1]));
  if (!first) throw new UserError("There is no change here");
  // The last line may have a deletion on either side.
  const { main, ranges: all } = buffer.state.selection;
  return main.empty && all.length === 1 ? [first] : [first, ...more];
}

function open(file: Tracked, change: LineChange): void {
  const { buffer } = file;
  const old = oldLines(file).slice(change.oldFrom, change.oldTo);
  const more = old.length > shownLines ? `… and ${counted(old.length - shownLines, "more line")}` : "";
  const [line, , face] = markOf(buffer, change);
  const position = regionOf(buffer, line, line).from;
  const text = old.slice(0, shownLines).join("") + more;
  opened.set(buffer, change);
  view.enable(buffer, text ? { shown: { position, below: face === "legit-mark-below", text } } : {});
  paint(buffer, "legit-change", [[change.from, change.to, "legit-added"]]);
}

function tell({ buffer, changes }: Tracked, change: LineChange): void {
  const size = `-${change.oldTo - change.oldFrom} +${change.to - change.from}`;
  const keys = { "legit-show-change": "shows", "legit-stage-change": "stages", "legit-revert-change": "reverts" };
  echo(`Change ${changes.indexOf(change) + 1} of ${changes.length} (${size}): ${keyHints(buffer, keys)}`);
}

/** While one change is shown, so is the next. */
export async function stepChange(count: number): Promise<void> {
  const buffer = currentTextBuffer();
  const file = await compared(buffer);
  const stops = file.changes.map((change) => markOf(buffer, change)[0]);
  const index = stops.indexOf(stops[stopFrom(buffer, stops, count)] ?? 0);
  const [change, showing] = [file.changes[index], opened.has(buffer)];
  if (!change) return;
  goToLine(buffer, stops[index] ?? 0);
  if (showing) open(file, change);
  tell(file, change);
}

export async function showChange(): Promise<void> {
  const buffer = currentTextBuffer();
  if (opened.has(buffer)) return close(buffer);
  const file = await compared(buffer);
  const [change] = chosen(file);
  open(file, change);
  tell(file, change);
}

export async function stageChange(session: Session): Promise<void> {
  const buffer = currentTextBuffer();
  reloadChangedFiles();
  chosen(await compared(buffer));
  await offerToSave([buffer]);
  if (buffer.modified) throw new UserError(`Git stages from the file: save ${buffer.name} first`);
  // Saving may have formatted it.
  const file = await compared(buffer);
  const changes = chosen(file);
  await session.after(stageChanges(file.git, file.path, changes));
  buffer.markActive = false;
  buffer.point.moveTo(buffer.point);
  const left = (await current(buffer)).changes.length;
  echo(`Staged ${counted(changes.length, "change")}; ${left || "none"} left in this file`);
}

/** An edit like any other: it can be undone, and is not saved. */
export async function revertChange(): Promise<void> {
  const buffer = currentTextBuffer();
  const file = await compared(buffer);
  const [old, reverted] = [oldLines(file), chosen(file)];
  const changes = reverted.map(({ from, to, oldFrom, oldTo }) => ({
    ...regionOf(buffer, from, to),
    insert: old.slice(oldFrom, oldTo).join(""),
  }));
  buffer.dispatch({ changes, selection: { anchor: changes[0]?.from ?? 0 }, annotations: isolateHistory.of("full") });
  await current(buffer);
  echo(`Reverted ${counted(changes.length, "change")}`);
}

updated.on("mark its changes", drawMarks);
textHooks.changed.on("hide the change that is shown", close);
textHooks.moved.on("hide the change that is shown", (buffer) => {
  const change = opened.get(buffer);
  const line = change ? buffer.point.line.number - 1 : 0;
  if (change && (line < change.from - 1 || line > change.to)) close(buffer);
});

onViewMessage("keel:legit-show-change", z.int(), (position, buffer) => {
  const [pane] = panesOf(buffer);
  if (pane && currentBuffer() !== buffer) focusPane(pane);
  buffer.point.moveTo(position);
  return runForUser("legit-show-change");
});
