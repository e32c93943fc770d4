// Git drops the lines of a message that start with its comment character, even from one that is already recorded, such
// as "#12 Mend it". While it replays such a message it is given another character. Between commands its files have the
// usual one, so that a terminal can take over at any stop.

import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { readFileBytes } from "keel/core";
import { decode, encode } from "../bytes";
import type { Attendant } from "../types";
import type { GitProgram } from "./program";

export const commentChoices = [..."#;@!$%^&|:"];

const plan = "git-rebase-todo";
const commentedFiles = [
  "MERGE_MSG",
  "SQUASH_MSG",
  ...["message", "message-squash", plan].map((name) => `rebase-merge/${name}`),
];

export async function configuredComment(git: GitProgram): Promise<string> {
  return (await git.config("core.commentString")) ?? (await git.config("core.commentChar")) ?? "#";
}

/** The first of `wanted`, then of Git's own choices, that starts none of the lines. */
export function freeComment(lines: readonly string[], ...wanted: string[]): string | undefined {
  return [...wanted, ...commentChoices].find((comment) => !lines.some((line) => line.startsWith(comment)));
}

/** Gives the comments of a text another character. The `recorded` lines are no comments. */
export function recomment(text: string, from: string, to: string, recorded: ReadonlySet<string>): string {
  const isComment = (line: string): boolean => line.startsWith(from) && !recorded.has(line.trimEnd());
  return text
    .split("\n")
    .map((line) => (isComment(line) ? to + line.slice(from.length) : line))
    .join("\n");
}

/** The arguments of `git log` for the commits that a rebase or cherry-pick in progress has yet to record. */
export function commitsInProgress(git: GitProgram): string[] {
  const state = (name: string): string => git.stateFile(name)?.trim() ?? "";
  const steps = ["rebase-merge/done", `rebase-merge/${plan}`, "sequencer/todo"].map(state).join("\n");
  const ids = steps.matchAll(/^[a-z]+ (?:-[cC] )?([\da-f]{7,})\b/gm).map(([, id = ""]) => id);
  // In the midst of a squash, the message of HEAD has Git's comments in it.
  const head = state("rebase-merge/current-fixups") ? [] : ["HEAD"];
  return ["--no-walk", "CHERRY_PICK_HEAD", ...head, ...ids];
}

/** Runs a command that replays the commits which `revisions`, as arguments of `git log`, select. */
export async function replaying(
  git: GitProgram,
  revisions: readonly string[],
  args: readonly string[],
  { attendant, env }: { attendant: Attendant; env?: Record<string, string> },
): Promise<string> {
  const [messages, configured] = await Promise.all([
    git.read(["log", "--format=%B", "--ignore-missing", ...revisions, "--"], { accept: [0, 128] }),
    configuredComment(git),
  ]);
  const lines = messages.split("\n").map((line) => line.trimEnd());
  const usual = configured === "auto" ? "#" : configured;
  const comment = freeComment(lines, usual) ?? usual;
  if (comment === usual) return git.write(args, { attendant, env });

  const recorded = new Set(lines);
  const convert = (file: string, from: string, to: string): void =>
    writeFileSync(file, encode(recomment(decode(readFileBytes(file)), from, to, recorded)));
  const convertAll = (from: string, to: string): void => {
    for (const name of commentedFiles) if (git.stateFile(name)) convert(join(git.gitDir, name), from, to);
  };
  const edit = async (file: string): Promise<void> => {
    if (basename(file) !== plan) return attendant.edit(file, comment);
    convert(file, comment, usual);
    await attendant.edit(file, usual);
    convert(file, usual, comment);
  };
  convertAll(usual, comment);
  try {
    return await git.write(["-c", `core.commentChar=${comment}`, ...args], { attendant: { ...attendant, edit }, env });
  } finally {
    convertAll(comment, usual);
  }
}
