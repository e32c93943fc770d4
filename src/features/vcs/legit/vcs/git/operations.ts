// The commands that move branches and rewrite history. Each gives a task, for an attendant to watch.

import { basename } from "node:path";
import { records } from "../bytes";
import { operand } from "../program";
import { type Attendant, type Commit, type Operation, VcsError } from "../types";
import { commitsInProgress, replaying } from "./comments";
import { savingFirst } from "./discarded";
import { filesAt } from "./files";
import type { GitProgram } from "./program";
import { readChanges } from "./status";

/** Resolves to what Git and its hooks printed. */
export type Task = (attendant: Attendant) => Promise<string>;
export type Switches = readonly string[];

export function task(git: GitProgram, ...args: string[]): Task {
  return (attendant) => git.write(args, { attendant });
}

export async function commitId(git: GitProgram, revision: string): Promise<string> {
  const id = await git.resolve(revision);
  if (!id) throw new VcsError(`No commit is called ${revision}`);
  return id;
}

export async function isAncestor(git: GitProgram, ancestor: string, of: string): Promise<boolean> {
  const args = ["merge-base", "--is-ancestor", operand(ancestor), operand(of)];
  return (await git.run(args, { query: true, accept: [0, 1] })).code === 0;
}

/** A rebase whose first commit is `revision`: its arguments, and its commits. Merges among them stay merges. */
async function startingAt(git: GitProgram, revision: string): Promise<{ args: string[]; range: string }> {
  const id = await commitId(git, revision);
  if (!(await isAncestor(git, id, "HEAD"))) throw new VcsError(`${revision} is not in the current branch`);
  const base = await git.resolve(`${id}^`);
  const range = base ? `${base}..HEAD` : "HEAD";
  const merges = await git.read(["rev-list", "--merges", "--max-count=1", range, "--"]);
  return { args: ["--interactive", "--autostash", ...(merges ? ["--rebase-merges"] : []), base ?? "--root"], range };
}

/** Runs a command that overwrites uncommitted work, after saving that and any of `others` that exist. */
async function overwriting(git: GitProgram, run: () => Promise<string>, others: string[] = []): Promise<string> {
  const { changes } = await readChanges(git);
  const tracked = changes.filter(({ area, submodule }) => area !== "untracked" && !submodule);
  const paths = [...tracked.flatMap(({ path, from }) => [path, from ?? path]), ...others];
  return savingFirst(git, { paths, index: true }, run);
}

/** A picked commit that stopped keeps its message when the rebase goes on; Git would ask for it again. */
function keepingMessage(git: GitProgram, attendant: Attendant): Attendant {
  const done = git.stateFile("rebase-merge/done");
  const picked = /(^|\n)(p|pick|e|edit) .*\n?$/.test(done ?? "");
  return {
    ...attendant,
    async edit(file, comment) {
      const same = picked && basename(file) === "COMMIT_EDITMSG" && git.stateFile("rebase-merge/done") === done;
      if (!same) await attendant.edit(file, comment);
    },
  };
}

export interface Operations {
  extend(switches: Switches): Task;
  fixup(revision: string, switches: Switches, fold: boolean): Task;
  /** Revisions go oldest first, here and in `revert`. */
  cherryPick(revisions: readonly string[], switches: Switches): Task;
  revert(revisions: readonly string[], switches: Switches): Task;
  merge(revision: string, switches: Switches): Task;
  reset(revision: string, mode: string): Task;
  rebaseFrom(revision: string, switches: Switches): Task;
  rebaseOnto(revision: string, switches: Switches): Task;
  /** Goes on with, or gives up, what is in progress. */
  step(operation: Operation["name"], step: "continue" | "skip" | "abort" | "edit-todo"): Task;
  track(remoteBranch: string): Task;
  renameBranch(name: string, newName: string): Task;
  deleteBranch(name: string): Task;
  tag(name: string, revision: string, switches: Switches): Task;
  deleteTag(name: string): Task;
  stash(message: string, switches: Switches): Task;
  unstash(how: "pop" | "apply" | "drop", stash: Commit): Task;
}

export function operationsOf(git: GitProgram): Operations {
  const run = (...args: string[]): Task => task(git, ...args);
  const editing = (switches: Switches): string[] => ["--no-edit", ...switches];
  /** Git wants to be told which parent of a merge to compare with. */
  const replay = (command: string, revisions: readonly string[], switches: Switches): Task => {
    const commits = revisions.map(operand);
    const args = [command, "--mainline=1", ...editing(switches), ...commits];
    return command === "revert"
      ? run(...args)
      : (attendant) => replaying(git, ["--no-walk", ...commits], args, { attendant });
  };
  return {
    extend: (switches) => run("commit", "--amend", "--no-edit", ...switches),
    fixup: (revision, switches, fold) => async (attendant) => {
      const id = await commitId(git, revision);
      const rebase = fold ? await startingAt(git, id) : undefined;
      const said = await run("commit", `--fixup=${id}`, "--no-edit", ...switches)(attendant);
      if (!rebase) return said;
      const env = { GIT_SEQUENCE_EDITOR: "true" };
      return replaying(git, [rebase.range], ["rebase", "--autosquash", ...rebase.args], { attendant, env });
    },
    cherryPick: (revisions, switches) => replay("cherry-pick", revisions, switches),
    revert: (revisions, switches) => replay("revert", revisions.toReversed(), switches),
    merge: (revision, switches) => run("merge", ...editing(switches), operand(revision)),
    reset: (revision, mode) => async (attendant) => {
      const id = await commitId(git, revision);
      const reset = (): Promise<string> => run("reset", `--${mode}`, id, "--")(attendant);
      if (mode !== "hard") return reset();
      // It also overwrites untracked files that the commit has.
      const arriving = await git.read(["diff-index", "--cached", "--name-only", "--diff-filter=D", "-z", id, "--"]);
      return overwriting(
        git,
        reset,
        records(arriving).filter((path) => filesAt(git.root, path).length > 0),
      );
    },
    rebaseFrom: (revision, switches) => async (attendant) => {
      const { args, range } = await startingAt(git, revision);
      return replaying(git, [range], ["rebase", ...switches, ...args], { attendant });
    },
    rebaseOnto: (revision, switches) => {
      const args = ["rebase", "--autostash", ...switches, operand(revision)];
      return (attendant) => replaying(git, [`${revision}..HEAD`], args, { attendant });
    },
    step: (operation, step) => (attendant) => {
      if (operation === "bisect") return run("bisect", "reset")(attendant);
      const args = [operation, `--${step}`];
      const replays = /rebase|cherry-pick/.test(operation) && /continue|skip/.test(step);
      const go: Task = replays
        ? (watcher) => replaying(git, commitsInProgress(git), args, { attendant: watcher })
        : run(...args);
      if (step === "abort" || step === "skip") return overwriting(git, () => go(attendant));
      return go(
        operation === "rebase" ? keepingMessage(git, attendant) : { ...attendant, edit: async () => undefined },
      );
    },
    track: (remoteBranch) => run("switch", "--track", operand(remoteBranch)),
    renameBranch: (name, newName) => run("branch", "--move", operand(name), operand(newName)),
    deleteBranch: (name) => run("branch", "-D", operand(name)),
    tag: (name, revision, switches) => run("tag", ...switches, operand(name), operand(revision)),
    deleteTag: (name) => run("tag", "--delete", operand(name)),
    stash: (message, switches) => run("stash", "push", ...switches, ...(message ? [`--message=${message}`] : [])),
    unstash: (how, stash) => async (attendant) => {
      const { selector = "" } = stash;
      if ((await git.resolve(selector)) !== stash.id)
        throw new VcsError("The stashes have changed since they were listed");
      const go = (): Promise<string> => run("stash", how, "--quiet", selector)(attendant);
      return how === "drop" ? savingFirst(git, { paths: [], stash }, go) : go();
    },
  };
}
