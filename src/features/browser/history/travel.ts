// What the commands that go back and forward do.

import { type Column, currentWebBuffer, holdKeys, promptOne, UserError, type WebBuffer } from "keel/core";
import { goToNode } from "./follow";
import { type Place, placeOf } from "./place";
import type { HistoryNode } from "./tree";

/** The most nodes that a prompt offers. */
const offered = 5000;

const columns: Column<HistoryNode>[] = [
  { name: "Title", text: ({ title, url }) => title || url },
  { name: "URL", text: ({ url }) => url },
];

const ways = {
  back: { label: "Go back to", nodes: (place) => place.earlier(offered) },
  forward: { label: "Go forward to", nodes: (place) => place.later() },
  branches: {
    label: "Go forward to",
    nodes: (place) => {
      const { node, tree } = place;
      const [next] = place.later();
      const children = node ? tree.children(node.id).reverse() : [];
      return children.sort((a, b) => Number(b.id === next?.id) - Number(a.id === next?.id));
    },
  },
  descendants: {
    label: "Go forward to",
    nodes: ({ node, tree }) => (node ? tree.descendants(node.id, offered) : []),
  },
} satisfies Record<string, { label: string; nodes(place: Place): HistoryNode[] }>;

export type Way = keyof typeof ways;

async function nodesOn(buffer: WebBuffer, way: Way): Promise<HistoryNode[]> {
  const place = placeOf(buffer);
  await holdKeys(place.recorded);
  const nodes = ways[way].nodes(place);
  if (nodes.length === 0) throw new UserError(`There is no ${way === "back" ? "earlier" : "later"} page`);
  return nodes;
}

/** Goes so many steps back or forward, or as far as there is. */
export async function step(steps: number): Promise<void> {
  if (steps === 0) return;
  const buffer = currentWebBuffer();
  const nodes = await nodesOn(buffer, steps < 0 ? "back" : "forward");
  await goToNode(buffer, nodes.slice(0, Math.abs(steps)).at(-1) as HistoryNode);
}

/** Goes to the node with the URL or title `page`, or else to one that the user picks. */
export async function pick(way: Way, page: string | undefined): Promise<void> {
  const buffer = currentWebBuffer();
  const items = await nodesOn(buffer, way);
  const ask = async (): Promise<HistoryNode | undefined> =>
    way === "branches" && items.length === 1
      ? items[0]
      : promptOne({ label: ways[way].label, history: false, sources: [{ name: "History", items, columns }] });
  const node = page === undefined ? await ask() : items.find(({ url, title }) => url === page || title === page);
  if (!node) throw new UserError(`${page} is not ${way === "back" ? "behind" : "ahead of"} this page`);
  await goToNode(buffer, node);
}
