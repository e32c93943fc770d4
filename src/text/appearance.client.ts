import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Appearance } from "./protocol";

const faces = document.head.appendChild(document.createElement("style"));

const theme = EditorView.theme({
  "&": { height: "100%", background: "var(--background)", color: "var(--text)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--monospace)", lineHeight: "1.5", scrollbarColor: "var(--border) transparent" },
  ".cm-content": { padding: "6px 0", fontKerning: "none", fontVariantLigatures: "none" },
  ".cm-line": { padding: "0 10px" },
  ".cm-cursor": { display: "block", borderLeft: "2px solid var(--border)" },
  "&.cm-focused .cm-cursor": { borderLeftColor: "var(--accent)" },
  ".cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground": {
    background: "color-mix(in srgb, var(--accent) 26%, transparent)",
  },
  ".cm-gutters": { border: "none", background: "var(--background)", color: "var(--muted)" },
  ".inset::before": { content: "attr(data-text)" },
  ".cm-specialChar": { color: "var(--warning)" },
});

export default function appearance({ fontSize, css }: Appearance): Extension {
  if (faces.textContent !== css) faces.textContent = css;
  return [theme, EditorView.editorAttributes.of({ style: `font-size: ${fontSize}px` })];
}
