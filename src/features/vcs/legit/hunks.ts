// Staging, unstaging and discarding hunks and lines.

import { echo, type Region, UserError } from "keel/core";
import { insist } from "./choices";
import { advancing } from "./chosen";
import { readyPreview } from "./moving";
import { checkUnedited, linesOf } from "./page";
import type { Session } from "./session";
import { broughtBackBy, discardChanges } from "./staging";
import { type Diff, type FileDiff, hunkEnd } from "./vcs/diff";
import { applyPatch, discardPatch, unstage } from "./vcs/git/changes";
import { makePatch } from "./vcs/patch";
import type { Area } from "./vcs/types";

type Action = "stage" | "unstage" | "discard";

const areasOf: Record<Action, readonly Area[]> = {
  stage: ["unstaged", "untracked"],
  unstage: ["staged"],
  discard: ["unstaged", "untracked", "staged"],
};

/** The lines of the hunk that has a line. Above a file's first hunk there are none. */
function hunkAround({ files }: Diff, line: number): [number, number] | undefined {
  const hunk = files.flatMap(({ hunks }) => hunks).find((other) => other.at <= line && line < hunkEnd(other));
  return hunk && [hunk.at, hunkEnd(hunk) - 1];
}

/** Acts on the selected lines; with none, on the hunk at the point; and on a file's header, on all of that file. */
export async function applyChoice(
  session: Session,
  action: Action,
  { region, confirmed }: { region?: Region; confirmed?: boolean } = {},
): Promise<void> {
  const git = session.git("hunks");
  const { buffer, shown } = await readyPreview(session);
  const area = shown?.subject.area;
  if (area === "conflicts") throw new UserError("This file is in conflict: resolve it, then stage all of it");
  if (!shown || !area || !areasOf[action].includes(area))
    throw new UserError(
      area ? `Nothing to ${action}: these changes are ${area}` : `There is nothing to ${action} here`,
    );
  checkUnedited(buffer);
  const { subject, diff } = shown;
  const { ranges, main } = buffer.state.selection;
  // Each of several cursors chooses its line.
  const selected = region !== undefined || !main.empty || ranges.length > 1;
  const pointed = (region ? [region] : ranges).map(
    (range) => linesOf(buffer, range).map((line) => Math.min(line, diff.lines.length - 1)) as [number, number],
  );
  const hunk = selected ? undefined : hunkAround(diff, pointed[0]?.[0] ?? 0);
  const touches = (from: number, end: number): boolean =>
    (hunk ? [hunk] : pointed).some(([first, last]) => from <= last && end > first);
  const files = diff.files.filter(({ at, end }) => touches(at, end));
  const isWhole = (file: FileDiff): boolean => !(selected || hunk) || file.whole === true || file.hunks.length === 0;
  const parts = files.filter((file) => !isWhole(file));
  const patch = parts.map((file) => makePatch(file, (at) => touches(at, at + 1), action !== "stage")).join("");
  const whole = files.filter(isWhole).map(({ path }) => path);
  if (!patch && whole.length === 0) throw new UserError("No changed line is selected");
  if (patch && whole.length > 0)
    throw new UserError(`${whole[0]} has no lines to choose from: select it apart from the other files`);

  await session.offerToSave();
  if (patch && action === "discard")
    await insist(`Discard ${selected ? "the selected lines" : "this hunk"}?`, confirmed);
  // In text that repeats, a patch for an older state could apply at the wrong place.
  if ((await subject.load()) !== diff.text) {
    await session.refresh();
    throw new UserError("The file has changed since its diff was shown. Here is the new diff");
  }
  if (!patch) {
    const changes = (await session.vcs.status()).changes.filter(
      (change) => change.area === area && whole.includes(change.path),
    );
    if (action === "discard") return discardChanges(session, changes, confirmed);
    return advancing(session, action === "stage" ? session.vcs.add(changes) : unstage(git, changes));
  }
  if (action !== "discard") return advancing(session, applyPatch(git, patch, "index"));
  await advancing(
    session,
    discardPatch(
      git,
      patch,
      parts.map(({ path }) => path),
      area === "staged",
    ),
  );
  echo(`Discarded. ${broughtBackBy}`);
}
