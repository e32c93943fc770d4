import type { PageApi } from "keel/page";
import { isDrawn, isScrollable, outwards, queryAll, squeeze } from "keel/page";
import type { HeadingsPage } from "./protocol";

// biome-ignore lint/performance/useDomNodeTextContent: hidden parts of a heading must be left out
const textOf = (heading: Element): string => squeeze((heading as HTMLElement).innerText).replace(/\s*[¶§]$/, "");
const find = (): Element[] =>
  queryAll("h1, h2, h3, h4, h5, h6, [role=heading]").filter((heading) => isDrawn(heading) && textOf(heading));

/** How far a heading is below the place that a jump would bring it to. */
function distanceOf(heading: Element): number {
  const root = document.scrollingElement;
  const box =
    outwards(heading)
      .drop(1)
      .find((above) => isScrollable(above, "y")) ?? root;
  const edge = !box || box === root ? 0 : box.getBoundingClientRect().top + box.clientTop;
  const padding = Number.parseFloat(box ? getComputedStyle(box).scrollPaddingTop : "") || 0;
  return (
    heading.getBoundingClientRect().top - edge - padding - Number.parseFloat(getComputedStyle(heading).scrollMarginTop)
  );
}

export default function headings(page: PageApi): HeadingsPage {
  function goTo(heading: Element | undefined): boolean {
    if (!heading) return false;
    heading.scrollIntoView({ block: "start", behavior: "instant" });
    if (document.hasFocus()) page.enter(heading);
    return true;
  }
  return {
    list: () =>
      find().map((heading) => ({
        level: Number(heading.ariaLevel) || Number(heading.localName[1]) || 2,
        text: textOf(heading),
      })),
    goTo: (index) => void goTo(find()[index]),
    step(count) {
      const beyond = find().filter((heading) => distanceOf(heading) * Math.sign(count) > 2);
      return goTo((count < 0 ? beyond.reverse() : beyond).slice(0, Math.abs(count)).at(-1));
    },
  };
}
