// Lays the window's own prompt over a place in the text, so that editing and input methods work as in any prompt.

import type { Extension } from "@codemirror/state";
import { type EditorView, ViewPlugin } from "@codemirror/view";

export default function inlinePrompt({ position }: { position: number }): Extension {
  return ViewPlugin.define((view: EditorView) => {
    const style = document.head.appendChild(document.createElement("style"));
    const read = (): string => {
      const at = view.coordsAtPos(Math.min(position, view.state.doc.length));
      if (!at || !view.dom.checkVisibility({ visibilityProperty: true })) return "";
      const height = view.defaultLineHeight;
      const width = Math.max(160, view.scrollDOM.getBoundingClientRect().right - at.left - 16);
      return `html body.prompting #prompt { position: fixed; inset: ${(at.top + at.bottom - height) / 2}px auto auto ${at.left}px;
          width: ${width}px; border: 0; box-shadow: none; background: var(--selection) }
        html body.prompting #prompt-line { min-height: ${height}px; padding: 0 6px 0 0 }
        html #prompt-label { order: 1; color: var(--muted); font-weight: 400 }
        html #prompt-input { font: ${getComputedStyle(view.contentDOM).font} }`;
    };
    const place = (): void => view.requestMeasure({ read, write: (css) => style.replaceChildren(css) });
    place();
    return { update: place, destroy: () => style.remove() };
  });
}
