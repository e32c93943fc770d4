// The column that names each line's commit.

import { type Extension, Prec } from "@codemirror/state";
import { EditorView, GutterMarker, gutter } from "@codemirror/view";
import { faceAt, facesChanged } from "./faces.client";
import type { BlameOptions } from "./protocol";

class Origin extends GutterMarker {
  constructor(
    private readonly origin: BlameOptions["origins"][number],
    override readonly elementClass: string,
  ) {
    super();
  }

  override eq(other: Origin): boolean {
    return other.origin === this.origin && other.elementClass === this.elementClass;
  }

  override toDOM(): HTMLElement {
    return Object.assign(document.createElement("div"), { textContent: this.origin[0], title: this.origin[1] });
  }
}

const theme = EditorView.theme({
  ".cm-gutter.legit-blame": { width: "34ch", background: "var(--surface)" },
  ".legit-blame .cm-gutterElement > div": {
    padding: "0 1ch",
    overflow: "hidden",
    whiteSpace: "pre",
    textOverflow: "ellipsis",
  },
  ".legit-blame-first": { color: "var(--accent)", boxShadow: "inset 0 1px var(--border)" },
  ".legit-blame-rest": { opacity: "0.65" },
  ".legit-blame .cm-activeLineGutter": { background: "var(--selection)", opacity: "1" },
});

export default function blame({ origins }: BlameOptions): Extension {
  const column = gutter({
    class: "legit-blame",
    lineMarker({ state }, { from }) {
      const face = faceAt(state, from, "legit-origin");
      const origin = origins[Number(face)];
      const above = from > 0 ? faceAt(state, state.doc.lineAt(from - 1).from, "legit-origin") : undefined;
      return origin ? new Origin(origin, face === above ? "legit-blame-rest" : "legit-blame-first") : null;
    },
    lineMarkerChange: facesChanged,
  });
  return [theme, Prec.highest(column)];
}
