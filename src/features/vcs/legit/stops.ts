// What is said when a rebase, merge or pick stops for the user: in Keel's keys, and not Git's advice for a terminal.

import { counted, oneLine } from "./page";
import type { Operation, Status } from "./vcs/types";

const keys: Record<Operation["name"], string> = {
  rebase: "r c continues, r s skips, r a aborts",
  merge: "c c commits, m a aborts",
  "cherry-pick": "A c continues, A s skips, A a aborts",
  revert: "V c continues, V s skips, V a aborts",
  am: "A c continues, A s skips, A a aborts",
  bisect: "B g good, B b bad, B k skips, B r ends it",
};

const advice = [
  /^hint:/,
  /^(error: )?could not (apply|revert) [\da-f]{4,}/i,
  /^(Rebasing \(|Auto-merging |Stopped at |Automatic merge failed|Created autostash)/,
  /^(You can amend|Once you are satisfied|You can fix the problem|You must edit all|If you wish to commit|Otherwise, please)/,
  /\bgit (add|commit|rebase|cherry-pick|revert|am)( --[a-z-]+( '.*')?)?$/,
];

const isAdvice = (line: string): boolean => advice.some((pattern) => pattern.test(line.trim()));

export const hasAdvice = (output: string): boolean => output.split("\n").some(isAdvice);

/** The keys that go on from where an operation stands. */
export function keysOf({ name, at }: Operation, { changes }: Status): string {
  if (name === "bisect") return at?.label.startsWith("first ") ? "B r ends it" : keys.bisect;
  const conflicted = changes.some(({ area }) => area === "conflicts");
  return `${at?.label === "editing" && !conflicted ? "c a amends, " : ""}${keys[name]}`;
}

/** What to say in the place of output that has advice, if it tells of a stop. */
export function describeStop(output: string, status: Status): string | undefined {
  const operation = status.operations.find(({ name }) => name !== "bisect");
  // A pick that turns out empty also prints the whole of `git status`.
  const lines = output.replace(/^(Otherwise, please use .*)[\s\S]*/m, "$1").split("\n");
  const kept = lines.filter((line) => line.trim() && !isAdvice(line));
  if (!operation || kept.some((line) => /^(fatal|error):/.test(line))) return undefined;
  const { name, at } = operation;
  const conflicts = status.changes.filter(({ area }) => area === "conflicts").length;
  const place = at?.commit ? ` at ${at.commit.short} ${oneLine(at.commit.subject)}` : "";
  const task = conflicts > 0 ? `, with conflicts in ${counted(conflicts, "file")}` : "";
  return [`The ${name} stopped${place}${task}. ${keysOf(operation, status)}`, ...kept].join("\n");
}
