// Staging, unstaging and discarding whole files.

import { echo, promptForString, run, UserError } from "keel/core";
import { insist } from "./choices";
import { advancing, chosenChanges, describe } from "./chosen";
import { settleFiles } from "./conflicts";
import { focusedListing } from "./listing";
import { oneLine } from "./page";
import type { Session } from "./session";
import { useStash } from "./stash";
import { discard, ignore, patternFor, unstage } from "./vcs/git/changes";
import { restoreDiscarded } from "./vcs/git/discarded";
import { isGit } from "./vcs/git/index";
import { hasConflictMarkers } from "./vcs/git/indexed";
import type { Area, Change } from "./vcs/types";

export const broughtBackBy = "K brings it back";

function within(changes: readonly Change[], areas: readonly Area[], verb: string): Change[] {
  const found = changes.filter(({ area }) => areas.includes(area));
  if (found.length > 0) return found;
  throw new UserError(
    changes[0]
      ? `Nothing to ${verb}: that is ${changes[0].area === "conflicts" ? "in conflict" : changes[0].area}`
      : `There is nothing to ${verb} here`,
  );
}

const onStash = (session: Session): boolean => focusedListing(session)?.row?.item?.type === "stash";

export async function stageFiles(session: Session, files?: readonly string[]): Promise<void> {
  if (!files && onStash(session)) return useStash(session, "pop", { confirmed: true });
  const { vcs } = session;
  await session.offerToSave();
  const chosen = await chosenChanges(session, files);
  if (!isGit(vcs) && chosen.length > 0 && chosen.every(({ area }) => area === "staged")) {
    return echo(`${vcs.title} lacks a staging area: the next commit takes every change to a tracked file`);
  }
  const changes = within(chosen, ["untracked", "unstaged", "conflicts"], "stage");
  const marked: Change[] = [];
  for (const change of changes.filter(({ area }) => area === "conflicts")) {
    // A file that is too large to read is no text to look for markers in.
    if (await hasConflictMarkers(session.git("conflicts"), change.path).catch(() => false)) marked.push(change);
  }
  if (marked.length > 0) await insist(`Conflict markers are left in ${describe(marked)}. Stage it all the same?`);
  await advancing(session, vcs.add(changes));
}

export async function unstageFiles(session: Session, files?: readonly string[]): Promise<void> {
  const git = session.git("unstaging");
  await advancing(session, unstage(git, within(await chosenChanges(session, files), ["staged"], "unstage")));
}

export async function stageAll(session: Session, untracked: boolean): Promise<void> {
  await session.offerToSave();
  const { changes } = await session.vcs.status();
  const wanted = changes.filter(({ area }) => area === "unstaged" || (untracked && area === "untracked"));
  await session.after(session.vcs.add(within(wanted, ["unstaged", "untracked"], "stage")));
}

export async function unstageAll(session: Session): Promise<void> {
  const git = session.git("unstaging");
  const staged = (await session.vcs.status()).changes.filter(({ area }) => area === "staged");
  await session.after(unstage(git, within(staged, ["staged"], "unstage")));
}

export async function discardChanges(session: Session, changes: readonly Change[], confirmed?: boolean): Promise<void> {
  const git = session.git("discarding");
  const paths = (area: Area, list = changes): Set<string> =>
    new Set(list.filter((change) => change.area === area).map(({ path }) => path));
  const [staged, unstaged] = [paths("staged"), paths("unstaged")];
  const edited = staged.size > 0 ? paths("unstaged", (await session.vcs.status()).changes) : new Set<string>();
  const [mixed] = staged.intersection(edited).difference(unstaged);
  if (mixed) throw new UserError(`${oneLine(mixed)} has unstaged changes too: discard or stage those first`);
  const deleting = changes.every(({ area, kind }) => area === "untracked" || kind === "new file");
  await insist(`${deleting ? "Delete" : "Discard the changes to"} ${describe(changes)}?`, confirmed);
  await advancing(session, discard(git, changes));
  echo(`Discarded ${describe(changes)}. ${broughtBackBy}`);
}

export async function discardFiles(session: Session, files?: readonly string[], confirmed?: boolean): Promise<void> {
  session.git("discarding");
  if (!files && onStash(session)) return useStash(session, "drop", { confirmed });
  if (!files && focusedListing(session)?.row?.item?.type === "worktree")
    return void (await run("legit-worktree-delete", { confirmed }));
  await session.offerToSave();
  const chosen = await chosenChanges(session, files);
  if (chosen.length > 0 && chosen.every(({ area }) => area === "conflicts")) return settleFiles(session, chosen);
  // A file that is named, and not pointed at in a section, keeps what is staged.
  const pointed = !files && focusedListing(session);
  await discardChanges(
    session,
    within(chosen, pointed ? ["untracked", "unstaged", "staged"] : ["untracked", "unstaged"], "discard"),
    confirmed,
  );
}

export async function undoDiscard(session: Session, back: number): Promise<void> {
  const git = session.git("discarding");
  await session.offerToSave();
  const paths = await session.after(restoreDiscarded(git, back));
  echo(`Brought back ${describe(paths.map((path) => ({ path })))}`);
}

export async function ignorePattern(session: Session, given: string | undefined, shared: boolean): Promise<void> {
  const git = session.git("ignoring");
  const item = focusedListing(session)?.row?.item;
  const input = item?.type === "change" ? patternFor(item.change.path) : "";
  const pattern = given ?? (await promptForString("Ignore", { input, selectInput: true }));
  if (!/^.*\S.*$/.test(pattern)) throw new UserError("A pattern is one line of text");
  await session.offerToSave();
  await session.after(Promise.try(() => ignore(git, pattern, shared)));
}
