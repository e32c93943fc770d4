import { records } from "../bytes";
import { operand } from "../program";
import { type Switches, type Task, task } from "./operations";
import type { GitProgram } from "./program";

/** A branch of a remote. */
export interface Target {
  readonly remote: string;
  readonly branch: string;
}

export async function currentBranch(git: GitProgram): Promise<string | undefined> {
  return (await git.read(["branch", "--show-current"])).trimEnd() || undefined;
}

export async function listRemotes(git: GitProgram): Promise<string[]> {
  return records(await git.read(["remote"]), "\n");
}

export async function upstreamOf(git: GitProgram, branch: string): Promise<Target | undefined> {
  const [remote, merge] = await Promise.all([
    git.config(`branch.${branch}.remote`),
    git.config(`branch.${branch}.merge`),
  ]);
  return remote && merge ? { remote, branch: merge.replace("refs/heads/", "") } : undefined;
}

/** Where a branch is pushed to, if the configuration or the lack of other remotes decides that. */
export async function pushRemoteOf(git: GitProgram, branch: string): Promise<string | undefined> {
  const keys = [`branch.${branch}.pushRemote`, "remote.pushDefault", `branch.${branch}.remote`];
  const [remotes, ...configured] = await Promise.all([listRemotes(git), ...keys.map((key) => git.config(key))]);
  const obvious = remotes.length === 1 ? remotes[0] : remotes.find((name) => name === "origin");
  return configured.find((name) => name && name !== ".") ?? obvious;
}

export async function remoteUrl(git: GitProgram, remote: string): Promise<string> {
  return (await git.read(["remote", "get-url", operand(remote)])).trimEnd();
}

export function push(git: GitProgram, branch: string, to: Target, switches: Switches): Task {
  return task(
    git,
    "push",
    "--progress",
    ...switches,
    operand(to.remote),
    `refs/heads/${branch}:refs/heads/${to.branch}`,
  );
}

export function pushTags(git: GitProgram, remote: string, switches: Switches): Task {
  return task(git, "push", "--progress", "--tags", ...switches, operand(remote));
}

export function fetch(git: GitProgram, remote: string | undefined, switches: Switches): Task {
  return task(git, "fetch", "--progress", ...switches, ...(remote ? [operand(remote)] : []));
}

export function pull(git: GitProgram, switches: Switches): Task {
  return async (attendant) => {
    // Told neither to merge nor to rebase, Git refuses a branch that has diverged.
    const configured = await git.read(["config", "--get-regexp", "^pull\\.(rebase|ff)$"], { accept: [0, 1] });
    const decided = configured !== "" || switches.some((name) => /rebase|ff/.test(name));
    return git.write(["pull", "--progress", "--no-edit", ...(decided ? [] : ["--ff"]), ...switches], { attendant });
  };
}
