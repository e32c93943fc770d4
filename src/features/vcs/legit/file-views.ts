// One file's log, its blame, and its page on the hosting site.

import { currentBuffer, currentInvocation, isTextBuffer, openUrl, promptForFile, UserError } from "keel/core";
import { toggleBlame } from "./in-files/blame";
import { focusedListing } from "./listing";
import { openLog } from "./log";
import { linesOf } from "./page";
import { defaultRemote } from "./remotes";
import type { Session } from "./session";
import { currentBranch, remoteUrl, upstreamOf } from "./vcs/git/remotes";
import { hostedUrl } from "./vcs/hosting";

/** The file that a caller names, or else the current one or the row's, with the lines that are selected in it. */
async function chosenFile(session: Session, given?: string): Promise<{ path: string; lines: [number, number] }> {
  const item = given ? undefined : focusedListing(session)?.row?.item;
  if (item?.type === "change") return { path: item.change.path, lines: [1, 1] };
  const buffer = currentBuffer();
  const visited = isTextBuffer(buffer) && buffer.file && (!given || given === buffer.file) ? buffer : undefined;
  const file = given ?? visited?.file ?? (await promptForFile("File", { expect: "existing" }));
  const path = session.pathOf(file);
  if (!path) throw new UserError(`${file} is not a file of this repository`);
  const [first, last] = visited ? linesOf(visited) : [0, 0];
  return { path, lines: [first + 1, last + 1] };
}

export async function logFile(session: Session, file?: string): Promise<void> {
  await openLog(session, { path: (await chosenFile(session, file)).path });
}

export async function blameFile(session: Session, file?: string): Promise<void> {
  session.git("blame");
  await toggleBlame(session, (await chosenFile(session, file)).path, currentInvocation()?.interactive ?? false);
}

export async function browseRemote(session: Session, file?: string): Promise<void> {
  const git = session.git("a hosting site");
  const { path, lines } = await chosenFile(session, file);
  const branch = await currentBranch(git);
  const tracked = branch ? await upstreamOf(git, branch) : undefined;
  const upstream = tracked?.remote === "." ? undefined : tracked;
  const remote = await remoteUrl(git, upstream?.remote ?? (await defaultRemote(git, branch)));
  const revision = upstream?.branch ?? branch ?? (await git.resolve("HEAD")) ?? "HEAD";
  await openUrl(hostedUrl(remote, { revision, detached: !branch, path, lines }), { where: "new" });
}
