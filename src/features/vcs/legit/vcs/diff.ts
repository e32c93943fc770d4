// Reads unified diffs. Every part knows its place, as a line number from 0 in the text that was read.

import { records, unquote } from "./bytes";

export interface Hunk {
  /** The place of the `@@` line. */
  readonly at: number;
  readonly oldStart: number;
  readonly oldCount: number;
  readonly newStart: number;
  readonly newCount: number;
  /** How many columns of signs start each line: more than one in the diff of a conflict or merge. */
  readonly signs: number;
  readonly lines: string[];
}

export interface FileDiff {
  readonly at: number;
  /** The place after its last line. */
  end: number;
  path: string;
  from?: string;
  /** The file's mode, if the diff creates it. */
  created?: string;
  /** The file's mode, if the diff deletes it. */
  deleted?: string;
  /** A link or submodule, whose lines cannot be taken apart. */
  whole?: boolean;
  readonly hunks: Hunk[];
}

export interface Diff {
  readonly text: string;
  readonly lines: readonly string[];
  readonly files: readonly FileDiff[];
}

const withoutSide = (name: string): string => unquote(name).replace(/^[ab]\/(\.\/)?/, "");

/** The path in a file's first line. Where the two names differ, later lines give them. */
function startingPath(line: string): string | undefined {
  const [, names, single] = /^(?:diff --git (.*)|(?:diff --cc|diff --combined|Index:) (.*))$/s.exec(line) ?? [];
  if (names) return withoutSide(names.slice((names.length + 1) / 2));
  return single && unquote(single);
}

function readHeader(file: FileDiff, line: string): void {
  const [, field, value = ""] =
    /^((?:rename|copy) (?:from|to)|(?:new|deleted) file mode|index) (.*)$/s.exec(line) ?? [];
  if (field === "rename from") file.from = unquote(value);
  else if (field?.endsWith(" to")) file.path = unquote(value);
  else if (field === "new file mode") file.created = value;
  else if (field === "deleted file mode") file.deleted = value;
  if (/^(index|new|deleted) .* 1[26]0000$/.test(line)) file.whole = true;
}

export function parseDiff(text: string): Diff {
  const lines = records(text, "\n");
  const files: FileDiff[] = [];
  for (const [at, line] of lines.entries()) {
    const path = /^[dI]/.test(line) ? startingPath(line) : undefined;
    if (path !== undefined) files.push({ at, end: at + 1, path, hunks: [] });
    const file = files.at(-1);
    if (!file || path !== undefined) continue;
    file.end = at + 1;
    const range = line[0] === "@" && /^@(@+) -(\d+)(?:,(\d+))? .*?\+(\d+)(?:,(\d+))? @/.exec(line);
    const hunk = file.hunks.at(-1);
    if (range) {
      const [, signs = "@", oldStart, oldCount = 1, newStart, newCount = 1] = range;
      file.hunks.push({
        at,
        oldStart: Number(oldStart),
        oldCount: Number(oldCount),
        newStart: Number(newStart),
        newCount: Number(newCount),
        signs: signs.length,
        lines: [],
      });
    } else if (!hunk) readHeader(file, line);
    else if (/^[-+ \\]/.test(line) && at === hunk.at + hunk.lines.length + 1) hunk.lines.push(line);
  }
  return { text, lines, files };
}

export const hunkEnd = (hunk: Hunk): number => hunk.at + 1 + hunk.lines.length;

/** The line of the new file that a place in a hunk shows. Its header stands for its first change. */
export function sourceLine(hunk: Hunk, at: number): number {
  const signs = hunk.lines.map((line) => line.slice(0, hunk.signs));
  const index = at > hunk.at ? at - hunk.at - 1 : signs.findIndex((sign) => sign.trim() !== "");
  return Math.max(1, hunk.newStart + signs.slice(0, index).filter((sign) => !/[-\\]/.test(sign)).length);
}
