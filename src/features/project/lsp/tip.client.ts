import type { Extension } from "@codemirror/state";
import { EditorView, showTooltip } from "@codemirror/view";
import type { Tip } from "./protocol";

const theme = EditorView.theme({
  ".cm-tooltip.tip": {
    maxWidth: "min(80ch, 80vw)",
    maxHeight: "40vh",
    overflow: "auto",
    border: "1px solid var(--border)",
    borderRadius: "6px",
    background: "var(--surface)",
    fontSize: "0.93em",
  },
  ".tip div": { padding: "3px 8px", whiteSpace: "pre-wrap", overflowWrap: "anywhere" },
  ".tip .code": { fontFamily: "var(--monospace)" },
  ".tip b": { color: "var(--accent)" },
});

export default function tip({ position, blocks }: Tip): Extension {
  const create = (): { dom: HTMLElement } => {
    const dom = Object.assign(document.createElement("section"), { className: "tip" });
    for (const { text, code, strong: [from, to] = [0, 0] } of blocks) {
      const block = dom.appendChild(Object.assign(document.createElement("div"), { className: code ? "code" : "" }));
      block.append(
        text.slice(0, from),
        Object.assign(document.createElement("b"), { textContent: text.slice(from, to) }),
        text.slice(to),
      );
    }
    return { dom };
  };
  return [
    theme,
    showTooltip.compute(["doc"], ({ doc }) => ({ pos: Math.min(position, doc.length), above: true, create })),
  ];
}
