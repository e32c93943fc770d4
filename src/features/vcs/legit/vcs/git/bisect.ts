// Finding the commit that brought a change, by halving.

import { operand } from "../program";
import { type Operation, VcsError } from "../types";
import { findCommit } from "./history";
import type { GitProgram } from "./program";

export type Verdict = "good" | "bad" | "skip";

/** A term is given to `git bisect` in the place of a subcommand, and the file that holds it is the repository's. */
const subcommands = /^(help|start|skip|next|reset|visualize|view|replay|log|run|terms)$/;

/** The words for the verdicts, which a bisect that was begun elsewhere may have chosen. */
export function termsOf(git: GitProgram): Record<Verdict, string> {
  const [bad, good] = git.stateFile("BISECT_TERMS")?.split("\n") ?? [];
  return { bad: bad || "bad", good: good || "good", skip: "skip" };
}

export function verdictArgs(git: GitProgram, verdict: Verdict, revision?: string): string[] {
  const term = termsOf(git)[verdict];
  if (verdict !== "skip" && subcommands.test(term)) throw new VcsError(`"${term}" is not a term of a bisect`);
  return ["bisect", operand(term), ...(revision ? [operand(revision)] : [])];
}

/** How many commits may still be the first bad one, and how many more verdicts that takes after the next. */
async function remaining(git: GitProgram, bad: string, good: string): Promise<string> {
  const quoted = git.stateFile("BISECT_NAMES")?.match(/'(?:[^']|'\\'')*'/g) ?? [];
  const paths = quoted.map((word) => word.slice(1, -1).replaceAll("'\\''", "'")).filter((path) => path !== "--");
  const firstParent = git.stateFile("BISECT_FIRST_PARENT") === undefined ? [] : ["--first-parent"];
  const range = [`refs/bisect/${bad}`, "--not", `--glob=refs/bisect/${good}-*`];
  const variables = await git.read(["rev-list", "--bisect-vars", ...firstParent, ...range, "--", ...paths], {
    accept: [0, 1, 128],
  });
  const [all, steps] = ["all", "steps"].map((name) =>
    Number(RegExp(`bisect_${name}=(\\d+)`).exec(variables)?.[1] ?? 0),
  );
  return `${all} commit${all === 1 ? "" : "s"} left, about ${(steps ?? 0) + 1} step${steps ? "s" : ""}`;
}

export async function readBisect(git: GitProgram): Promise<Operation> {
  const { bad, good } = termsOf(git);
  const notes = [...(git.stateFile("BISECT_LOG") ?? "").matchAll(/^# (.+?): \[([\da-f]{7,})\] ?(.*)$/gm)].map(
    ([, label = "", id = "", subject]) => ({ label, id, text: `${label.padEnd(4)} ${id.slice(0, 7)} ${subject}` }),
  );
  const last = notes.at(-1);
  const shown = notes.filter(({ label }) => [bad, good, "skip"].includes(label));
  const operation = { name: "bisect", todo: shown.map(({ text }) => text).reverse() } as const;
  if (last?.label.startsWith("first ")) {
    return {
      ...operation,
      detail: "done",
      at: { label: `first ${bad} commit`, commit: await findCommit(git, last.id) },
    };
  }
  if (last?.label.startsWith("possible ")) {
    const suspects = notes.slice(notes.findLastIndex(({ label }) => !label.startsWith("possible ")) + 1);
    return { ...operation, detail: "only skipped commits are left", todo: suspects.map(({ text }) => text) };
  }
  const missing = [bad, good].filter((term) => !notes.some(({ label }) => label === term));
  const [detail, commit] = await Promise.all([
    missing.length > 0 ? `it needs a ${missing.join(" and a ")} commit` : remaining(git, bad, good),
    git.pseudoRef("BISECT_HEAD").then((id) => findCommit(git, id ?? "HEAD")),
  ]);
  return { ...operation, detail, at: { label: "testing", commit } };
}
