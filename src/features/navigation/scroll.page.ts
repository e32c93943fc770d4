import type { PageApi } from "../../page/protocol";
import type { ScrollPage } from "./protocol";

type Axis = "x" | "y";

function canScroll(element: Element, axis: Axis, direction: number): boolean {
  const overflow = getComputedStyle(element)[axis === "x" ? "overflowX" : "overflowY"];
  const isRoot = element === document.scrollingElement;
  if (!isRoot && overflow !== "auto" && overflow !== "scroll") return false;
  const [at, room] =
    axis === "x"
      ? [Math.abs(element.scrollLeft), element.scrollWidth - element.clientWidth]
      : [element.scrollTop, element.scrollHeight - element.clientHeight];
  return direction < 0 ? at > 0 : at < room - 1;
}

function* outwards(start: Element | null): Generator<Element> {
  for (
    let element = start;
    element;
    element = element.parentElement ?? (element.getRootNode() as ShadowRoot).host ?? null
  )
    yield element;
}

export default function scrolling(page: PageApi<Element>): ScrollPage {
  return {
    scroll(axis, amount, unit) {
      // Many sites scroll a box and not the document: try around the focus, then around the middle of the view.
      const candidates = [
        ...outwards(page.activeElement()),
        document.scrollingElement,
        ...outwards(document.elementFromPoint(innerWidth / 2, innerHeight / 2)),
      ];
      const box = candidates.find((element) => element && canScroll(element, axis, amount));
      if (!box) return false;
      const distance = unit === "pixels" ? amount : amount * (axis === "x" ? box.clientWidth : box.clientHeight);
      box.scrollBy({ [axis === "x" ? "left" : "top"]: distance, behavior: "instant" });
      return true;
    },
  };
}
