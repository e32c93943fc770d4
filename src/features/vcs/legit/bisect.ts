// Starting and stepping a bisect.

import { promptForString, shellCommand, UserError } from "keel/core";
import { pickRevision } from "./choices";
import { perform } from "./jobs";
import { chosenCommits } from "./listing";
import { oneLine } from "./page";
import type { Session } from "./session";
import { pointAtStop } from "./status";
import { readBisect, type Verdict, verdictArgs } from "./vcs/git/bisect";
import { commitId, isAncestor, type Switches, type Task } from "./vcs/git/operations";
import type { GitProgram } from "./vcs/git/program";

const isBisecting = (git: GitProgram): boolean => git.stateFile("BISECT_LOG") !== undefined;

function bisecting(session: Session): GitProgram {
  const git = session.git("bisecting");
  if (!isBisecting(git)) throw new UserError("No bisect is in progress");
  return git;
}

/** Runs `git bisect`, and says where that leaves the search. Git exits with 2 when only skipped commits are left. */
function stepping(git: GitProgram, args: readonly string[]): Task {
  return async (attendant) => {
    await git.write(args, { attendant, accept: [0, 2] });
    const { detail, at } = await readBisect(git);
    const place = at?.commit ? `; ${at.label}: ${at.commit.short} ${oneLine(at.commit.subject)}` : "";
    return `Bisect: ${detail}${place}`;
  };
}

async function step(session: Session, args: readonly string[], { slow = false } = {}): Promise<void> {
  await perform(session, "Bisect", stepping(session.git("bisecting"), args), { network: slow });
  pointAtStop(session);
}

/** By default HEAD is the bad commit, and the one under the cursor, if that is an older one, the good. */
export async function startBisect(
  session: Session,
  given: { bad?: string; good?: string; switches: Switches },
): Promise<void> {
  const git = session.git("bisecting");
  if (isBisecting(git)) throw new UserError("A bisect is in progress already");
  const head = await commitId(git, "HEAD");
  const pointed = chosenCommits(session).find(({ id }) => id !== head)?.id;
  const badName = given.bad ?? (given.good || pointed ? "HEAD" : await pickRevision(session, "Bad commit", "current"));
  const goodName = given.good ?? pointed ?? (await pickRevision(session, "Good commit", "commits"));
  const [bad, good] = [await commitId(git, badName), await commitId(git, goodName)];
  if (await isAncestor(git, bad, good)) throw new UserError("The good commit must come before the bad one");
  await step(session, ["bisect", "start", ...given.switches, bad, good, "--"]);
}

export async function judge(session: Session, verdict: Verdict, revision?: string): Promise<void> {
  const git = bisecting(session);
  await step(session, verdictArgs(git, verdict, revision && (await commitId(git, revision))));
}

export async function runBisect(session: Session, given?: string): Promise<void> {
  bisecting(session);
  const validate = (typed: string): string | undefined => (typed.trim() ? undefined : "Type a command");
  const command = given ?? (await promptForString("Command that fails on a bad commit", { validate }));
  await step(session, ["bisect", "run", ...shellCommand(command)], { slow: true });
}
