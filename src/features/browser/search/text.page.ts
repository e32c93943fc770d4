// A document's text as one string, so that a match can run across inline markup.

import { parentOf } from "keel/page";

/** Stands between blocks; no match crosses it. */
export const boundary = "\0";

const unread = "script, style, noscript, textarea, select, iframe, object, canvas, video, audio";

export class PageText {
  text = "";
  readonly #nodes: Text[] = [];
  readonly #starts: number[] = [];

  constructor() {
    if (document.documentElement) this.#read(document.documentElement);
  }

  #read(element: Element): void {
    const { display, visibility } = getComputedStyle(element);
    if (display === "none" || element.matches(unread)) return;
    const edge = element.localName === "br" ? " " : /^(inline|contents|ruby)/.test(display) ? "" : boundary;
    const slotted = element instanceof HTMLSlotElement ? element.assignedNodes() : [];
    this.text += edge;
    for (const node of slotted.length > 0 ? slotted : (element.shadowRoot ?? element).childNodes) {
      if (node instanceof Element) this.#read(node);
      else if (node instanceof Text && visibility === "visible") {
        this.#nodes.push(node);
        this.#starts.push(this.text.length);
        this.text += node.data;
      }
    }
    this.text += edge;
  }

  #place(offset: number): [Text, number] {
    let [low, high] = [0, this.#starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.#starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return [this.#nodes[low] as Text, offset - (this.#starts[low] ?? 0)];
  }

  /** A static range, since each live one slows every change that the page makes. */
  rangeOf(start: number, end: number): StaticRange {
    const [startContainer, startOffset] = this.#place(start);
    const [endContainer, last] = this.#place(end - 1);
    return new StaticRange({ startContainer, startOffset, endContainer, endOffset: last + 1 });
  }

  /** Where the first text begins that is not above the view. */
  firstInView(): number {
    const index = this.#nodes.findIndex((node) => {
      const parent = /\S/.test(node.data) && parentOf(node);
      if (!parent || parent.getBoundingClientRect().bottom <= 0) return false;
      for (let box: Element | null = parent; box && scrollY > 0; box = parentOf(box))
        if (/fixed|sticky/.test(getComputedStyle(box).position)) return false;
      return true;
    });
    return this.#starts[index] ?? 0;
  }
}
