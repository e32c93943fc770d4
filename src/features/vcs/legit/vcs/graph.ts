// Draws the lines of descent of one page of commits. `git log --graph` would first walk the whole history.

import type { Commit } from "./types";

/** The commits in their order, except that none comes before its children, as it can when clocks disagree. */
function childrenFirst(commits: readonly Commit[]): Commit[] {
  const children = Map.groupBy(
    commits.flatMap((commit) => commit.parents.map((parent) => ({ parent, commit }))),
    ({ parent }) => parent,
  );
  const ordered = new Set<Commit>();
  const place = (commit: Commit): void => {
    if (ordered.has(commit)) return;
    for (const child of children.get(commit.id) ?? []) place(child.commit);
    ordered.add(commit);
  };
  commits.forEach(place);
  return [...ordered];
}

/** One row of the graph for each commit. */
export function drawGraph(commits: readonly Commit[]): { commit: Commit; graph: string }[] {
  // The commit that each column's line leads down to.
  const lanes: (string | undefined)[] = [];
  const laneFor = (id: string): number => {
    const found = [lanes.indexOf(id), lanes.indexOf(undefined), lanes.length].find((lane) => lane >= 0) ?? 0;
    lanes[found] = id;
    return found;
  };
  return childrenFirst(commits).map((commit) => {
    const above = [...lanes];
    const own = laneFor(commit.id);
    const marks = new Map([[own, "●"]]);
    for (const parent of commit.parents.slice(1)) {
      const lane = laneFor(parent);
      marks.set(lane, (above[lane] ? "├┤" : "╭╮").charAt(Number(lane > own)));
    }
    for (const [lane, id] of lanes.entries()) {
      if (id !== commit.id || lane === own) continue;
      marks.set(lane, "╯");
      lanes[lane] = undefined;
    }
    lanes[own] = commit.parents[0];
    const [left, right] = [Math.min(...marks.keys()), Math.max(...marks.keys())];
    const cells = lanes.map((id, lane) => {
      const crossed = lane >= left && lane < right;
      return (marks.get(lane) ?? (id ? "│┼" : " ─").charAt(Number(crossed))) + (crossed ? "─" : " ");
    });
    return { commit, graph: cells.join("").trimEnd() };
  });
}
