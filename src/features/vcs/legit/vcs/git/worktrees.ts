// The work trees that share a repository.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { records } from "../bytes";
import type { Worktree } from "../types";
import type { GitProgram } from "./program";

/** The main one first. Empty if there is no other, which takes no call of Git to learn. */
export async function listWorktrees(git: GitProgram): Promise<Worktree[]> {
  if (!existsSync(join(git.commonDir, "worktrees"))) return [];
  const entries = records(await git.read(["worktree", "list", "--porcelain", "-z"]), "\0\0").map((entry) => {
    const fields = new Map(entry.split("\0").map((field) => [field.split(" ")[0], field.replace(/^\S+ ?/, "")]));
    const path = fields.get("worktree") ?? "";
    return {
      path,
      head: fields.get("HEAD")?.replace(/^0+$/, "") || undefined,
      branch: fields.get("branch")?.replace("refs/heads/", ""),
      current: path === git.root,
      state: (["bare", "locked", "prunable"] as const).find((name) => fields.has(name)),
    };
  });
  return entries.length > 1 ? entries : [];
}
