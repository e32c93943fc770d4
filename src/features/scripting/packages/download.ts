// Fetches packages with Git and with Bun's npm client. No install script of theirs runs.

import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  background,
  flash,
  readFileText,
  runProgram,
  UserError,
  version,
  whichProgram,
  writeFileSafely,
} from "keel/core";
import type { LockEntry } from "./lock";
import { downloadsPath } from "./paths";
import type { Source } from "./source";

const limitMs = 180_000;

interface Manifest {
  name?: string;
  version?: string;
  main?: string;
  exports?: unknown;
  dependencies?: Record<string, string>;
  overrides?: Record<string, unknown>;
}

export function manifestOf(folder: string): Manifest {
  const path = join(folder, "package.json");
  return existsSync(path) ? (Bun.JSONC.parse(readFileText(path)) as Manifest) : {};
}

async function execute(cwd: string, ...command: string[]): Promise<string> {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, ...env } = process.env;
  const options = { cwd, env: { ...env, GIT_TERMINAL_PROMPT: "0", NO_COLOR: "1" }, apart: true, limitMs };
  const { stdout, stderr, code, killed } = await background(runProgram(command, options));
  if (code === 0) return stdout.toString().trim();
  const lines = stderr.toString().trim().split("\n");
  const cause = lines.find((line) => /^(fatal|error):/.test(line)) ?? lines.at(-1) ?? "";
  throw new UserError(
    killed ? `The download took more than ${limitMs / 1000} s` : cause.replace(/^(fatal|error): /, ""),
  );
}

/** Installs what a manifest needs into the folder, and gives the versions that were chosen. */
async function installTree(
  folder: string,
  manifest: Manifest,
  tree: LockEntry["tree"],
  ...command: string[]
): Promise<LockEntry["tree"]> {
  const lock = join(folder, "bun.lock");
  if (tree) writeFileSync(lock, JSON.stringify(tree));
  // An extension may name Keel as a dependency. The running one serves, and no package of that name may be fetched.
  writeFileSafely(join(folder, ".keel/package.json"), JSON.stringify({ name: "keel", version }));
  const project = {
    ...manifest,
    devDependencies: undefined,
    overrides: { ...manifest.overrides, keel: "file:./.keel" },
  };
  rmSync(join(folder, "package.json"), { force: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify(project, null, 2));
  await execute(folder, process.execPath, ...command, "--ignore-scripts", "--save-text-lockfile");
  return tree ?? (existsSync(lock) ? (Bun.JSONC.parse(readFileText(lock)) as LockEntry["tree"]) : undefined);
}

async function fromGit(
  folder: string,
  source: Extract<Source, { git: string }>,
  { pin, tree }: LockEntry,
): Promise<LockEntry> {
  if (!whichProgram("git")) throw new UserError("Git is not installed");
  const branch = source.branch ? [`--branch=${source.branch}`] : [];
  await execute(folder, "git", "clone", "--quiet", "--no-checkout", ...branch, "--", source.git, ".");
  const wanted = pin ?? source.commit ?? "HEAD";
  const commit = await execute(folder, "git", "rev-parse", "--verify", `${wanted}^{commit}`).catch(() => {
    throw new UserError(`${source.git} has no commit ${wanted}`);
  });
  await execute(folder, "git", "checkout", "--quiet", "--force", "--detach", commit);
  await execute(folder, "git", "submodule", "--quiet", "update", "--init", "--recursive");
  const manifest = manifestOf(folder);
  if (Object.keys(manifest.dependencies ?? {}).length === 0) return { source, pin: commit };
  return { source, pin: commit, tree: await installTree(folder, manifest, tree, "install") };
}

/** A download from npm is a project with one dependency. */
function npmRoot(folder: string): string {
  return join(folder, "node_modules", Object.keys(manifestOf(folder).dependencies ?? {})[0] ?? "");
}

async function fromNpm(
  folder: string,
  source: Extract<Source, { npm: string }>,
  { pin, tree }: LockEntry,
): Promise<LockEntry> {
  const project = (tree?.workspaces as Record<string, Manifest> | undefined)?.[""];
  const command = project ? ["install", "--frozen-lockfile"] : ["add", "--exact", "--no-cache", source.npm];
  const installed = await installTree(folder, { dependencies: project?.dependencies }, tree, ...command);
  const found = manifestOf(npmRoot(folder)).version ?? "0";
  if (pin && pin !== found) throw new UserError(`${source.npm} is now version ${found}, and not the pinned ${pin}`);
  return { source, pin: found, tree: installed };
}

/** Each version has a folder of its own, so that an update that fails leaves the old one whole. */
export function downloadFolder(name: string, { source, pin, tree }: LockEntry): string {
  return downloadsPath(`${name.replace(/[^\w-]/g, "_")}-${Bun.hash(JSON.stringify([source, pin, tree])).toString(36)}`);
}

/** The folder that holds a package's own files. */
export function rootOf(name: string, entry: LockEntry): string {
  const { source } = entry;
  if ("folder" in source) return source.folder;
  return "npm" in source ? npmRoot(downloadFolder(name, entry)) : downloadFolder(name, entry);
}

/** Makes sure that a package is on the disk: the pinned version, or else the newest. Resolves to its pinned entry. */
export async function download(name: string, entry: LockEntry): Promise<LockEntry> {
  const { source } = entry;
  if ("folder" in source || (entry.pin && existsSync(downloadFolder(name, entry)))) return entry;
  mkdirSync(downloadsPath(), { recursive: true });
  const partial = mkdtempSync(downloadsPath(".partial-"));
  flash(`Downloading ${name}…`);
  try {
    const pinned = {
      ...entry,
      ...("git" in source ? await fromGit(partial, source, entry) : await fromNpm(partial, source, entry)),
    };
    const folder = downloadFolder(name, pinned);
    if (!existsSync(folder)) renameSync(partial, folder);
    return pinned;
  } finally {
    flash();
    rmSync(partial, { recursive: true, force: true });
  }
}
