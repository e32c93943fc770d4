import type { PageApi } from "keel/page";
import type { FormsPage } from "./protocol";

function* boxesIn(root: ParentNode): Generator<HTMLInputElement> {
  for (const element of root.querySelectorAll("*")) {
    if (element.matches("input[type=checkbox]:enabled")) yield element as HTMLInputElement;
    if (element.shadowRoot) yield* boxesIn(element.shadowRoot);
  }
}

export default function forms(page: PageApi): FormsPage {
  return {
    // Unlike setting the value, this can be undone, and the page hears of it as of typing.
    insert: (text) => page.isEditable(page.activeElement()) && document.execCommand("insertText", false, text),
    toggleBoxes() {
      const boxes = [...boxesIn(document)].map((box) => ({ box, was: box.checked }));
      // A box for "select all" may have changed the others already.
      for (const { box, was } of boxes) if (box.checked === was) box.click();
      return boxes.length;
    },
  };
}
