import type { Buffer } from "./buffer";
import { UserError } from "./errors";
import type { Rect } from "./rect";

export type Side = "left" | "right" | "above" | "below";
/** `row` sets panes side by side, `column` one above the other. */
export type Direction = "row" | "column";

export interface Split {
  readonly direction: Direction;
  /** The share that goes to `first`. */
  ratio: number;
  first: Layout;
  second: Layout;
}

export type Layout = Pane | Split;

const smallestShare = 0.1;
let lastId = 0;

export class Pane {
  readonly id = ++lastId;
  /** A panel keeps its buffer: others are shown in an ordinary pane, and it closes with the buffer. */
  panel = false;

  constructor(public buffer: Buffer) {}
}

function arrange(layout: Layout, rect: Rect): [Pane, Rect][] {
  if (layout instanceof Pane) return [[layout, rect]];
  const { direction, ratio, first, second } = layout;
  const [start, size] = direction === "row" ? (["x", "width"] as const) : (["y", "height"] as const);
  const head = rect[size] * ratio;
  return [
    ...arrange(first, { ...rect, [size]: head }),
    ...arrange(second, { ...rect, [start]: rect[start] + head, [size]: rect[size] - head }),
  ];
}

/** The splits that hold `target`, innermost first. */
function ancestors(layout: Layout, target: Layout): Split[] | undefined {
  if (layout === target) return [];
  if (layout instanceof Pane) return undefined;
  const inner = ancestors(layout.first, target) ?? ancestors(layout.second, target);
  return inner && [...inner, layout];
}

/** A tree of panes, one of which has focus. */
export class Workspace {
  name = "";
  /** The container that new web buffers get here. */
  container: string | undefined;
  root: Layout;

  constructor(public pane: Pane) {
    this.root = pane;
  }

  get rects(): Map<Pane, Rect> {
    return new Map(arrange(this.root, { x: 0, y: 0, width: 1, height: 1 }));
  }

  get panes(): Pane[] {
    return [...this.rects.keys()];
  }

  /** Puts `added` on one side of `target`, with `share` of its room. */
  split(target: Layout, added: Pane, side: Side, share: number): void {
    const direction = side === "left" || side === "right" ? "row" : "column";
    this.#replace(
      target,
      side === "left" || side === "above"
        ? { direction, ratio: share, first: added, second: target }
        : { direction, ratio: 1 - share, first: target, second: added },
    );
  }

  /** Gives a pane's room to its sibling, and returns the pane that is nearest now. */
  remove(pane: Pane): Pane {
    const [parent] = ancestors(this.root, pane) ?? [];
    if (!parent) throw new UserError("This is the only pane");
    const wasFirst = parent.first === pane;
    let nearest = wasFirst ? parent.second : parent.first;
    this.#replace(parent, nearest);
    while (!(nearest instanceof Pane)) nearest = wasFirst ? nearest.first : nearest.second;
    return nearest;
  }

  /** Changes the pane's share of the nearest split in that direction. */
  resize(pane: Pane, direction: Direction, change: number): void {
    const split = ancestors(this.root, pane)?.find((other) => other.direction === direction);
    if (!split) throw new UserError(`No pane lies ${direction === "row" ? "beside" : "above or below"} this one`);
    const ratio = split.ratio + (ancestors(split.first, pane) ? change : -change);
    split.ratio = Math.min(1 - smallestShare, Math.max(smallestShare, ratio));
  }

  #replace(old: Layout, replacement: Layout): void {
    const [parent] = ancestors(this.root, old) ?? [];
    if (!parent) this.root = replacement;
    else parent[parent.first === old ? "first" : "second"] = replacement;
  }
}
