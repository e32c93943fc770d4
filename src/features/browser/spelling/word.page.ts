import type { PageApi } from "keel/page";
import { type WordPage, wordAround } from "./word";

function selectWordAtCaret(active: Element | null): void {
  if (active instanceof HTMLInputElement || active instanceof HTMLTextAreaElement) {
    if (active.selectionStart !== null) active.setSelectionRange(...wordAround(active.value, active.selectionStart));
    return;
  }
  const selection = getSelection();
  const node = selection?.focusNode;
  if (!selection || !(node instanceof Text)) return;
  const [from, to] = wordAround(node.data, selection.focusOffset);
  selection.setBaseAndExtent(node, from, node, to);
}

export default (page: PageApi): WordPage => {
  const selected = (): string => {
    const active = page.activeElement();
    if (!(active instanceof HTMLInputElement || active instanceof HTMLTextAreaElement))
      return String(getSelection() ?? "");
    return active.type === "password" ? "" : active.value.slice(active.selectionStart ?? 0, active.selectionEnd ?? 0);
  };
  return {
    select(place) {
      if (place === "caret") selectWordAtCaret(page.activeElement());
      return selected();
    },
    // As a command, it goes into the field's undo history.
    replace: (word, correction) => selected() === word && document.execCommand("insertText", false, correction),
  };
};
