import type { WebBuffer } from "keel/core";
import { type HistoryNode, privateTree, storedTree, type Tree } from "./tree";

/** Where a buffer is in a history tree. */
export class Place {
  id: number | undefined;
  /** Whether the buffer shows a page below its node that has no node: it is new, or its own was deleted. */
  below = true;
  /** The child that is forward of each node, the most recently set last. */
  readonly forward = new Map<number, number>();
  /** The nodes that the buffer was sent to and has not reached, the latest last. */
  headings: HistoryNode[] = [];
  /** Resolves when the navigations so far are in the tree. */
  recorded: Promise<unknown> = Promise.resolve();

  constructor(readonly tree: Tree) {}

  /** The node that back and forward count from, so that keys may come faster than pages. */
  get node(): HistoryNode | undefined {
    return this.headings.at(-1) ?? this.tree.node(this.id);
  }

  get #isBelow(): boolean {
    return this.below && this.headings.length === 0;
  }

  /** The way back, nearest first. */
  earlier(limit: number): HistoryNode[] {
    const { node } = this;
    if (!node) return [];
    return [...(this.#isBelow ? [node] : []), ...this.tree.ancestors(node.id, limit)].slice(0, limit);
  }

  /** The remembered way forward, nearest first. */
  later(): HistoryNode[] {
    const path: HistoryNode[] = [];
    for (let { node } = this; node; ) {
      const next = this.tree.node(this.forward.get(node.id));
      node = next?.parent === node.id ? next : undefined;
      if (node) path.push(node);
    }
    return path;
  }

  /** Makes the way between the present node and `target` the way forward. */
  aimAt(target: HistoryNode): void {
    const { node } = this;
    const adjacent = !node || node.id === target.id || node.id === target.parent || node.parent === target.id;
    for (const end of node ? [node, target] : [target]) {
      for (const { id, parent } of [end, ...(adjacent ? [] : this.tree.ancestors(end.id, 200))].reverse()) {
        if (parent === null) continue;
        this.forward.delete(parent);
        this.forward.set(parent, id);
      }
    }
  }

  moveTo(node: HistoryNode): void {
    if (this.headings.length === 0) this.aimAt(node);
    this.id = node.id;
    this.below = false;
  }

  /** Goes to a URL from the present node. With `hubs`, an ancestor that has the URL is gone back to. */
  visit(url: string, hubs = false): void {
    const here = this.tree.node(this.id);
    const hub = (): HistoryNode | undefined => here && this.tree.ancestors(here.id).find((node) => node.url === url);
    const known = here?.url === url ? here : ((hubs ? hub() : undefined) ?? this.tree.child(here?.id, url));
    this.moveTo(known ?? this.tree.add(here?.id, url));
  }

  /** The present page has become another, by a redirect or `replaceState`. `shared` says that others are on its node. */
  replace(url: string, shared = false): void {
    const here = this.tree.node(this.id);
    if (!here || this.below) return this.visit(url);
    if (here.url === url) return;
    const isLeaf = this.tree.children(here.id).length === 0;
    if (!shared && !(isLeaf && this.tree.child(here.parent, url))) return this.tree.update({ ...here, url });
    this.moveTo(this.tree.child(here.parent, url) ?? this.tree.add(here.parent ?? undefined, url));
    if (!shared) this.tree.remove(here.id);
  }

  /** Mends the place after a node was taken out of its tree. */
  lose(id: number, parent: number | undefined): void {
    const next = this.forward.get(id);
    if (parent && next && this.forward.get(parent) === id) this.forward.set(parent, next);
    if (this.id !== id) return;
    this.id = parent;
    this.below = true;
  }
}

const places = new WeakMap<WebBuffer, Place>();

export function placeOf(buffer: WebBuffer): Place {
  const place = places.get(buffer) ?? new Place(buffer.nosave ? privateTree() : storedTree);
  places.set(buffer, place);
  return place;
}
