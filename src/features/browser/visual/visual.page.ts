import type { PageApi } from "keel/page";
import { Overlay, parentOf, type Shape, scrollToRect } from "keel/page";
import type { VisualPage } from "./protocol";

/** The moving end of the selection. */
function caretRect(): DOMRect | undefined {
  const { focusNode, focusOffset = 0 } = getSelection() ?? {};
  if (!focusNode) return undefined;
  const range = new Range();
  range.setStart(focusNode, focusOffset);
  const beside = focusNode.childNodes[focusOffset] ?? focusNode;
  return range.getClientRects()[0] ?? (beside instanceof Element ? beside.getClientRects()[0] : undefined);
}

function caret(): Shape[] {
  const rect = caretRect();
  return rect ? [{ x: rect.x - 1, y: rect.y, width: 2, height: Math.min(rect.height || 16, 80), class: "caret" }] : [];
}

function firstText(element: Element): [Node, number] {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const node = walker.currentNode as Text;
    const offset = node.data.search(/\S/);
    if (offset >= 0 && parentOf(node)?.checkVisibility()) return [node, offset];
  }
  return [element, 0];
}

export default function visual(page: PageApi): VisualPage {
  const overlay = new Overlay(".caret { background: var(--accent); outline: 1px solid var(--background); }");
  const redraw = (): void => overlay.handleEvent();
  return {
    selected: () => (page.isEditable(page.activeElement()) ? "" : String(getSelection() ?? "")),
    start(atUser, theme) {
      const element = page.userElement();
      if (atUser && element) getSelection()?.collapse(...firstText(element));
      document.addEventListener("selectionchange", redraw);
      overlay.show(theme, caret);
    },
    move(direction, unit, count, extend) {
      const selection = getSelection();
      if (!selection?.focusNode) return;
      if (!extend) selection.collapse(selection.focusNode, selection.focusOffset);
      for (let left = count; left > 0; left--) selection.modify(extend ? "extend" : "move", direction, unit);
      const node = selection.focusNode;
      const holder = node instanceof Element ? node : parentOf(node as Text);
      if (holder) scrollToRect(holder, caretRect, "nearest");
    },
    collapse() {
      const selection = getSelection();
      selection?.collapse(selection.focusNode, selection.focusOffset);
    },
    stop() {
      document.removeEventListener("selectionchange", redraw);
      getSelection()?.removeAllRanges();
      overlay.hide();
    },
  };
}
