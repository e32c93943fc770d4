import type { PageApi } from "keel/page";
import type { ClipboardPage } from "./protocol";

export default function clipboard(page: PageApi): ClipboardPage {
  return {
    hasSelection: () => getSelection()?.type === "Range",
    placeholder: () =>
      ["placeholder", "aria-placeholder", "data-placeholder"]
        .map((name) => page.activeElement()?.getAttribute(name))
        .find(Boolean) ?? "",
  };
}
