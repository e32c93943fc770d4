// Making, visiting, moving and deleting work trees.

import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { abbreviatePath, expandPath, promptForFile, promptForString, run, UserError } from "keel/core";
import { followRename } from "../../workbench/files/index";
import { insist, pickName, pickRevision } from "./choices";
import { perform } from "./jobs";
import { focusedListing } from "./listing";
import { realPath, type Session } from "./session";
import { findSession } from "./sessions";
import { task } from "./vcs/git/operations";
import { listWorktrees } from "./vcs/git/worktrees";
import { operand } from "./vcs/program";
import type { Worktree } from "./vcs/types";

/** The work tree that a caller names, or else the one under the cursor, or else one that the user picks. */
async function chosenWorktree(session: Session, label: string, given?: string): Promise<Worktree> {
  const item = given ? undefined : focusedListing(session)?.row?.item;
  if (item?.type === "worktree") return item.worktree;
  const all = await listWorktrees(session.git("worktrees"));
  const offered = all
    .filter(({ current, state }) => !current && state !== "bare")
    .map(({ path, branch }) => ({ name: abbreviatePath(path), subject: branch ?? "detached" }));
  const path = realPath(expandPath(given ?? (await pickName(label, "Other worktrees", offered))));
  const found = all.find((worktree) => worktree.path === path);
  if (!found) throw new UserError(`${abbreviatePath(path)} is not a worktree of this repository`);
  return found;
}

function askForFolder({ vcs: { root } }: Session, label: string, branch: string): Promise<string> {
  const name = `${basename(root)}-${branch.replace(/[^\p{L}\p{N}._]+/gu, "-")}`;
  return promptForFile(label, { directory: dirname(root), name, expect: "new" });
}

/** Checks a revision out in a new folder, and shows its status. With `branch`, that is made there first. */
export async function addWorktree(
  session: Session,
  given: { directory?: string; revision?: string; branch?: string },
): Promise<void> {
  const git = session.git("worktrees");
  const { branch } = given;
  const revision =
    given.revision ??
    (await (branch
      ? pickRevision(session, `Start ${branch} at`, "current")
      : pickRevision(session, "Check out", "others")));
  const folder = given.directory ?? (await askForFolder(session, "In the new folder", branch ?? revision));
  const creating = branch === undefined ? [] : ["-b", operand(branch)];
  await perform(session, "Worktree", task(git, "worktree", "add", "--quiet", ...creating, folder, operand(revision)));
  await run("legit-status", folder);
}

export async function branchWorktree(session: Session, given: Parameters<typeof addWorktree>[1]): Promise<void> {
  session.git("worktrees");
  const validate = (name: string): string | undefined => (name.trim() ? undefined : "Type a name");
  await addWorktree(session, { ...given, branch: given.branch ?? (await promptForString("New branch", { validate })) });
}

export async function visitWorktree(session: Session, given?: string): Promise<void> {
  const { path, state } = await chosenWorktree(session, "Go to worktree", given);
  if (state === "bare") throw new UserError(`${abbreviatePath(path)} is a bare repository, which has no files`);
  await run("legit-status", path);
}

async function otherWorktree(session: Session, verb: "move" | "delete", given?: string): Promise<Worktree> {
  const worktree = await chosenWorktree(session, `Worktree to ${verb}`, given);
  if (worktree.current) throw new UserError(`This is the worktree that is shown: ${verb} it from another`);
  return worktree;
}

export async function moveWorktree(session: Session, given?: string, destination?: string): Promise<void> {
  const { path } = await otherWorktree(session, "move", given);
  const to = destination ?? (await promptForFile("Move it to", { directory: dirname(path), expect: "new" }));
  if (existsSync(to)) throw new UserError(`${abbreviatePath(to)} exists already`);
  await perform(session, "Move", async (attendant) => {
    const said = await task(session.git("worktrees"), "worktree", "move", path, to)(attendant);
    followRename(path, to);
    return said;
  });
}

export async function deleteWorktree(session: Session, given?: string, confirmed?: boolean): Promise<void> {
  const { path } = await otherWorktree(session, "delete", given);
  const name = abbreviatePath(path);
  // Git's own check would run the programs that the other work tree names, trusted or not. So it is made here.
  const other = existsSync(join(path, ".git")) ? await findSession(path) : undefined;
  if (other) {
    await other.offerToSave();
    const [git, { changes, operations }] = [other.git("worktrees"), await other.vcs.status()];
    const untracked = await git.read([
      "ls-files",
      "--others",
      "--exclude-standard",
      "--directory",
      "--no-empty-directory",
    ]);
    if (changes.length > 0 || untracked)
      throw new UserError(`${name} has changes: commit, stash or discard them first`);
    if (operations[0]) throw new UserError(`${name} has a ${operations[0].name} in progress`);
    const nested = (await git.read(["ls-files", "--stage", "-z"])).matchAll(/(?:^|\0)160000 [^\t]*\t([^\0]*)/g);
    if (nested.some(([, inner = ""]) => existsSync(join(path, inner, ".git"))))
      throw new UserError(`${name} has submodules, whose commits would be lost with it`);
  }
  await insist(`Delete the worktree ${name}${other ? ", with its ignored files" : ""}?`, confirmed);
  await perform(session, "Delete", task(session.git("worktrees"), "worktree", "remove", "--force", path));
}
