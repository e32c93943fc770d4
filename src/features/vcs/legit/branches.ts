// Branches and tags.

import { promptForString } from "keel/core";
import { branchesOf, insist, pickName, pickRevision } from "./choices";
import { perform } from "./jobs";
import { chosenCommits } from "./listing";
import type { Session } from "./session";
import { references } from "./vcs/git/history";
import { isGit } from "./vcs/git/index";
import { isAncestor, operationsOf, type Switches } from "./vcs/git/operations";

const validate = (name: string): string | undefined => (name.trim() ? undefined : "Type a name");

export async function checkout(session: Session, given?: string): Promise<void> {
  const name = given ?? (await pickName("Switch to branch", "Branches", await branchesOf(session, "last")));
  await perform(session, "Switch", (attendant) => session.vcs.switchBranch(name, attendant));
}

export async function checkoutRemote(session: Session, given?: string): Promise<void> {
  const git = session.git("remote branches");
  const name = given ?? (await pickName("Track branch", "Remote branches", await references(git, "remotes")));
  const local = (await session.vcs.branches()).find((branch) => branch.name === name.slice(name.indexOf("/") + 1));
  await (local ? checkout(session, local.name) : perform(session, "Switch", operationsOf(git).track(name)));
}

export async function create(session: Session, givenName?: string, givenBase?: string): Promise<void> {
  const { vcs } = session;
  const unborn = isGit(vcs) && !(await vcs.program.resolve("HEAD"));
  const name = givenName ?? (await promptForString("New branch", { validate }));
  const base = givenBase ?? (unborn ? "HEAD" : await pickRevision(session, `Start ${name} at`, "current"));
  await perform(session, "Branch", (attendant) => vcs.createBranch(name, base, attendant));
}

export async function rename(session: Session, given?: string, newName?: string): Promise<void> {
  const git = operationsOf(session.git("renaming branches"));
  const name = given ?? (await pickName("Rename branch", "Branches", await branchesOf(session, "first")));
  const to = newName ?? (await promptForString(`Rename ${name} to`, { input: name, selectInput: true, validate }));
  await perform(session, "Rename", git.renameBranch(name, to));
}

export async function remove(session: Session, given?: string, confirmed?: boolean): Promise<void> {
  const git = session.git("deleting branches");
  const others = (await session.vcs.branches()).filter(({ current }) => !current);
  const name = given ?? (await pickName("Delete branch", "Other branches", others));
  if (!(await isAncestor(git, `refs/heads/${name}`, "HEAD")))
    await insist(`${name} is not merged. Delete it all the same?`, confirmed);
  await perform(session, "Delete", operationsOf(git).deleteBranch(name));
}

export async function tag(
  session: Session,
  givenName: string | undefined,
  given: string | undefined,
  switches: Switches,
): Promise<void> {
  const git = operationsOf(session.git("tags"));
  const [commit] = chosenCommits(session);
  const name =
    givenName ?? (await promptForString(`Tag ${given ?? commit?.short ?? "HEAD"} as`, { validate, history: "Tag" }));
  await perform(session, `Tag ${name}`, git.tag(name, given ?? commit?.id ?? "HEAD", switches));
}

export async function removeTag(session: Session, given?: string): Promise<void> {
  const git = session.git("tags");
  const name = given ?? (await pickName("Delete tag", "Tags", await references(git, "tags")));
  await perform(session, "Delete", operationsOf(git).deleteTag(name));
}
