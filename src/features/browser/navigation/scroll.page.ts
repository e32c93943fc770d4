import type { PageApi } from "keel/page";
import { isDrawn, isScrollable, outwards, queryAll } from "keel/page";
import type { Motion, ScrollPage } from "./protocol";

/** Returns whether the box moved. Trying is the only test that also holds for reversed and right-to-left boxes. */
function move(box: Element, { axis, amount, unit }: Motion): boolean {
  const before = box.scrollLeft + box.scrollTop;
  const distance = unit === "screens" ? amount * (axis === "x" ? box.clientWidth : box.clientHeight) : amount;
  box.scrollBy({ [axis === "x" ? "left" : "top"]: distance, behavior: "instant" });
  return box.scrollLeft + box.scrollTop !== before;
}

/** Sites stop the document from scrolling while a dialog of theirs lies over it. */
function isLocked(box: Element, { axis }: Motion): boolean {
  if (box !== document.scrollingElement) return false;
  const overflows = [document.documentElement, document.body ?? box].map(
    (root) => getComputedStyle(root)[axis === "x" ? "overflowX" : "overflowY"],
  );
  return overflows.find((overflow) => overflow !== "visible") === "hidden";
}

function areaInView(element: Element): number {
  const { left, top, right, bottom } = element.getBoundingClientRect();
  const width = Math.min(right, innerWidth) - Math.max(left, 0);
  return Math.max(0, width) * Math.max(0, Math.min(bottom, innerHeight) - Math.max(top, 0));
}

export default function scrolling(page: PageApi): ScrollPage {
  return {
    scroll(motion, frameId) {
      const start = frameId ? page.frameElement(frameId) : page.userElement();
      // A box that has been scrolled out of view is no longer where the user is.
      const around = [...outwards(start)].filter((box) => areaInView(box) > 0);
      const root: Element | null = document.scrollingElement ?? document.documentElement;
      const boxes = [...new Set([...around, ...(root ? [root] : [])])].filter(
        (box) => isScrollable(box, motion.axis) && !isLocked(box, motion),
      );
      return boxes.some((box) => move(box, motion) || motion.unit === "end") || (boxes.length > 0 && window === top);
    },
    scrollLargest(motion, frameIds) {
      const frames = new Map(frameIds.map((id) => [page.frameElement(id), id]));
      const [largest] = queryAll("*")
        .filter((box) => frames.has(box) || (isScrollable(box, motion.axis) && !isLocked(box, motion)))
        .filter((box) => box === document.scrollingElement || (isDrawn(box) && areaInView(box) > 0))
        .sort((a, b) => areaInView(b) - areaInView(a));
      const box = largest ?? document.scrollingElement;
      if (box && !frames.has(box)) move(box, motion);
      return largest && frames.get(largest);
    },
  };
}
