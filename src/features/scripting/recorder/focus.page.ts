import type { PageApi } from "keel/page";
import type { FocusPage } from "./protocol";

const secretNames = /passw|passphrase|passcode|pwd|one-time-code|cc-csc/i;

export default function focus(page: PageApi): FocusPage {
  /** A "show password" button makes a text field of a password's. */
  const seen = new WeakSet<Element>();
  return {
    focus() {
      for (const field of document.querySelectorAll("input[type=password i]")) seen.add(field);
      const element = page.activeElement();
      if (!element || element === document.body) return page.isEditable(element) ? "field" : "other";
      if (!page.isEditable(element)) {
        // What cannot take the focus itself has it in a closed shadow root.
        const isOpaque = (element as HTMLElement).tabIndex < 0 && !element.hasAttribute("tabindex");
        return isOpaque || element.localName.includes("-") ? "secret" : "other";
      }
      const names = ["type", "autocomplete", "name", "id"].map((name) => element.getAttribute(name)).join(" ");
      const isMasked = /disc|circle|square/.test(getComputedStyle(element).getPropertyValue("-webkit-text-security"));
      if (isMasked || secretNames.test(names)) seen.add(element);
      return seen.has(element) ? "secret" : "field";
    },
  };
}
