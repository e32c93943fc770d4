// Keeps what is about to be thrown away, in `keel-discarded/NUMBER/` of the Git folder: `before/` and `after/` hold
// plain copies of the files, `record.json` lists them, and `objects.pack` has what only the index or a stash held.

import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readFileBytes, storedLimit } from "keel/core";
import { z } from "zod";
import { encode, records } from "../bytes";
import { type Commit, VcsError } from "../types";
import { at, filesAt, fingerprint, isPlainFile, mirrorFile } from "./files";
import { type GitProgram, nulTerminated } from "./program";

const keptRecords = 100;

const recordSchema = z.object({
  version: z.literal(1),
  paths: z.array(z.string()),
  /** The paths' lines of `git ls-files --stage`. */
  index: z.object({ before: z.array(z.string()), after: z.array(z.string()).optional() }).optional(),
  stash: z.object({ id: z.string(), subject: z.string() }).optional(),
});

type Saved = z.infer<typeof recordSchema>;

export interface Doomed {
  readonly paths: readonly string[];
  /** Whether their entries in the index go too. */
  readonly index?: boolean;
  readonly stash?: Commit;
}

const storeOf = (git: GitProgram): string => join(git.gitDir, "keel-discarded");

/** The numbers of the records, oldest first. */
function numbers(git: GitProgram): number[] {
  const names = existsSync(storeOf(git)) ? readdirSync(storeOf(git)) : [];
  return names
    .map(Number)
    .filter(Number.isInteger)
    .sort((a, b) => a - b);
}

async function indexEntries(git: GitProgram, paths: readonly string[]): Promise<string[]> {
  const wanted = new Set(paths);
  const entries = records(await git.read(["ls-files", "--stage", "-z"]));
  return entries.filter((entry) => wanted.has(entry.slice(entry.indexOf("\t") + 1)));
}

/** Packs objects that no reference will protect from `git gc`. */
async function packObjects(git: GitProgram, folder: string, { index }: Saved, stash?: Commit): Promise<void> {
  const blobs = (index?.before ?? [])
    .filter((entry) => !entry.startsWith("160000"))
    .map((entry) => entry.split(" ")[1]);
  const wanted = stash ? [stash.id, `^${stash.parents[0]}`] : blobs;
  if (wanted.length === 0) return;
  const pack = await git.read(["pack-objects", "--quiet", "--revs", "--stdout"], {
    input: Buffer.from(`${wanted.join("\n")}\n`),
  });
  writeFileSync(join(folder, "objects.pack"), encode(pack));
}

/** Saves what `destroy` will remove, then runs it. If saving fails, nothing is removed. */
export async function savingFirst<T>(
  git: GitProgram,
  { paths, index, stash }: Doomed,
  destroy: () => Promise<T>,
): Promise<T> {
  if (paths.length === 0 && !stash) return destroy();
  const saved: Saved = {
    version: 1,
    paths: [...new Set([...paths, ...paths.flatMap((path) => filesAt(git.root, path))])],
    index: index ? { before: await indexEntries(git, paths) } : undefined,
    stash: stash && { id: stash.id, subject: stash.subject },
  };
  const earlier = numbers(git);
  const folder = join(storeOf(git), String((earlier.at(-1) ?? 0) + 1));
  const [before, after] = [join(folder, "before"), join(folder, "after")];
  const record = (): void => writeFileSync(join(folder, "record.json"), JSON.stringify(saved), { flush: true });
  let intact = true;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    for (const path of saved.paths) mirrorFile(git.root, before, path);
    await packObjects(git, folder, saved, stash);
    record();
    const result = await destroy().catch((error) => {
      intact = saved.paths.every((path) => fingerprint(git.root, path) === fingerprint(before, path));
      throw error;
    });
    intact = false;
    return result;
  } finally {
    if (intact) rmSync(folder, { recursive: true, force: true });
    else {
      for (const path of saved.paths) mirrorFile(git.root, after, path);
      if (saved.index) saved.index.after = await indexEntries(git, paths);
      record();
      for (const old of earlier.slice(0, -keptRecords)) rmSync(join(storeOf(git), String(old)), { recursive: true });
    }
  }
}

function readRecord(folder: string): Saved {
  try {
    return recordSchema.parse(JSON.parse(readFileBytes(join(folder, "record.json"), storedLimit).toString()));
  } catch {
    throw new VcsError(`The record in ${folder} cannot be read. Its before folder has the files; delete it to go on`);
  }
}

/** Works out how one file comes back, and returns the step that does it. Edits made since are kept. */
async function planReturn(git: GitProgram, folder: string, path: string): Promise<() => void> {
  const [before, after] = [join(folder, "before"), join(folder, "after")];
  const [now, old, left] = [git.root, before, after].map((root) => fingerprint(root, path));
  if (now === old || old === left) return () => undefined;
  if (now === left) return () => mirrorFile(before, git.root, path);
  const versions = [git.root, after, before];
  const args = ["merge-file", "--stdout", ...versions.map((root) => join(root, path))];
  const merged = versions.every((root) => isPlainFile(root, path))
    ? await git.read(args).catch(() => undefined)
    : undefined;
  if (merged === undefined)
    throw new VcsError(`${path} has conflicting changes now. The discarded version is under ${before}`);
  return () => writeFileSync(at(git.root, path), encode(merged));
}

/** Brings back what was discarded last, or `back` discards ago, and resolves to the names of its parts. */
export async function restoreDiscarded(git: GitProgram, back = 1): Promise<string[]> {
  const last = numbers(git).at(-Math.max(1, back));
  if (last === undefined)
    throw new VcsError(back > 1 ? "Not that much has been discarded" : "Nothing has been discarded");
  const folder = join(storeOf(git), String(last));
  const { paths, index, stash } = readRecord(folder);
  const steps = [];
  for (const path of paths) steps.push(await planReturn(git, folder, path));
  const pack = join(folder, "objects.pack");
  if (existsSync(pack)) await git.write(["unpack-objects", "-q"], { input: readFileBytes(pack, 4 * storedLimit) });
  if (stash) await git.write(["stash", "store", `--message=${stash.subject}`, stash.id]);
  // What was staged since stays staged.
  if (index && Bun.deepEquals(await indexEntries(git, paths), index.after)) {
    const removals = (index.after ?? []).map((entry) => entry.replace(/^\d+/, "0"));
    await git.write(["update-index", "-z", "--index-info"], { input: nulTerminated([...removals, ...index.before]) });
  }
  for (const step of steps) step();
  rmSync(folder, { recursive: true });
  return stash ? [stash.subject] : paths;
}
