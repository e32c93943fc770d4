// Where an element shows, and where a click would reach it.

import { outwards } from "keel/page";
import type { Area, Point } from "./protocol";

export interface Target {
  readonly element: Element;
  /** For an area of an image map. */
  readonly image?: Element;
  /** Elements inside it that would take a click for themselves. */
  readonly rivals?: string;
}

export interface Spot extends Point {
  /** Which of the element's rectangles it is in. */
  readonly line: number;
}

/** The middle first. */
const fractions = [0.5, 0.15, 0.85];

export const viewport = (): Area => ({ left: 0, top: 0, right: innerWidth, bottom: innerHeight });

/** What two areas share, unless that is too small to see. */
export function overlap(a: Area, b: Area): Area | undefined {
  const [left, right] = [Math.max(a.left, b.left), Math.min(a.right, b.right)];
  const [top, bottom] = [Math.max(a.top, b.top), Math.min(a.bottom, b.bottom)];
  return right - left >= 2 && bottom - top >= 2 ? { left, top, right, bottom } : undefined;
}

function areaRect({ shape, coords }: HTMLAreaElement, image: DOMRect): DOMRect {
  if (shape === "default") return image;
  const numbers = coords
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number);
  const [x = 0, y = 0, radius = 0] = numbers;
  const corners = shape.startsWith("circ") ? [x - radius, y - radius, x + radius, y + radius] : numbers;
  const [xs, ys] = [corners.filter((_, index) => index % 2 === 0), corners.filter((_, index) => index % 2 === 1)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return new DOMRect(image.x + left, image.y + top, Math.max(...xs) - left, Math.max(...ys) - top);
}

/** One rectangle for each line. A link with no box of its own has those of its contents. */
export function rectsOf({ element, image }: Target): DOMRect[] {
  if (image) return [areaRect(element as HTMLAreaElement, image.getBoundingClientRect())];
  const own = [...element.getClientRects()].filter(({ width, height }) => width > 0 && height > 0);
  if (own.length > 0) return own;
  const range = new Range();
  range.selectNodeContents(element);
  return [...range.getClientRects()];
}

export function isHit({ element, rivals }: Target, { x, y }: Point): boolean {
  const root = element.getRootNode() as Document | ShadowRoot;
  const hit = root.elementFromPoint?.(x, y);
  for (const above of outwards(hit)) {
    if (above === element) return true;
    if (rivals && above.matches(rivals)) return false;
  }
  // Text in a slot is reported as its host's.
  return root instanceof ShadowRoot && root.host.contains(hit) && element.querySelector("slot") !== null;
}

/** A point within `area` where the element is on top. `isClear` may vouch for a part, which saves a hit test. */
export function findSpot(target: Target, area: Area, isClear?: (part: Area) => boolean): Spot | undefined {
  for (const [line, rect] of rectsOf(target).entries()) {
    const part = overlap(rect, area);
    if (!part) continue;
    for (const down of fractions) {
      for (const across of fractions) {
        const x = part.left + (part.right - part.left) * across;
        const spot = { x, y: part.top + (part.bottom - part.top) * down, line };
        if (isClear?.(part) || isHit(target, spot)) return spot;
      }
    }
  }
  return undefined;
}

/** Where an iframe's viewport begins, and how it is scaled. */
export function frameOrigin(frame: Element): Point & { scale: number } {
  const { x, y, width } = frame.getBoundingClientRect();
  const { paddingLeft, paddingTop } = getComputedStyle(frame);
  const scale = width / (frame as HTMLElement).offsetWidth || 1;
  return {
    x: x + (frame.clientLeft + Number.parseFloat(paddingLeft)) * scale,
    y: y + (frame.clientTop + Number.parseFloat(paddingTop)) * scale,
    scale,
  };
}

/**
 * A hit test takes time in proportion to the page, too much for a thousand links. Of the elements `shown`, only those
 * that are out of the flow can cover others, and only those that clip can hide their contents.
 */
export function clearanceAmong(shown: readonly Element[]): (element: Element, part: Area) => boolean {
  if (document.querySelector(":modal, [inert]")) return () => false;
  const covers: [Element, Area][] = [];
  const clips: [Element, Area][] = [];
  for (const element of shown) {
    const style = getComputedStyle(element);
    const inline = style.display === "inline";
    if (style.position !== "static" || (!inline && style.transform !== "none"))
      covers.push([element, element.getBoundingClientRect()]);
    if (!inline && style.overflow !== "visible") clips.push([element, element.getBoundingClientRect()]);
  }
  const inside = (a: Area, b: Area): boolean =>
    a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
  const seen = new Set(shown);
  return (element, part) =>
    seen.has(element.parentElement ?? element) &&
    covers.every(([other, area]) => !overlap(area, part) || other.contains(element)) &&
    clips.every(([other, area]) => inside(part, area) || other === element || !other.contains(element));
}
