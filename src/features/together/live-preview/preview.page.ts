import { Idiomorph } from "idiomorph";
import { lineAttribute, type PreviewPage } from "./protocol";

const lineOf = (element: Element): number => Number(element.getAttribute(lineAttribute));

/** How far down the viewport a line lies, judged by the nearest drawn elements that start before and after it. */
function heightOf(line: number, lines: number): number {
  const marked = [...document.querySelectorAll(`[${lineAttribute}]`)].filter((element) => element.checkVisibility());
  const before = marked.findLast((element) => lineOf(element) <= line);
  const after = marked.find((element) => lineOf(element) > line);
  if (!before) return -scrollY;
  const { top, bottom } = before.getBoundingClientRect();
  const [end, endLine] = after ? [after.getBoundingClientRect().top, lineOf(after)] : [bottom, lines + 1];
  return top + ((end - top) * (line - lineOf(before))) / (endLine - lineOf(before));
}

export default function preview(): PreviewPage {
  return {
    show(html) {
      const { documentElement } = new DOMParser().parseFromString(html, "text/html");
      Idiomorph.morph(document.documentElement, documentElement, { restoreFocus: false });
    },
    follow(line, lines) {
      const height = heightOf(line, lines);
      if (height < 0 || height > innerHeight * 0.85) scrollBy({ top: height - innerHeight / 3, behavior: "instant" });
    },
  };
}
