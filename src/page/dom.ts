// DOM helpers for page modules. They follow the tree as it is drawn, through shadow roots and slots.

/** The element that a node is drawn in, across shadow roots and slots. */
export function parentOf(node: Element | Text): Element | null {
  return node.assignedSlot ?? node.parentElement ?? (node.parentNode as ShadowRoot | null)?.host ?? null;
}

/** An element, then its ancestors. */
export function* outwards(start: Element | null | undefined): Generator<Element> {
  for (let element = start; element; element = parentOf(element)) yield element;
}

/** The elements that match a selector in document order, those in open shadow roots too. */
export function queryAll(selector: string, root: ParentNode = document): Element[] {
  return [...root.querySelectorAll("*")].flatMap((element) => [
    ...(element.matches(selector) ? [element] : []),
    ...(element.shadowRoot ? queryAll(selector, element.shadowRoot) : []),
  ]);
}

/** Whether an element has a box and is not hidden. It may be out of view. */
export function isDrawn(element: Element): boolean {
  return element.checkVisibility({ visibilityProperty: true });
}

/** Whether any part of a rectangle is in the viewport. */
export function inView({ left, top, right, bottom }: DOMRect): boolean {
  return right > 0 && bottom > 0 && left < innerWidth && top < innerHeight;
}

/** Whether an element's own scroll bars have somewhere to go, or for the root, the document's. */
export function isScrollable(element: Element, axis: "x" | "y"): boolean {
  const room = axis === "x" ? element.scrollWidth - element.clientWidth : element.scrollHeight - element.clientHeight;
  if (room <= 1 || element === document.scrollingElement) return room > 1;
  return /auto|scroll/.test(getComputedStyle(element)[axis === "x" ? "overflowX" : "overflowY"]);
}

/** Scrolls each box around `element` until the rectangle that `measure` gives is in it. */
export function scrollToRect(element: Element, measure: () => DOMRect | undefined, how: "centre" | "nearest"): void {
  const distance = (start: number, end: number, from: number, to: number): number => {
    if (start >= from && end <= to) return 0;
    if (how === "centre") return (start + end - from - to) / 2;
    return start < from ? start - from : end - to;
  };
  for (const box of outwards(element)) {
    const rect = (isScrollable(box, "x") || isScrollable(box, "y")) && measure();
    if (!rect) continue;
    const { x, y } = box === document.scrollingElement ? new DOMRect() : box.getBoundingClientRect();
    // The prompt lies over the lower part of the page.
    const height = box.clientHeight * (how === "centre" ? 0.55 : 1);
    box.scrollBy({
      left: distance(rect.left, rect.right, x, x + box.clientWidth),
      top: distance(rect.top, rect.bottom, y, y + height),
      behavior: "instant",
    });
  }
}

/** Text on one line, with single spaces, cut at `limit`. */
export function squeeze(text: string | null | undefined, limit = 200): string {
  return (text ?? "").replace(/\s+/g, " ").trim().slice(0, limit);
}
