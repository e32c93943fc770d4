// The status: the state of a repository, in sections.

import { abbreviatePath, type Content, UserError } from "keel/core";
import { following } from "./follow";
import { commitContent, Listing, type Row } from "./listing";
import { oneLine, styled } from "./page";
import type { Session } from "./session";
import { keysOf } from "./stops";
import { isGit } from "./vcs/git/index";
import type { Area, Change, Commit, Operation, Status, Upstream, Worktree } from "./vcs/types";

const listedSteps = 10;

const areaTitles: Record<Area, [withIndex: string, without: string]> = {
  conflicts: ["Conflicts", "Conflicts"],
  untracked: ["Untracked files", "Untracked files"],
  unstaged: ["Unstaged changes", "Missing files"],
  staged: ["Staged changes", "Changes to commit"],
};

const field = (name: string, ...content: Content[]): Row => ({
  key: name,
  content: [styled(`${name}:`.padEnd(10), "muted"), ...content],
});

function upstreamRow({ name, gone, ahead, behind }: Upstream): Row {
  const counts = [ahead && `ahead ${ahead}`, behind && `behind ${behind}`].filter(Boolean).join(", ");
  return field(
    "Upstream",
    styled(oneLine(name), "success"),
    gone ? styled("  gone", "error") : styled(`  ${counts || "up to date"}`, "muted"),
  );
}

function untrustedRow(withheld: readonly string[]): Row {
  return field(
    "Trust",
    styled(`read without ${oneLine(withheld.join(", "))}`, "warning"),
    styled("  project-trust allows it", "muted"),
  );
}

function operationRows(operation: Operation, status: Status): Row[] {
  const { name, detail, at, todo = [] } = operation;
  const title = styled(`${name.charAt(0).toUpperCase()}${name.slice(1)} in progress`, "warning bold");
  const stopped = (commit: Commit): Row => ({
    key: name,
    item: { type: "commit", commit },
    content: [styled(`  ${at?.label} `, "warning"), ...commitContent({ ...commit, refs: [] })],
  });
  const steps = todo.slice(0, listedSteps).map((line) => oneLine(line.replace(/\b([\da-f]{7})[\da-f]{33,}\b/, "$1")));
  const more = todo.length > listedSteps ? [`… and ${todo.length - listedSteps} more`] : [];
  return [
    { content: [] },
    { content: [title, detail && `: ${oneLine(detail)}`] },
    ...(at?.commit ? [stopped(at.commit)] : []),
    ...[...steps, ...more].map((step) => ({ content: [styled(name === "rebase" ? "  then " : "  ", "muted"), step] })),
    { content: [styled(`  ${keysOf(operation, status)}`, "muted")] },
  ];
}

function worktreeRow(worktree: Worktree): Row {
  const { path, head, branch, current, state } = worktree;
  const name = styled(`  ${oneLine(branch ?? head?.slice(0, 7) ?? "")}`, current ? "success bold" : "success");
  const note = styled(state ? `  ${state === "prunable" ? "missing" : state}` : current ? "  this one" : "", "muted");
  const content = [name, ` ${oneLine(abbreviatePath(path))}`, note];
  return { section: "worktrees", key: path, item: { type: "worktree", worktree }, content };
}

function headerRows(status: Status): Row[] {
  const { branch, head, upstream, operations, withheld = [] } = status;
  const name =
    branch === undefined
      ? styled(`detached HEAD at ${head?.slice(0, 7)}`, "warning bold")
      : styled(oneLine(branch), "success bold");
  return [
    field("Branch", name, styled(head ? "" : "  no commits yet", "muted")),
    ...(upstream ? [upstreamRow(upstream)] : []),
    ...(withheld.length > 0 ? [untrustedRow(withheld)] : []),
    ...operations.flatMap((operation) => operationRows(operation, status)),
  ];
}

function changeRow(change: Change): Row {
  const { kind, path, from, area } = change;
  const face = area === "conflicts" ? "error" : kind === "deleted" ? "warning" : "muted";
  const name = oneLine(from ? `${from} -> ${path}` : path);
  const content = kind ? [styled(`  ${kind.padEnd(9)} `, face), name] : [`  ${name}`];
  return { section: area, key: path, item: { type: "change", change }, content };
}

function rowsOf({ folded, vcs }: Session, status: Status): Row[] {
  const section = (name: string, title: string, rows: Row[], changes: Change[] = [], total = rows.length): Row[] => {
    if (rows.length === 0) return [];
    const item = { type: "section", area: changes[0]?.area, changes, folded: folded.has(name) } as const;
    const content = [styled(title, "accent bold"), styled(` (${total})${item.folded ? " …" : ""}`, "muted")];
    return [{ content: [] }, { section: name, key: "", item, content }, ...(item.folded ? [] : rows)];
  };
  const commits = (name: string, title: string, list: readonly Commit[], total?: number): Row[] => {
    const type = name === "stashes" ? "stash" : "commit";
    const rows = list.map((commit): Row => {
      const shown = type === "stash" ? { ...commit, short: commit.selector ?? "", refs: [] } : commit;
      return { section: name, key: commit.id, item: { type, commit }, content: ["  ", ...commitContent(shown)] };
    });
    return section(name, title, rows, [], total);
  };
  const byArea = Map.groupBy(status.changes, ({ area }): string => area);
  return [
    ...headerRows(status),
    ...Object.entries(areaTitles).flatMap(([area, titles]) => {
      const changes = byArea.get(area) ?? [];
      return section(area, titles[isGit(vcs) ? 0 : 1], changes.map(changeRow), changes);
    }),
    ...commits("stashes", "Stashes", status.stashes),
    ...commits("unpushed", "Unpushed commits", status.unpushed, status.upstream?.ahead),
    ...commits("unpulled", "Unpulled commits", status.unpulled, status.upstream?.behind),
    ...commits("recent", "Recent commits", status.recent),
    ...section("worktrees", "Worktrees", (status.worktrees ?? []).map(worktreeRow)),
  ];
}

const latest = new WeakMap<Session, Status>();

function statusPage(session: Session): Listing {
  const page = session.pages.get("status");
  if (page instanceof Listing) return page;
  return new Listing(session, session.makeBuffer("status", "legit-status-mode"), async () => {
    const status = await following(session, () => session.vcs.status());
    latest.set(session, status);
    return rowsOf(session, status);
  });
}

/** The status as its page shows it, or else as it is. */
export async function knownStatus(session: Session): Promise<Status> {
  return (session.pages.has("status") && latest.get(session)) || session.vcs.status();
}

/** Puts the status's cursor on what has stopped an operation: a conflict, or else the commit. */
export function pointAtStop({ front, pages }: Session): void {
  if (!(front instanceof Listing) || front !== pages.get("status")) return;
  const conflict = front.rows.findIndex(({ item }) => item?.type === "change" && item.change.area === "conflicts");
  const row = conflict >= 0 ? conflict : front.rows.findIndex(({ item, section }) => item && !section);
  if (row >= 0) front.buffer.point.moveToLine(row + 1);
}

export async function openStatus(session: Session): Promise<void> {
  await session.offerToSave();
  await session.open("status", statusPage(session));
}

/** Shows the status as it was last read, for a caller that is about to refresh it. */
export function backToStatus(session: Session): void {
  session.show("status", statusPage(session));
}

export function toggleSection(session: Session): void {
  const [page, status] = [statusPage(session), latest.get(session)];
  const name = page.row?.section;
  if (!name || !status) throw new UserError("The cursor is not in a section");
  if (!session.folded.delete(name)) session.folded.add(name);
  page.buffer.point.moveToLine(1 + page.rows.findIndex(({ section }) => section === name));
  page.show(rowsOf(session, status));
}
