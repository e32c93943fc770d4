// The conflicts in a file's buffer: colouring, visiting and settling them.

import { isolateHistory } from "@codemirror/commands";
import type { Text } from "@codemirror/state";
import { currentTextBuffer, defineFace, echo, type TextBuffer, type Undo, UserError } from "keel/core";
import { counted, tint } from "../page";
import { type Conflict, findConflicts, type Merged } from "../vcs/markers";
import { goToLine, keyHints, paint, regionOf, type Stretch, stopFrom } from "./lines";
import { current, type Tracked, updated } from "./tracking";

export type Side = "ours" | "theirs" | "both";

const mode = "legit-conflict-mode";

for (const [side, color] of [
  ["ours", "success"],
  ["base", "warning"],
  ["theirs", "function"],
] as const) {
  defineFace(`legit-${side}`, tint(color, 12));
  defineFace(`legit-${side}-marker`, `${tint(color, 30)}; font-weight: 700`);
}
defineFace("legit-middle-marker", `${tint("text", 10)}; font-weight: 700`);

const known = new WeakMap<TextBuffer, { doc: Text; merged: Merged; conflicts: Conflict[] }>();
/** The buffers whose mode came on because Git has their file in conflict. */
const unmerged = new WeakSet<TextBuffer>();

function conflictsOf({ buffer, merged }: Tracked): Conflict[] {
  const { doc } = buffer.state;
  const last = known.get(buffer);
  if (last?.doc === doc && last.merged === merged) return last.conflicts;
  const conflicts = findConflicts(doc.toJSON(), merged);
  known.set(buffer, { doc, merged, conflicts });
  return conflicts;
}

function stretchesOf({ start, base, middle, end }: Conflict): Stretch[] {
  return [
    [start, start + 1, "legit-ours-marker"],
    [start + 1, base, "legit-ours"],
    [base, Math.min(base + 1, middle), "legit-base-marker"],
    [base + 1, middle, "legit-base"],
    [middle, middle + 1, "legit-middle-marker"],
    [middle + 1, end, "legit-theirs"],
    [end, end + 1, "legit-theirs-marker"],
  ];
}

export function label(buffer: TextBuffer): string {
  return counted(known.get(buffer)?.conflicts.length ?? 0, "conflict");
}

export async function begin(buffer: TextBuffer): Promise<Undo> {
  // When it is the comparison that turns the mode on, that is not waited for: it would wait for itself.
  if (!unmerged.has(buffer)) await current(buffer);
  return () => paint(buffer, "legit-conflicts", []);
}

updated.on("colour its conflicts", async (file) => {
  const { buffer } = file;
  if (file.unmerged && !unmerged.has(buffer) && conflictsOf(file).length > 0) {
    unmerged.add(buffer);
    await buffer.enableMode(mode);
  } else if (!file.unmerged && unmerged.delete(buffer)) await buffer.disableMode(mode);
  if (buffer.hasMode(mode)) paint(buffer, "legit-conflicts", conflictsOf(file).flatMap(stretchesOf));
});

function goTo(buffer: TextBuffer, conflicts: readonly Conflict[], index: number): void {
  goToLine(buffer, conflicts[index]?.start ?? 0);
  const keys = {
    "legit-keep-ours": "keeps ours",
    "legit-keep-theirs": "theirs",
    "legit-keep-both": "both",
    "legit-next-conflict": "goes on",
  };
  echo(`Conflict ${index + 1} of ${conflicts.length}: ${keyHints(buffer, keys)}`);
}

async function someConflicts(buffer: TextBuffer): Promise<Conflict[]> {
  const conflicts = conflictsOf(await current(buffer));
  if (conflicts.length === 0) throw new UserError(`${buffer.name} has no conflict markers`);
  return conflicts;
}

/** Puts the point at a file's first conflict, if it has one. */
export async function goToFirst(buffer: TextBuffer): Promise<void> {
  const conflicts = conflictsOf(await current(buffer));
  if (conflicts.length > 0) goTo(buffer, conflicts, 0);
}

export async function stepConflict(count: number): Promise<void> {
  const buffer = currentTextBuffer();
  const conflicts = await someConflicts(buffer);
  const stops = conflicts.map(({ start }) => start);
  goTo(buffer, conflicts, stopFrom(buffer, stops, count));
}

async function settle(buffer: TextBuffer, { start, base, middle, end }: Conflict, side: Side): Promise<void> {
  const textOf = (first: number, last: number): string => {
    const { from, to } = regionOf(buffer, first, last);
    return buffer.state.sliceDoc(from, to);
  };
  const [ours, theirs] = [textOf(start + 1, base), textOf(middle + 1, end)];
  const whole = regionOf(buffer, start, end + 1);
  buffer.dispatch({
    changes: { ...whole, insert: { ours, theirs, both: ours + theirs }[side] },
    selection: { anchor: whole.from },
    annotations: isolateHistory.of("full"),
  });
  const left = conflictsOf(await current(buffer)).length;
  echo(
    left > 0
      ? `${counted(left, "conflict")} left: ${keyHints(buffer, { "legit-next-conflict": "goes on" })}`
      : "No conflict is left: save the file and stage it",
  );
}

export async function keep(side: Side): Promise<void> {
  const buffer = currentTextBuffer();
  const conflicts = await someConflicts(buffer);
  const line = buffer.point.line.number - 1;
  const found = conflicts.find(({ start, end }) => start <= line && line <= end);
  if (!found)
    throw new UserError(`The point is in no conflict: ${keyHints(buffer, { "legit-next-conflict": "goes to one" })}`);
  await settle(buffer, found, side);
}

/** Settles the conflict at the point, or else the next one, which is selected while `pick` chooses the side. */
export async function settleNear(buffer: TextBuffer, pick: () => Side | Promise<Side>): Promise<void> {
  const conflicts = await someConflicts(buffer);
  const found = conflicts.find(({ end }) => end >= buffer.point.line.number - 1) ?? conflicts[0];
  if (!found) return;
  const { revision } = buffer;
  const { from, to } = regionOf(buffer, found.start, found.end + 1);
  buffer.dispatch({ selection: { anchor: to, head: from } });
  const side = await Promise.try(pick).finally(() => buffer.point.moveTo(from));
  if (buffer.revision !== revision) throw new UserError(`${buffer.name} has changed meanwhile`);
  await settle(buffer, found, side);
}
