// One file's log, its blame, and its page on the hosting site.

import { currentBuffer, isTextBuffer, openUrl, promptForFile, UserError } from "keel/core";
import { focusedListing, Listing, type Row } from "./listing";
import { dateOf, openLog } from "./log";
import { linesOf, oneLine, styled } from "./page";
import { defaultRemote } from "./remotes";
import type { Session } from "./session";
import { readable } from "./vcs/bytes";
import { type BlamedLine, blame } from "./vcs/git/history";
import { currentBranch, remoteUrl, upstreamOf } from "./vcs/git/remotes";
import { hostedUrl } from "./vcs/hosting";

const authorWidth = 10;

/** The file that a caller names, or else the current one or the row's, with the lines that are selected in it. */
async function chosenFile(session: Session, given?: string): Promise<{ path: string; lines: [number, number] }> {
  const item = given ? undefined : focusedListing(session)?.row?.item;
  if (item?.type === "change") return { path: item.change.path, lines: [1, 1] };
  if (item?.type === "line") return { path: item.path, lines: [item.line, item.line] };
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

function blameRows(path: string, lines: readonly BlamedLine[]): Row[] {
  return lines.map(({ commit, text }, index) => {
    const author = oneLine(commit?.author ?? "")
      .slice(0, authorWidth)
      .padEnd(authorWidth);
    const origin = commit ? `${commit.short} ${dateOf(commit)} ${author}` : "Not committed".padEnd(19 + authorWidth);
    const starts = index === 0 || lines[index - 1]?.commit !== commit;
    return {
      key: String(index),
      item: { type: "line", path, line: index + 1, commit },
      content: [styled(`${origin} `, starts ? "accent" : "muted"), readable(text.replace(/\r$/, ""))],
    };
  });
}

export async function blameFile(session: Session, file?: string): Promise<void> {
  const git = session.git("blame");
  const { path, lines } = await chosenFile(session, file);
  await session.offerToSave();
  const buffer = session.makeBuffer("blame", "legit-list-mode");
  await session.open("blame", new Listing(session, buffer, async () => blameRows(path, await blame(git, path))));
  buffer.point.moveToLine(lines[0]);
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
