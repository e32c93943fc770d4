// Reports right clicks on legit's rows, and shows the menu that Bun answers with at the cursor.

import type { Extension } from "@codemirror/state";
import { EditorView, showTooltip } from "@codemirror/view";
import type { ViewApi } from "keel/page";
import type { PopupOptions } from "./protocol";

const theme = EditorView.theme({
  ".cm-tooltip.legit-popup": {
    padding: "4px",
    border: "1px solid var(--border)",
    borderRadius: "6px",
    background: "var(--background)",
    boxShadow: "0 6px 20px -6px rgb(0 0 0 / 0.35)",
    font: "13px var(--font)",
  },
  ".legit-popup div": {
    display: "flex",
    gap: "28px",
    justifyContent: "space-between",
    padding: "4px 8px",
    borderRadius: "4px",
    cursor: "pointer",
  },
  ".legit-popup div:hover, .legit-popup .selected": { background: "var(--selection)" },
});

function menu({ entries, selected }: PopupOptions, api: ViewApi): HTMLElement {
  const dom = Object.assign(document.createElement("div"), { className: "legit-popup", role: "menu" });
  for (const [index, { label, keys }] of entries.entries()) {
    const row = dom.appendChild(document.createElement("div"));
    Object.assign(row, { className: index === selected ? "selected" : "", role: "menuitem" }).append(label);
    if (keys) row.appendChild(document.createElement("kbd")).append(keys);
    row.addEventListener("mousedown", (event) => {
      event.preventDefault();
      api.send("keel:legit-popup-choose", index);
    });
  }
  return dom;
}

export default function popup(options: PopupOptions, api: ViewApi): Extension {
  const clicks = EditorView.domEventHandlers({
    mousedown(event, view) {
      if (event.button !== 2) {
        if (options.entries.length > 0) api.send("keel:legit-popup-choose", -1);
        return false;
      }
      view.focus();
      api.send("keel:legit-popup-open", view.posAtCoords(event, false));
      return true;
    },
  });
  if (options.entries.length === 0) return clicks;
  const create = (): { dom: HTMLElement } => ({ dom: menu(options, api) });
  return [clicks, theme, showTooltip.compute([], ({ selection }) => ({ pos: selection.main.head, create }))];
}
