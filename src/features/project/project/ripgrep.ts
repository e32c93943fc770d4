import { existsSync, lstatSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { isDirectory, isInside, runProgram, UserError, whichProgram } from "keel/core";
import { foldersUp, projectRoot } from "./root";

function program(): string {
  try {
    return require.resolve(`@vscode/ripgrep-${process.platform}-${process.arch}/bin/rg`);
  } catch {
    const found = whichProgram("rg");
    if (!found) throw new UserError("Searching files needs ripgrep, and rg is not on PATH");
    return found;
  }
}

const isInGit = (folder: string): boolean => foldersUp(folder).some((other) => existsSync(join(other, ".git")));

/**
 * In a Git repository ripgrep follows Git's rules, which end at the repository's top. Elsewhere it would go on to the
 * root folder, and take a home's `*` for the project's, so it is told of the project's own files instead.
 */
function ignoreFlags(folder: string): string[] {
  if (isInGit(folder)) return [];
  const root = projectRoot(folder);
  const above = foldersUp(dirname(folder)).filter((other) => isInside(other, root));
  const files = above.toReversed().flatMap((other) => [".gitignore", ".ignore"].map((name) => join(other, name)));
  const named = files.filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
  return ["--no-require-git", "--no-ignore-parent", ...named.map((file) => `--ignore-file=${file}`)];
}

/**
 * The start of a command line for ripgrep, to be run in `folder`. It sees hidden files, but neither ignored ones nor
 * those of version control.
 */
export function ripgrepCommand(folder?: string): string[] {
  const skipped = [".git", ".hg", ".svn", ".jj", ".fslckout"].map((name) => `--glob=!${name}`);
  const ignoring = folder === undefined ? ["--no-require-git"] : ignoreFlags(folder);
  return [program(), "--no-config", "--hidden", ...ignoring, "--no-messages", ...skipped];
}

async function namesFrom(command: string[], folder: string, env = process.env): Promise<string[]> {
  const { stdout } = await runProgram(command, { cwd: folder, env, limitMs: 20_000 });
  // What follows the last separator is nothing, or a name that the time limit cut short.
  return stdout.toString().split("\0").slice(0, -1);
}

/** The files under a folder that Git tracks although a pattern ignores them. ripgrep knows only the patterns. */
export async function trackedButIgnored(folder: string): Promise<string[]> {
  const git = isInGit(folder) && whichProgram("git");
  if (!git) return [];
  // These two keep Git from the programs that a repository may name.
  const command = [git, "-c", "core.fsmonitor=false", "ls-files", "-z", "--cached", "--ignored", "--exclude-standard"];
  const names = await namesFrom(command, folder, { ...process.env, GIT_ALLOW_PROTOCOL: "none" });
  return [...new Set(names)].filter((name) => lstatSync(join(folder, name), { throwIfNoEntry: false })?.isFile());
}

/** The files under a folder that are not ignored, as paths from it, in no order. */
export async function listFiles(folder: string, depth = 1000): Promise<string[]> {
  if (!isDirectory(folder)) throw new UserError(`No such folder: ${folder}`);
  const [found, tracked] = await Promise.all([
    namesFrom([...ripgrepCommand(folder), `--max-depth=${depth}`, "--files", "--null"], folder),
    trackedButIgnored(folder),
  ]);
  const more = tracked.filter((name) => name.split("/").length <= depth);
  return more.length > 0 ? [...new Set([...found, ...more])] : found;
}
