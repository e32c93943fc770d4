// Merging, resetting, replaying and rebasing.

import { run, UserError } from "keel/core";
import { insist, pickCommit, pickRevision } from "./choices";
import { perform } from "./jobs";
import { chosenCommits } from "./listing";
import type { Session } from "./session";
import { isAncestor, operationsOf, type Switches } from "./vcs/git/operations";
import { readOperations } from "./vcs/git/status";
import type { Operation } from "./vcs/types";

export async function merge(session: Session, given: string | undefined, switches: Switches): Promise<void> {
  const git = operationsOf(session.git("merging"));
  await perform(session, "Merge", git.merge(given ?? (await pickRevision(session, "Merge", "others")), switches));
}

export async function reset(session: Session, mode: string, given?: string): Promise<void> {
  const git = operationsOf(session.git("resetting"));
  // A commit that only happens to be under the cursor is not enough to overwrite files for.
  const pointed = given ? undefined : chosenCommits(session)[0];
  if (pointed && mode === "hard") await insist(`Reset the branch and all files to ${pointed.short}?`);
  await perform(session, "Reset", git.reset(given ?? (await pickCommit(session, `Reset (${mode}) to`)), mode));
}

export async function replay(
  session: Session,
  how: "cherryPick" | "revert",
  given: readonly string[] | undefined,
  switches: Switches,
): Promise<void> {
  const label = how === "revert" ? "Revert" : "Cherry-pick";
  const git = session.git(`${label.toLowerCase()}s`);
  const pointed = chosenCommits(session)
    .map(({ id }) => id)
    .reverse();
  // A commit that the branch has already is not the one to copy.
  const fitting = pointed[0] !== undefined && (how === "revert" || !(await isAncestor(git, pointed[0], "HEAD")));
  const commits =
    given ?? (fitting ? pointed : [await pickRevision(session, label, how === "revert" ? "commits" : "others")]);
  await perform(session, label, operationsOf(git)[how](commits, switches));
}

export async function rebaseFrom(session: Session, given: string | undefined, switches: Switches): Promise<void> {
  const git = operationsOf(session.git("rebasing"));
  await perform(session, "Rebase", git.rebaseFrom(given ?? (await pickCommit(session, "Rebase from")), switches));
}

export async function rebaseOnto(session: Session, given: string | undefined, switches: Switches): Promise<void> {
  const git = operationsOf(session.git("rebasing"));
  await perform(
    session,
    "Rebase",
    git.rebaseOnto(given ?? (await pickRevision(session, "Rebase onto", "others")), switches),
  );
}

/** Goes on with, or gives up, one kind of operation; by default whichever is in progress. */
export async function step(
  session: Session,
  how: "continue" | "skip" | "abort" | "edit-todo",
  kind?: Operation["name"],
): Promise<void> {
  const git = session.git(kind === "merge" ? "merging" : "rebasing");
  // Git is still running for a plan or message that was left open, so that is what has to be settled.
  for (const name of ["git-rebase-todo", "COMMIT_EDITMSG"]) {
    const waiting = session.pages.get(name);
    if (!waiting) continue;
    session.show(name, waiting);
    throw new UserError("Git is waiting for this buffer: finish it, or give it up");
  }
  const operation = (await readOperations(git)).find(({ name }) => !kind || name === kind)?.name;
  if (!operation) throw new UserError(`No ${kind ?? "operation"} is in progress`);
  if (operation === "bisect" && how === "skip") return void (await run("legit-bisect-skip"));
  if ((operation === "bisect" && how !== "abort") || (operation === "merge" && how === "skip"))
    throw new UserError(`A ${operation} cannot ${how} from here`);
  await perform(session, `${operation} --${how}`, operationsOf(git).step(operation, how));
}
