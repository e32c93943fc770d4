// Moving changes between the work tree, the index and nowhere.

import { appendFileSync, existsSync, mkdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { readFileBytes } from "keel/core";
import { encode } from "../bytes";
import { type Change, VcsError } from "../types";
import { savingFirst } from "./discarded";
import { removeFile } from "./files";
import { type GitProgram, literal, nulTerminated, pathsFromInput } from "./program";
import { untrackedIn } from "./status";

const isFolder = (path: string): boolean => path.endsWith("/");

function pathsOf(changes: readonly Change[]): string[] {
  return changes.flatMap(({ path, from }) => (from ? [path, from] : [path]));
}

async function onPaths(git: GitProgram, args: readonly string[], paths: readonly string[]): Promise<void> {
  // With no paths, these commands would act on everything.
  if (paths.length > 0) await git.write([...args, ...pathsFromInput], { input: nulTerminated(paths.map(literal)) });
}

/** Unlike `git add`, this takes no longer for each path in a large repository. */
async function updateIndex(git: GitProgram, flags: readonly string[], paths: readonly string[]): Promise<void> {
  if (paths.length > 0) await git.write(["update-index", ...flags, "-z", "--stdin"], { input: nulTerminated(paths) });
}

export async function stage(git: GitProgram, changes: readonly Change[]): Promise<void> {
  const paths = changes.map(({ path }) => path);
  await updateIndex(
    git,
    ["--add", "--remove", "--replace"],
    paths.filter((path) => !isFolder(path)),
  );
  await onPaths(git, ["add"], paths.filter(isFolder));
}

export function unstage(git: GitProgram, changes: readonly Change[]): Promise<void> {
  return onPaths(git, ["reset", "--quiet"], pathsOf(changes));
}

/** `--index` applies to both the index and the work tree, and refuses if they differ. */
export async function applyPatch(git: GitProgram, patch: string, to: "index" | "work tree" | "both"): Promise<void> {
  const target = { index: ["--cached"], "work tree": [], both: ["--index"] }[to];
  const exactly = ["--unidiff-zero", "--whitespace=nowarn", "--no-ignore-whitespace"];
  await git.write(["apply", ...target, ...exactly], { input: encode(patch) });
}

export function discardPatch(git: GitProgram, patch: string, paths: readonly string[], staged: boolean): Promise<void> {
  return savingFirst(git, { paths, index: staged }, () => applyPatch(git, patch, staged ? "both" : "work tree"));
}

/** Puts files back as the index has them, or for a staged change as HEAD has them. New files are deleted. */
export async function discard(git: GitProgram, changes: readonly Change[]): Promise<void> {
  const { untracked = [], unstaged = [], staged = [] } = Object.groupBy(changes, ({ area }) => area);
  const folders = pathsOf(untracked).filter(isFolder);
  const loose = [
    ...pathsOf(untracked).filter((path) => !isFolder(path)),
    ...(folders.length > 0 ? await untrackedIn(git, folders) : []),
  ];
  const nested = loose.find(isFolder) ?? changes.find(({ submodule }) => submodule)?.path;
  if (nested) throw new VcsError(`${nested} is a repository of its own: discard its changes there`);
  const isNew = ({ kind }: Change): boolean => kind === "new file";
  const added = pathsOf([...unstaged, ...staged].filter(isNew));
  const paths = [...loose, ...pathsOf([...unstaged, ...staged])];
  await savingFirst(git, { paths, index: staged.length > 0 }, async () => {
    await updateIndex(git, ["--force-remove"], added);
    for (const path of [...loose, ...added]) removeFile(git.root, path);
    const edited = (list: Change[]): string[] => pathsOf(list).filter((path) => !added.includes(path));
    await onPaths(git, ["restore"], edited(unstaged));
    await onPaths(git, ["restore", "--staged", "--worktree"], edited(staged));
  });
}

/** Settles conflicts with one side's version of each file, which may be that there is no file. */
export function takeSide(git: GitProgram, conflicts: readonly Change[], side: "ours" | "theirs"): Promise<void> {
  const absent =
    side === "ours" ? /both deleted|deleted by us|added by them/ : /both deleted|deleted by them|added by us/;
  const { gone = [], kept = [] } = Object.groupBy(conflicts, ({ kind }) => (absent.test(kind) ? "gone" : "kept"));
  const nested = conflicts.find(({ submodule }) => submodule);
  if (nested)
    throw new VcsError(`${nested.path} is a submodule: check out the commit that you want in it, and stage it`);
  return savingFirst(git, { paths: pathsOf(conflicts), index: true }, async () => {
    await onPaths(git, ["checkout", `--${side}`], pathsOf(kept));
    await updateIndex(git, ["--force-remove"], pathsOf(gone));
    for (const { path } of gone) removeFile(git.root, path);
    await stage(git, kept);
  });
}

/** The ignore pattern that matches one path and no other. */
export const patternFor = (path: string): string => `/${path.replace(/[\\*?[]| $/g, "\\$&")}`;

/** Adds a pattern to the top `.gitignore`, or to the list that only this clone has. */
export function ignore(git: GitProgram, pattern: string, shared: boolean): void {
  const file = shared ? join(git.root, ".gitignore") : resolve(git.commonDir, "info/exclude");
  const old = existsSync(file) ? readFileBytes(file).toString("latin1") : "";
  const end = old.includes("\r\n") ? "\r\n" : "\n";
  mkdirSync(dirname(file), { recursive: true });
  appendFileSync(file, encode(`${old === "" || old.endsWith("\n") ? "" : end}${pattern}${end}`));
}
