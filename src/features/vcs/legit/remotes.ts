// Fetching, pulling and pushing.

import { choose, promptForString, UserError } from "keel/core";
import { perform } from "./jobs";
import type { Session } from "./session";
import type { Switches } from "./vcs/git/operations";
import type { GitProgram } from "./vcs/git/program";
import {
  currentBranch,
  fetch,
  listRemotes,
  pull,
  push,
  pushRemoteOf,
  pushTags,
  type Target,
  upstreamOf,
} from "./vcs/git/remotes";

const network = { network: true };

async function someRemotes(git: GitProgram): Promise<string[]> {
  const remotes = await listRemotes(git);
  if (remotes.length === 0) throw new UserError("This repository has no remote");
  return remotes;
}

export async function defaultRemote(git: GitProgram, branch = "HEAD"): Promise<string> {
  return (await pushRemoteOf(git, branch)) ?? choose("Remote", await someRemotes(git));
}

async function branchToPush(git: GitProgram): Promise<string> {
  const branch = await currentBranch(git);
  if (!branch) throw new UserError("HEAD is detached: there is no branch to push");
  return branch;
}

/** A branch with no upstream gets this one. */
export async function pushCurrent(session: Session, given: string | undefined, switches: Switches): Promise<void> {
  const git = session.git("pushing");
  const branch = await branchToPush(git);
  const remote = given ?? (await defaultRemote(git, branch));
  const tracking = (await upstreamOf(git, branch)) ? [] : ["--set-upstream"];
  await perform(session, "Push", push(git, branch, { remote, branch }, [...tracking, ...switches]), network);
}

async function newUpstream(git: GitProgram, branch: string, given?: string): Promise<Target> {
  const remotes = await someRemotes(git);
  const remoteIn = (name: string): string | undefined => remotes.find((remote) => name.startsWith(`${remote}/`));
  const completions = remotes.map((remote) => `${remote}/${branch}`);
  const validate = (name: string): string | undefined =>
    remoteIn(name) ? undefined : "Start with a remote and a slash";
  const name = given ?? (await promptForString(`Set the upstream of ${branch} to`, { completions, validate }));
  const remote = remoteIn(name);
  if (!remote) throw new UserError(`${name} does not start with a remote and a slash`);
  return { remote, branch: name.slice(remote.length + 1) };
}

export async function pushUpstream(session: Session, given: string | undefined, switches: Switches): Promise<void> {
  const git = session.git("pushing");
  const branch = await branchToPush(git);
  const known = given ? undefined : await upstreamOf(git, branch);
  const target = known ?? (await newUpstream(git, branch, given));
  await perform(
    session,
    "Push",
    push(git, branch, target, known ? switches : ["--set-upstream", ...switches]),
    network,
  );
}

export async function pushAllTags(session: Session, given: string | undefined, switches: Switches): Promise<void> {
  const git = session.git("pushing");
  await perform(
    session,
    "Push",
    pushTags(git, given ?? (await defaultRemote(git, await currentBranch(git))), switches),
    network,
  );
}

export function pullUpstream(session: Session, switches: Switches): Promise<void> {
  return perform(session, "Pull", pull(session.git("pulling"), switches), network);
}

export async function fetchFrom(session: Session, remote: string | undefined, switches: Switches): Promise<void> {
  const git = session.git("fetching");
  if (!remote) await someRemotes(git);
  await perform(session, "Fetch", fetch(git, remote, switches), network);
}
