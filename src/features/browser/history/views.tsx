// The pages app:history-tree and app:history.

import { CommandButton, findBuffer, isWebBuffer, listBuffers, type Markup, UrlLink, type WebBuffer } from "keel/core";
import { latestPages } from "./pages";
import { placeOf } from "./place";
import type { HistoryNode, Tree } from "./tree";

const shownAncestors = 100;
const shownNodes = 1500;
const listedPages = 500;

interface Drawing {
  readonly buffer: WebBuffer;
  readonly children: Map<number | null, HistoryNode[]>;
  /** The nodes that back and forward lead through. */
  readonly path: ReadonlySet<number>;
  readonly holders: Map<number | undefined, WebBuffer[]>;
}

/** The nodes around a path: its own, and as many on each side branch as there is room for. */
function surroundings(tree: Tree, path: readonly HistoryNode[]): HistoryNode[] {
  const nodes = new Map(path.map((node) => [node.id, node]));
  const queue = path.toReversed();
  for (const { id } of queue) {
    for (const child of tree.children(id).reverse()) {
      if (nodes.has(child.id) || nodes.size >= shownNodes) continue;
      nodes.set(child.id, child);
      queue.push(child);
    }
  }
  return [...nodes.values()].sort((a, b) => a.id - b.id);
}

/** A run of nodes down one line. Only the branches that leave it are indented, so a long walk stays narrow. */
function Line({ from, drawing }: { from: HistoryNode; drawing: Drawing }): Markup {
  const { buffer, children, path, holders } = drawing;
  const rows: Markup[] = [];
  for (let node: HistoryNode | undefined = from; node; ) {
    const below: HistoryNode[] = children.get(node.id) ?? [];
    const next: HistoryNode | undefined = below.find(({ id }) => path.has(id)) ?? below.at(-1);
    const isHere = holders.get(node.id)?.includes(buffer);
    rows.push(
      <li class={`${path.has(node.id) ? "path" : ""}${isHere ? " here" : ""}`}>
        <div>
          <CommandButton run={["history-go-to-node", node.id, buffer.id]} class="link" autofocus={isHere}>
            {node.title || node.url}
          </CommandButton>
          {holders.has(node.id) && <small>{isHere ? "this buffer" : "open"}</small>}
          {node.title && <span class="muted">{node.url}</span>}
        </div>
        {below.map((child) => child !== next && <Line from={child} drawing={drawing} />)}
      </li>,
    );
    node = next;
  }
  return <ol>{rows}</ol>;
}

export async function TreePage(bufferId: number, viewer: WebBuffer): Promise<Markup> {
  const buffer = findBuffer(bufferId);
  const place = isWebBuffer(buffer) && buffer.nosave === viewer.nosave ? placeOf(buffer) : undefined;
  await place?.recorded;
  const node = place?.node;
  if (!isWebBuffer(buffer) || !place || !node) return <p class="muted">That buffer is closed, or has no history.</p>;
  const { tree } = place;
  const path = [...tree.ancestors(node.id, shownAncestors).reverse(), node, ...place.later()];
  const nodes = surroundings(tree, path);
  const holding = listBuffers()
    .filter(isWebBuffer)
    .filter((other) => placeOf(other).tree === tree && !placeOf(other).below);
  const drawing: Drawing = {
    buffer,
    children: Map.groupBy(nodes, ({ parent }) => parent),
    path: new Set(path.map(({ id }) => id)),
    holders: Map.groupBy(holding, (other) => placeOf(other).id),
  };
  const [top = node] = path;
  return (
    <>
      <h1>History tree</h1>
      {(top.parent !== null || nodes.length >= shownNodes) && <p class="muted">Only the nearer visits are drawn.</p>}
      <Line from={top} drawing={drawing} />
    </>
  );
}

export function ListPage(): Markup {
  const days = Map.groupBy(latestPages(listedPages), ({ visitedAt }) => new Date(visitedAt).toDateString());
  return (
    <>
      <h1>History</h1>
      <p>
        <CommandButton run={["history-all-query"]}>Search</CommandButton>{" "}
        <CommandButton run={["delete-site-history"]} refresh>
          Delete a site
        </CommandButton>
      </p>
      {days.size === 0 && <p class="muted">No page has been visited.</p>}
      {[...days].map(([day, entries]) => (
        <>
          <h2>{day}</h2>
          <table>
            {entries.map(({ url, title, visitedAt }) => (
              <tr>
                <td class="tight muted">{new Date(visitedAt).toTimeString().slice(0, 5)}</td>
                <td>
                  <UrlLink url={url}>{title || url}</UrlLink> <span class="muted">{URL.parse(url)?.host}</span>
                </td>
                <td class="tight">
                  <CommandButton run={["delete-history-entry", url]} class="link" refresh>
                    Delete
                  </CommandButton>
                </td>
              </tr>
            ))}
          </table>
        </>
      ))}
    </>
  );
}
