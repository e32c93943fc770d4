// What the right pane shows for each kind of item.

import type { Item } from "./listing";
import { counted, oneLine, type Subject } from "./page";
import { showStash } from "./vcs/git/history";
import { isGit } from "./vcs/git/index";
import type { Area, Change, Vcs } from "./vcs/types";

/** Passing over the heading of a larger section should not diff all of it. */
const sectionLimit = 100;

export function note(text: string): Subject {
  return { key: text, title: "diff", load: async () => text };
}

export function commitSubject(vcs: Vcs, id: string): Subject {
  return { key: id, title: id.slice(0, 7), load: () => vcs.show(id) };
}

export function areaSubject(vcs: Vcs, area: Area): Subject {
  return { key: area, title: `${area} changes`, area, load: () => vcs.diff(area) };
}

function changeSubject(vcs: Vcs, change: Change): Subject {
  const { area, path } = change;
  if (path.endsWith("/")) return note(`${path} is a folder of untracked files.`);
  if (area !== "staged" && !isGit(vcs)) return note(`${path} is ${change.kind || "untracked"}.`);
  return { key: `${area} ${path}`, title: `${oneLine(path)} (${area})`, area, load: () => vcs.diff(change) };
}

export function subjectOf(vcs: Vcs, item: Item | undefined): Subject | undefined {
  if (!item || item.type === "note") return undefined;
  if (item.type === "change") return changeSubject(vcs, item.change);
  if (item.type === "section") {
    const { area, changes } = item;
    if (!area || area === "untracked" || (area !== "staged" && !isGit(vcs))) return undefined;
    return changes.length > sectionLimit
      ? note(`${counted(changes.length, "file")}. Move to one for its diff.`)
      : areaSubject(vcs, area);
  }
  if (item.type === "worktree") return item.worktree.head ? commitSubject(vcs, item.worktree.head) : undefined;
  const { commit } = item;
  const subject = commitSubject(vcs, commit.id);
  return item.type === "stash" && isGit(vcs) ? { ...subject, load: () => showStash(vcs.program, commit) } : subject;
}
