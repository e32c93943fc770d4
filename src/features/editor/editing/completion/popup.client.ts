import type { Extension } from "@codemirror/state";
import { EditorView, showTooltip } from "@codemirror/view";
import type { ViewApi } from "keel/page";
import type { Popup } from "../protocol";

const theme = EditorView.theme({
  ".cm-tooltip.completions": {
    maxWidth: "min(70ch, 80vw)",
    padding: "3px",
    border: "1px solid var(--border)",
    borderRadius: "6px",
    background: "var(--background)",
    boxShadow: "0 6px 18px -8px rgb(0 0 0 / 0.4)",
    fontFamily: "var(--monospace)",
  },
  ".completions div": { display: "flex", gap: "3ch", justifyContent: "space-between", padding: "1px 6px" },
  ".completions .chosen": { borderRadius: "4px", background: "var(--selection)" },
});

function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

export default function popup({ position, rows, chosen }: Popup, { send }: ViewApi): Extension {
  const list = rows.map(({ label, detail = "" }, index) => {
    const row = element("div", index === chosen ? "chosen" : "", label, element("span", "clip muted", detail));
    row.addEventListener("mousedown", (event) => {
      event.preventDefault();
      send("keel:completion", index - chosen);
    });
    return row;
  });
  const create = (): { dom: HTMLElement; offset: { x: number; y: number } } => ({
    dom: element("section", "completions", ...list),
    offset: { x: -10, y: 3 },
  });
  return [theme, showTooltip.compute(["doc"], ({ doc }) => ({ pos: Math.min(position, doc.length), create }))];
}
