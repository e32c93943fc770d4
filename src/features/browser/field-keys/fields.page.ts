import type { PageApi } from "keel/page";
import { isDrawn, queryAll } from "keel/page";
import type { FieldsPage } from "./protocol";

const hasValue = (field: Element): field is HTMLInputElement => field.matches("input, textarea");

export default function fields(page: PageApi): FieldsPage {
  const borrowed: HTMLElement[] = [];
  const takesText = (field: Element | null | undefined): field is HTMLElement =>
    !!field?.isConnected && page.isEditable(field) && field.matches(":read-write");
  return {
    focusFirst() {
      const field = queryAll("input, textarea, [contenteditable]").find((element) => {
        const { width, height, right } = element.getBoundingClientRect();
        return takesText(element) && isDrawn(element) && width > 1 && height > 1 && right + scrollX > 0;
      });
      if (!field) return false;
      page.enter(field);
      field.scrollIntoView({ block: "nearest", behavior: "instant" });
      return true;
    },
    borrow() {
      const field = page.activeElement();
      if (!takesText(field)) return undefined;
      // biome-ignore lint/performance/useDomNodeTextContent: only this keeps the line breaks
      const text = hasValue(field) ? field.value : field.innerText;
      return { id: borrowed.push(field) - 1, text, secret: field.matches("[type=password i]") };
    },
    fill(id, text) {
      const field = borrowed[id];
      if (!takesText(field)) return false;
      field.focus();
      if (page.activeElement() !== field) return false;
      document.execCommand("selectAll");
      return document.execCommand(text ? "insertText" : "delete", false, text);
    },
  };
}
