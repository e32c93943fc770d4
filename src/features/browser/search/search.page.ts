import type { PageApi } from "keel/page";
import { inView, Overlay, outwards, parentOf, type Shape, scrollToRect } from "keel/page";
import type { FoundMatch, SearchPage } from "./protocol";
import { boundary, PageText } from "./text.page";

const css = `.match { border-radius: 2px; background: color-mix(in srgb, var(--highlight) 45%, transparent); }
  .match.current { outline: 2px solid var(--accent); }`;

const scratch = new Range();

/** Nothing, if the page has changed the text since. */
function rectsOf({ startContainer, startOffset, endContainer, endOffset }: StaticRange): DOMRect[] {
  if (startOffset > (startContainer as Text).length || endOffset > (endContainer as Text).length) return [];
  scratch.setStart(startContainer, startOffset);
  scratch.setEnd(endContainer, endOffset);
  return [...scratch.getClientRects()];
}

const holderOf = (range: StaticRange): Element | null => parentOf(range.startContainer as Text);

/** Whether a rectangle of a match is neither folded away nor scrolled out of its box. */
function shows(range: StaticRange, { x, y, width, height }: DOMRect): boolean {
  const holder = holderOf(range);
  if (!holder?.checkVisibility() || holder.matches("details:not([open])")) return false;
  const [across, down] = [x + width / 2, y + height / 2];
  return outwards(holder).every((box) => {
    if (box === document.body || box === document.documentElement || getComputedStyle(box).overflow === "visible")
      return true;
    const { left, right, top, bottom } = box.getBoundingClientRect();
    return across >= left && across <= right && down >= top && down <= bottom;
  });
}

function contextOf(text: string, start: number, end: number): string {
  const before =
    text
      .slice(Math.max(0, start - 40), start)
      .split(boundary)
      .at(-1) ?? "";
  const after = text.slice(end, end + 140).split(boundary)[0];
  const lead = before.length === 40 ? before.replace(/^\S*\s/, "… ") : before;
  return (lead + text.slice(start, end) + after).replace(/\s+/g, " ").trim().toWellFormed();
}

export default function search(page: PageApi): SearchPage {
  const overlay = new Overlay(css);
  const scrolled = new Map<Element, ScrollToOptions>();
  let content: PageText | undefined;
  let origin = 0;
  let matches: StaticRange[] = [];
  let current: StaticRange | undefined;

  const shapes = (): Shape[] =>
    matches.flatMap((range) =>
      rectsOf(range)
        .filter((rect) => inView(rect) && shows(range, rect))
        .map(({ x, y, width, height }) => ({
          x,
          y,
          width,
          height,
          class: range === current ? "match current" : "match",
        })),
    );

  function noteScroll(box: Element | null): void {
    if (box && !scrolled.has(box)) scrolled.set(box, { left: box.scrollLeft, top: box.scrollTop, behavior: "instant" });
  }

  return {
    begin() {
      content = new PageText();
      origin = content.firstInView();
      scrolled.clear();
      noteScroll(document.scrollingElement);
    },
    find(pattern, flags, limit, theme) {
      const read = content ?? new PageText();
      const all = read.text.matchAll(new RegExp(pattern, flags));
      const starts = [...all.map(({ index, 0: text }) => [index, index + text.length] as const)];
      // Of too many, keep those from the view onwards.
      const first = starts.findIndex(([start]) => start >= origin);
      const from = Math.max(0, Math.min(first, starts.length - limit));
      const kept = starts.slice(from, from + limit);
      matches = kept.map(([start, end]) => read.rangeOf(start, end));
      current = undefined;
      if (matches.length > 0) overlay.show(theme, shapes);
      else overlay.hide();
      return kept.map(
        ([start, end]): FoundMatch => ({ context: contextOf(read.text, start, end), passed: start < origin }),
      );
    },
    reveal(index) {
      const range = matches[index ?? -1];
      const holder = range && holderOf(range);
      current = range;
      overlay.handleEvent();
      if (!holder) return;
      for (const box of outwards(holder)) {
        noteScroll(box);
        if (box instanceof HTMLDetailsElement && !holder.closest("summary")) box.open = true;
      }
      // Only this also scrolls the documents around an iframe.
      if (window !== top) holder.scrollIntoView({ block: "center", behavior: "instant" });
      scrollToRect(holder, () => rectsOf(range)[0], "centre");
    },
    select(index) {
      const range = matches[index];
      const holder = range && holderOf(range);
      if (!holder || rectsOf(range).length === 0) return;
      // Return then follows a link that was found.
      page.enter(holder.closest("a[href], button") ?? holder);
      getSelection()?.setBaseAndExtent(range.startContainer, range.startOffset, range.endContainer, range.endOffset);
    },
    clear(goBack) {
      if (goBack) for (const [box, place] of scrolled) box.scrollTo(place);
      overlay.hide();
      scrolled.clear();
      matches = [];
      content = current = undefined;
    },
  };
}
