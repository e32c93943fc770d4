// The questions that legit asks.

import { Cancelled, confirm, promptOne, type Source, UserError } from "keel/core";
import { chosenCommits } from "./listing";
import { oneLine } from "./page";
import type { Session } from "./session";
import { references } from "./vcs/git/history";
import { isGit } from "./vcs/git/index";
import type { Branch } from "./vcs/types";

const offeredCommits = 200;

type Named = Pick<Branch, "name" | "subject">;

/** Ends the command quietly unless the user agrees, or a caller has for them. */
export async function insist(question: string, confirmed?: boolean): Promise<void> {
  if (!(confirmed ?? (await confirm(question)))) throw new Cancelled();
}

function source(name: string, items: Source<Named>["items"], bySubject = false): Source<Named> {
  const columns = [
    { name: "Name", text: (item: Named) => item.name },
    { name: "Subject", text: (item: Named) => oneLine(item.subject), width: 3, searched: bySubject },
  ];
  return { name, items, columns };
}

export async function pickName(label: string, kind: string, items: readonly Named[]): Promise<string> {
  if (items.length === 0) throw new UserError(`There are no ${kind.toLowerCase()}`);
  return (await promptOne({ label, sources: [source(kind, items)] })).name;
}

/** The branches in the configured order, with the current one first or last. */
export async function branchesOf({ vcs }: Session, current: "first" | "last"): Promise<Branch[]> {
  return (await vcs.branches()).sort((a, b) => (Number(a.current) - Number(b.current)) * (current === "last" ? 1 : -1));
}

/** Asks for a branch, tag or commit. What Git understands as typed, such as `HEAD~2`, comes before any loose match. */
export async function pickRevision(
  session: Session,
  label: string,
  first: "current" | "others" | "commits",
): Promise<string> {
  const { vcs } = session;
  const branches = source("Branches", () => branchesOf(session, first === "current" ? "first" : "last"));
  const recent = async (): Promise<Named[]> =>
    (await vcs.log({}, 0, offeredCommits)).map(({ short, subject }) => ({ name: short, subject }));
  const commits = source("Commits", recent, true);
  const raw = (name: string): Named => ({ name, subject: "" });
  if (!isGit(vcs)) return (await promptOne({ label, sources: [branches, commits], raw })).name;
  const git = vcs.program;
  const typed = {
    ...source("As typed", undefined),
    search: async (input: string) => ((await git.resolve(input)) ? [raw(input)] : []),
  };
  const names = [
    branches,
    source("Remote branches", () => references(git, "remotes")),
    source("Tags", () => references(git, "tags")),
  ];
  const sources = first === "commits" ? [typed, commits, ...names] : [typed, ...names, commits];
  return (await promptOne({ label, sources, raw })).name;
}

/** The commit under the cursor, or else one that the user picks. */
export async function pickCommit(session: Session, label: string): Promise<string> {
  return chosenCommits(session)[0]?.id ?? pickRevision(session, label, "commits");
}
