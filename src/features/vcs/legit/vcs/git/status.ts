import { existsSync } from "node:fs";
import { join } from "node:path";
import { records } from "../bytes";
import type { Change, Commit, Operation, Status } from "../types";
import { readBisect } from "./bisect";
import { findCommit, log } from "./history";
import { type GitProgram, literal } from "./program";
import { listWorktrees } from "./worktrees";

/** An untracked folder with more files than this stays one row. */
const folderLimit = 100;
const divergedLimit = 100;

const kinds: Record<string, string> = {
  M: "modified",
  T: "new type",
  A: "new file",
  D: "deleted",
  R: "renamed",
  C: "copied",
};

const conflictKinds: Record<string, string> = {
  DD: "both deleted",
  AU: "added by us",
  UD: "deleted by them",
  UA: "added by them",
  DU: "deleted by us",
  AA: "both added",
  UU: "both modified",
};

/** How many fields come before the path in each type of entry. */
const fieldCounts: Record<string, number> = { "?": 1, "1": 8, "2": 9, u: 10 };

function parseEntry(entry: string, from: string | undefined): Change[] {
  let start = 0;
  for (let fields = fieldCounts[entry.charAt(0)] ?? 0; fields > 0; fields--) start = entry.indexOf(" ", start) + 1;
  const path = entry.slice(start);
  if (entry[0] === "?") return [{ area: "untracked", path, kind: "" }];
  const [staged, unstaged, submodule] = [entry.charAt(2), entry.charAt(3), entry[5] === "S"];
  if (entry[0] === "u") return [{ area: "conflicts", path, kind: conflictKinds[staged + unstaged] ?? "", submodule }];
  const changes: Change[] = [];
  const stagedKind = kinds[staged];
  if (stagedKind) changes.push({ area: "staged", path, kind: stagedKind, submodule, ...(staged === "R" && { from }) });
  // An unstaged rename is a deletion and an intent to add, each of which is staged by itself.
  if (unstaged === "R" && from) changes.push({ area: "unstaged", path: from, kind: "deleted", submodule });
  const kind = kinds[unstaged.replace(/[RC]/, "A")];
  if (kind) changes.push({ area: "unstaged", path, kind, submodule });
  return changes;
}

export async function untrackedIn(git: GitProgram, folders: readonly string[]): Promise<string[]> {
  return records(await git.read(["ls-files", "--others", "--exclude-standard", "-z", "--", ...folders.map(literal)]));
}

async function openFolders(git: GitProgram, changes: Change[]): Promise<Change[]> {
  const folders = changes.map(({ path }) => path).filter((path) => path.endsWith("/"));
  if (folders.length === 0 || folders.length > folderLimit) return changes;
  const files = await untrackedIn(git, folders);
  return changes.flatMap((change) => {
    const inside = change.path.endsWith("/") ? files.filter((file) => file.startsWith(change.path)) : [];
    return inside.length > 0 && inside.length <= folderLimit ? inside.map((path) => ({ ...change, path })) : [change];
  });
}

export async function readChanges(git: GitProgram): Promise<{ changes: Change[]; headers: Map<string, string> }> {
  const entries = records(await git.read(["status", "--porcelain=v2", "--branch", "-z"]));
  const headers = new Map<string, string>();
  const changes: Change[] = [];
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index] ?? "";
    const [, name, value = ""] = /^# (\S+) (.*)/.exec(entry) ?? [];
    if (name) headers.set(name, value);
    else changes.push(...parseEntry(entry, entry[0] === "2" ? entries[++index] : undefined));
  }
  return { changes, headers };
}

/** What is in progress, whoever began it. */
export async function readOperations(git: GitProgram): Promise<Operation[]> {
  const has = (name: string): boolean => existsSync(join(git.gitDir, name));
  const line = (name: string): string => git.stateFile(name)?.split("\n")[0] ?? "";
  const found: Operation[] = [];
  const folder = ["rebase-merge", "rebase-apply"].find(has);
  if (folder) {
    const [step, steps] = (folder === "rebase-merge" ? ["msgnum", "end"] : ["next", "last"]).map((name) =>
      line(`${folder}/${name}`),
    );
    const place = step ? `step ${step} of ${steps}` : "not started";
    const rebased = `${line(`${folder}/head-name`).replace("refs/heads/", "")} onto ${line(`${folder}/onto`).slice(0, 7)}`;
    const todo = (git.stateFile(`${folder}/git-rebase-todo`) ?? "").split("\n").filter((step) => /^[a-z]/.test(step));
    // Where the commit was made and waits to be amended, it is HEAD. A break or a failed command is at no commit.
    const stopped = line(`${folder}/stopped-sha`) || line(`${folder}/original-commit`);
    const isEdit = has(`${folder}/amend`) && /(^|\n)(e|edit) .*\n?$/.test(git.stateFile(`${folder}/done`) ?? "");
    const label = isEdit ? "editing" : stopped ? "stopped at" : "paused after";
    const at = step ? { label, commit: await findCommit(git, label === "stopped at" ? stopped : "HEAD") } : undefined;
    found.push(
      has(`${folder}/applying`)
        ? { name: "am", detail: place }
        : { name: "rebase", detail: `${rebased}, ${place}`, at, todo },
    );
  }
  if (has("MERGE_HEAD")) found.push({ name: "merge", detail: line("MERGE_MSG") });
  // Between two commits of a series, only the sequencer's list tells that it goes on.
  const next = line("sequencer/todo");
  for (const [name, reference, verb] of [
    ["cherry-pick", "CHERRY_PICK_HEAD", "pick"],
    ["revert", "REVERT_HEAD", "revert"],
  ] as const) {
    const id = folder ? undefined : await git.pseudoRef(reference);
    const at = id ? { label: "stopped at", commit: await findCommit(git, id) } : undefined;
    if (id || (!folder && next.startsWith(verb))) found.push({ name, detail: id?.slice(0, 7) ?? "", at });
  }
  if (has("BISECT_LOG")) found.push(await readBisect(git));
  return found;
}

export async function readStatus(git: GitProgram, mayRepeat = true): Promise<Status> {
  const [{ changes, headers }, recent, stashes, operations, worktrees] = await Promise.all([
    readChanges(git),
    log(git, {}, 0, git.options().recentCommits),
    git.mayHaveStashes() ? log(git, { revision: "refs/stash", reflog: true }, 0, 1000) : [],
    readOperations(git),
    listWorktrees(git),
  ]);
  const [head, branch, name, counts] = ["oid", "head", "upstream", "ab"].map((key) => headers.get(`branch.${key}`));
  const [ahead = 0, behind = 0] = counts?.match(/\d+/g)?.map(Number) ?? [];
  const range = async (revision: string, count: number): Promise<Commit[]> =>
    count > 0 ? log(git, { revision }, 0, divergedLimit) : [];
  const ranges = Promise.all([range("@{upstream}..HEAD", ahead), range("HEAD..@{upstream}", behind)]);
  // Another program may just have gone to a branch without an upstream. Any other failure comes again.
  const [files, diverged] = await Promise.all([
    openFolders(git, changes),
    mayRepeat ? ranges.catch(() => null) : ranges,
  ]);
  if (!diverged) return readStatus(git, false);
  const [unpushed, unpulled] = diverged;
  return {
    head: head === "(initial)" ? undefined : head,
    branch: branch === "(detached)" ? undefined : branch,
    upstream: name ? { name, gone: !counts && head !== "(initial)", ahead, behind } : undefined,
    operations,
    withheld: git.isTrusted ? [] : (await git.named()).settings.filter((key) => key.startsWith("filter.")),
    changes: files,
    stashes: stashes.map((stash, index) => ({ ...stash, selector: `stash@{${index}}` })),
    unpushed,
    unpulled,
    recent,
    worktrees,
  };
}
