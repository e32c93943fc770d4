// Commit messages. Git runs only once the message is written, so a hook that fails cannot take the buffer away.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { readFileBytes } from "keel/core";
import { decode } from "../bytes";
import { privateFolder } from "../program";
import { type Attendant, type Draft, VcsError } from "../types";
import { commentChoices, configuredComment, freeComment, recomment } from "./comments";
import type { GitProgram } from "./program";

/** What starts a comment in a file that Git has asked to have edited. */
export async function commentIn(git: GitProgram, text: string): Promise<string> {
  const configured = await configuredComment(git);
  const last = text.trimEnd().split("\n").at(-1)?.charAt(0) ?? "";
  return configured !== "auto" ? configured : commentChoices.includes(last) ? last : "#";
}

/** The text that Git would start with, and the arguments that tell `prepare-commit-msg` where it came from. */
async function firstText(git: GitProgram, amend: boolean): Promise<[text: string, ...source: string[]]> {
  if (amend) return [await git.read(["log", "-1", "--format=%B", "HEAD", "--"]), "commit", "HEAD"];
  const [squash, merge] = [git.stateFile("SQUASH_MSG"), git.stateFile("MERGE_MSG")];
  if (squash || merge) return [(squash ?? "") + (merge ?? ""), squash ? "squash" : "merge"];
  const template = await git.config("commit.template", "--type=path");
  if (!template) return [""];
  const file = resolve(git.root, template);
  if (!existsSync(file)) throw new VcsError(`The commit template ${file} does not exist`);
  return [decode(readFileBytes(file)), "template"];
}

async function prepared(git: GitProgram, amend: boolean): Promise<string> {
  const [[text, ...source], hook] = await Promise.all([
    firstText(git, amend),
    git.read(["rev-parse", "--git-path", "hooks/prepare-commit-msg"]),
  ]);
  if (!existsSync(resolve(git.root, hook.trimEnd()))) return text;
  using folder = privateFolder();
  const file = folder.write("COMMIT_EDITMSG", text || "\n");
  await git.write(["hook", "run", "--ignore-missing", "prepare-commit-msg", "--", file, ...source]);
  return decode(readFileBytes(file));
}

/** The message of a commit that was picked and is not recorded yet, without what Git has added about conflicts. */
function pickedLines(git: GitProgram, comment: string): string[] {
  if (git.stateFile("MERGE_HEAD") || git.stateFile("rebase-merge/current-fixups")) return [];
  const lines = git.stateFile("MERGE_MSG")?.split("\n") ?? [];
  const added = lines.findIndex(
    (line) => line === `${comment} Conflicts:` || line.startsWith(`${comment} ${"-".repeat(24)} >8`),
  );
  return added < 0 ? lines : lines.slice(0, added);
}

export async function draft(git: GitProgram, switches: readonly string[] = []): Promise<Draft> {
  const amend = switches.includes("--amend");
  const [text, configured, cleanup = "default"] = await Promise.all([
    prepared(git, amend),
    configuredComment(git),
    git.config("commit.cleanup"),
  ]);
  if (cleanup !== "default" && cleanup !== "strip") return { text };
  const usual = configured === "auto" ? "#" : configured;
  // The lines of a message that is already recorded are not comments, whatever they start with.
  const recorded = amend ? text.split("\n") : pickedLines(git, usual);
  if (recorded.length > 0) {
    const comment = freeComment(recorded, usual);
    return { text: recomment(text, usual, comment ?? usual, new Set(recorded.map((line) => line.trimEnd()))), comment };
  }
  return { text, comment: configured !== "auto" || git.stateFile("MERGE_MSG") ? usual : freeComment(text.split("\n")) };
}

export async function commit(
  git: GitProgram,
  { text, comment }: Draft,
  switches: readonly string[] = [],
  attendant?: Attendant,
): Promise<string> {
  using folder = privateFolder();
  // The message arrives as an editor's would, so hooks and clean-up see just what they see in a terminal.
  const env = { KEEL_MESSAGE: folder.write("message", text), GIT_EDITOR: 'cat "$KEEL_MESSAGE" >' };
  const config = ["-c", "i18n.commitEncoding=UTF-8", ...(comment ? ["-c", `core.commentChar=${comment}`] : [])];
  return await git.write([...config, "commit", "--edit", "--no-status", "--no-verbose", ...switches], {
    env,
    attendant,
  });
}

/** The whole messages of the latest commits. */
export async function recentMessages(git: GitProgram, count: number): Promise<string[]> {
  const output = await git.read(["log", "-z", "--format=%B", `--max-count=${count}`, "--ignore-missing", "HEAD", "--"]);
  return output
    .split("\0")
    .map((message) => message.trim())
    .filter(Boolean);
}
