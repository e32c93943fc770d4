// One file as the index has it, and how a text differs from that. None of this runs a filter, trusted or not.

import { readFileBytes, runProgram, storedLimit } from "keel/core";
import { encode, records } from "../bytes";
import { type Hunk, parseDiff } from "../diff";
import { findConflicts, type Merged } from "../markers";
import { makePatch } from "../patch";
import { privateFolder } from "../program";
import { VcsError } from "../types";
import { applyPatch } from "./changes";
import { at, isPlainFile } from "./files";
import { type GitProgram, literal, nulTerminated } from "./program";

export interface Indexed {
  /** The file's blobs by stage: 0 as a rule; in a conflict 1 for the base, 2 for ours and 3 for theirs. */
  readonly stages: ReadonlyMap<number, string>;
  readonly markerSize: number;
  /** A filter makes its blobs, which therefore say nothing of its lines. */
  readonly filtered: boolean;
  /** Git itself changes more than the line ends on the way to the work tree. */
  readonly converted: boolean;
}

/** Lines that replace others. They count from 0, and an empty stretch lies before the line that it starts at. */
export interface LineChange {
  readonly oldFrom: number;
  readonly oldTo: number;
  readonly from: number;
  readonly to: number;
}

export async function readIndexed(git: GitProgram, path: string): Promise<Indexed> {
  const names = ["conflict-marker-size", "filter", "working-tree-encoding", "ident"];
  const [entries, attributes] = await Promise.all([
    git.read(["ls-files", "--stage", "-z", "--", literal(path)]),
    git.read(["check-attr", "-z", "--stdin", ...names], { input: nulTerminated([path]) }),
  ]);
  const [size, filter, encoding, ident] = records(attributes)
    .filter((_, index) => index % 3 === 2)
    .map((value) => (/^(unspecified|unset)$/.test(value) ? undefined : value));
  const blobs = entries.matchAll(/(?:^|\0)100\d+ (\w+) (\d)\t/g);
  return {
    stages: new Map(blobs.map(([, id = "", stage]) => [Number(stage), id])),
    markerSize: /^[1-9]\d{0,3}$/.test(size ?? "") ? Number(size) : 7,
    filtered: filter !== undefined,
    converted: encoding !== undefined || ident !== undefined,
  };
}

/** A stage's bytes, as the work tree would have them but for line ends. */
export async function readStage(
  git: GitProgram,
  path: string,
  indexed: Indexed,
  stage: number,
): Promise<Buffer | undefined> {
  const id = indexed.stages.get(stage);
  if (!id || indexed.filtered) return undefined;
  return encode(await git.read(["cat-file", ...(indexed.converted ? ["--filters", `--path=${path}`] : ["blob"]), id]));
}

export async function readMerged(
  git: GitProgram,
  path: string,
  indexed: Indexed,
  toText: (bytes: Buffer) => string,
): Promise<Merged> {
  const [ours, theirs] = await Promise.all([2, 3].map((stage) => readStage(git, path, indexed, stage)));
  return { markerSize: indexed.markerSize, ours: ours && toText(ours), theirs: theirs && toText(theirs) };
}

export async function hasConflictMarkers(git: GitProgram, path: string): Promise<boolean> {
  if (!isPlainFile(git.root, path)) return false;
  const toText = (bytes: Buffer): string => bytes.toString("latin1").replaceAll("\r\n", "\n");
  const lines = toText(readFileBytes(at(git.root, path), storedLimit)).split("\n");
  return findConflicts(lines, await readMerged(git, path, await readIndexed(git, path), toText)).length > 0;
}

/** The same for a buffer and for its file, whatever is configured, so that both come out in the same hunks. */
const bareDiff = [
  ...["diff", "--unified=0", "--inter-hunk-context=0", "--diff-algorithm=myers", "--indent-heuristic"],
  ...["--no-color", "--no-ext-diff", "--no-textconv", "--no-renames", "--src-prefix=a/", "--dst-prefix=b/"],
];

function changeOf({ oldStart, oldCount, newStart, newCount }: Hunk): LineChange {
  const [oldFrom, from] = [oldStart - Math.sign(oldCount), newStart - Math.sign(newCount)];
  return { oldFrom, oldTo: oldFrom + oldCount, from, to: from + newCount };
}

/** Git compares the texts, outside any repository: its hunks are those that it will stage, and Keel need not wait. */
export async function compareTexts(git: GitProgram, old: string, text: string): Promise<LineChange[]> {
  if (old === text) return [];
  using folder = privateFolder();
  const own = Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"));
  const apart = { GIT_DIR: "/dev/null", GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" };
  const command = [
    ...git.options().programs.git,
    ...bareDiff,
    "--text",
    "--no-index",
    "--",
    folder.write("old", old),
    "-",
  ];
  const { stdout, stderr, code } = await runProgram(command, {
    cwd: folder.path,
    env: { ...Object.fromEntries(own), ...apart },
    input: encode(text),
  });
  if (code > 1) throw new VcsError(stderr.toString().trim());
  return parseDiff(stdout.toString("latin1")).files[0]?.hunks.map(changeOf) ?? [];
}

/** Stages some of the changes between the index and a file. */
export async function stageChanges(git: GitProgram, path: string, changes: readonly LineChange[]): Promise<void> {
  // A buffer does not show line ends, so lines that differ only in those have no mark and may hide the hunks.
  for (const more of [[], ["--ignore-cr-at-eol"]]) {
    const [file] = parseDiff(await git.read([...bareDiff, ...more, "--", literal(path)])).files;
    const hunks = file?.hunks.filter((hunk) => changes.some((change) => Bun.deepEquals(change, changeOf(hunk))));
    if (!file || hunks?.length !== changes.length) continue;
    const patch = makePatch({ ...file, hunks }, () => true, false);
    return applyPatch(git, patch, "index");
  }
  throw new VcsError(`Git does not see these lines in ${path}, as when it takes a file for binary: stage all of it`);
}
