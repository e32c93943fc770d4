import { resolve } from "node:path";
import { records } from "../bytes";
import { operand } from "../program";
import type { Vcs, VcsOptions } from "../types";
import { stage } from "./changes";
import { count, diff, log, references, show } from "./history";
import { commit, draft } from "./message";
import { GitProgram } from "./program";
import { readStatus } from "./status";

export interface Git extends Vcs {
  /** What the other files of this folder take, to do what only Git can. */
  readonly program: GitProgram;
}

export const isGit = (vcs: Vcs): vcs is Git => vcs.name === "git";

/** `apart` is the repository's folder, for a work tree that does not lead to it. */
export async function openGit(root: string, options: () => VcsOptions, apart?: string): Promise<Git> {
  const git = new GitProgram("git", root, options);
  if (apart) git.location = [`--git-dir=${apart}`, `--work-tree=${root}`];
  const [gitDir = "", commonDir = ""] = records(await git.read(["rev-parse", "--git-dir", "--git-common-dir"]), "\n");
  git.gitDir = resolve(root, gitDir);
  git.commonDir = resolve(root, commonDir);
  return {
    name: "git",
    title: "Git",
    root,
    program: git,
    journal: git.journal,
    status: () => readStatus(git),
    branches: () => references(git, "heads"),
    switchBranch: (name, attendant) => git.write(["switch", operand(name)], { attendant }),
    createBranch: (name, base, attendant) =>
      git.write(["switch", "--create", operand(name), ...(base === "HEAD" ? [] : [operand(base)])], { attendant }),
    diff: (what) => diff(git, what),
    show: (id) => show(git, id),
    add: (changes) => stage(git, changes),
    draft: (switches) => draft(git, switches),
    commit: (message, switches, attendant) => commit(git, message, switches, attendant),
    log: (query, skip, limit) => log(git, query, skip, limit),
    count: (query) => count(git, query),
  };
}
