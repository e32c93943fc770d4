import type { PageApi } from "keel/page";
import type { ClippingPage } from "./protocol";

/** The selection inside copies of the elements around it, as part of a list, a link or code is still that. */
function copyOf(range: Range): string {
  // In a document that is not shown, copies load no images.
  const inert = document.implementation.createHTMLDocument();
  let copy: Node = inert.adoptNode(range.cloneContents());
  const common = range.commonAncestorContainer;
  for (let around: Node | null = common; around && around !== document.body; around = around.parentNode) {
    const wanted: string = around === common ? "a, code, pre, ol, ul, table, thead, tbody, tr" : "a, code, pre";
    const isTable = copy instanceof Element && copy.matches("thead, tbody, tr");
    if (!(around instanceof Element) || !(isTable || around.matches(wanted))) continue;
    const wrapper = inert.importNode(around, false);
    wrapper.append(copy);
    copy = wrapper;
  }
  inert.body.append(copy);
  return inert.body.innerHTML;
}

function asText(text: string): string {
  const paragraph = document.createElement("p");
  // biome-ignore lint/performance/useDomNodeTextContent: only this keeps the line breaks
  paragraph.innerText = text;
  return paragraph.innerHTML;
}

export default function clipping(page: PageApi): ClippingPage {
  return {
    whole: () => ({ html: document.documentElement.outerHTML, base: document.baseURI }),
    selected() {
      const selection = getSelection();
      const focused = page.activeElement();
      if (!selection?.rangeCount || selection.type !== "Range") return undefined;
      const range = selection.getRangeAt(0);
      // The range of a selection inside a field or a shadow root is empty.
      const html = range.collapsed
        ? asText(focused?.matches("[type=password i]") ? "" : String(selection))
        : copyOf(range);
      return { html, base: document.baseURI };
    },
  };
}
