// History, a page at a time.

import { currentBuffer, setting, UserError } from "keel/core";
import { pickRevision } from "./choices";
import { commitContent, Listing, type Row } from "./listing";
import { oneLine, styled } from "./page";
import type { Session } from "./session";
import { currentBranch } from "./vcs/git/remotes";
import { drawGraph } from "./vcs/graph";
import type { Commit, LogQuery } from "./vcs/types";

interface Position {
  readonly query: LogQuery;
  readonly page: number;
  more?: boolean;
}

const positions = new WeakMap<object, Position>();

/** The local date. */
export function dateOf({ time }: Commit): string {
  const local = new Date(time * 1000);
  return new Date(local.getTime() - local.getTimezoneOffset() * 60_000).toJSON()?.slice(0, 10) ?? "";
}

function titleOf({ scope, revision, path, reflog }: LogQuery): string {
  const scopes = { all: "all references", branches: "all branches" };
  return `${reflog ? "Reflog" : "Log"} of ${oneLine(path ?? (scope && scopes[scope]) ?? revision ?? "the current branch")}`;
}

export function commitRow(commit: Commit, graph?: string): Row {
  return {
    key: commit.selector ?? commit.id,
    item: { type: "commit", commit },
    content: [...commitContent(commit, graph), styled(`  ${oneLine(commit.author)}, ${dateOf(commit)}`, "muted")],
  };
}

async function readPage({ vcs }: Session, position: Position): Promise<Row[]> {
  const { query, page } = position;
  const size = setting("legitLogPageSize");
  const found = await vcs.log(query, page * size, size + 1);
  const commits = found.slice(0, size);
  position.more = found.length > size;
  // Where commits are left out, the lines between the others would lead nowhere.
  const plain = query.path || query.reflog || query.switches?.length;
  const drawn = plain ? commits.map((commit) => ({ commit, graph: commit.selector })) : drawGraph(commits);
  const span = commits.length > 0 ? `${page * size + 1} to ${page * size + commits.length}` : "no commits";
  return [
    { content: [styled(titleOf(query), "accent bold"), styled(`  ${span}`, "muted")] },
    ...drawn.map(({ commit, graph }) => commitRow(commit, graph)),
    ...(position.more ? [{ content: [styled("f shows older commits", "muted")] }] : []),
  ];
}

export async function openLog(session: Session, query: LogQuery, page = 0): Promise<void> {
  if (query.switches?.length) session.git(`log ${query.switches[0]}`);
  const position = { query, page };
  const listing = new Listing(session, session.makeBuffer("log", "legit-log-mode"), () => readPage(session, position));
  positions.set(listing.buffer, position);
  await session.open("log", listing);
}

export async function openLogOf(
  session: Session,
  given: string | undefined,
  switches: readonly string[],
): Promise<void> {
  await openLog(session, { revision: given ?? (await pickRevision(session, "Log of", "others")), switches });
}

export async function openReflog(session: Session, reference?: string): Promise<void> {
  const git = session.git("a reflog");
  await openLog(session, { reflog: true, revision: reference ?? (await currentBranch(git)) ?? "HEAD" });
}

export async function turnPage(session: Session, turn: (page: number) => number | "last"): Promise<void> {
  const { query, page, more }: Position = positions.get(currentBuffer()) ?? { query: {}, page: 0 };
  const wanted = turn(page);
  if (wanted === "last") {
    const pages = Math.ceil((await session.vcs.count(query)) / setting("legitLogPageSize"));
    return openLog(session, query, Math.max(0, pages - 1));
  }
  if (wanted < 0 || (wanted > page && !more))
    throw new UserError(`There are no ${wanted < 0 ? "newer" : "older"} commits`);
  await openLog(session, query, wanted);
}
