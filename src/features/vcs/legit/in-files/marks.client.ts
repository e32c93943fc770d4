// The marks beside changed lines, and the lines that one change replaced.

import { type Extension, Prec } from "@codemirror/state";
import { Decoration, EditorView, GutterMarker, gutter, WidgetType } from "@codemirror/view";
import type { ViewApi } from "keel/page";
import { faceAt, facesChanged } from "./faces.client";
import type { MarkOptions } from "./protocol";

class Mark extends GutterMarker {
  constructor(override readonly elementClass: string) {
    super();
  }
}

class OldLines extends WidgetType {
  constructor(private readonly text: string) {
    super();
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement("div"), { className: "legit-old-lines", textContent: this.text });
  }
}

const marks = new Map(["added", "changed", "above", "below"].map((kind) => [kind, new Mark(`legit-mark-${kind}`)]));
const wedge = {
  content: '""',
  position: "absolute",
  border: "4px solid transparent",
  borderLeft: "5px solid var(--error)",
};

const theme = EditorView.theme({
  // It lies over the text's margin, so that the first mark does not push the text aside.
  ".cm-gutter.legit-marks": { width: "8px", marginRight: "-8px", overflow: "visible" },
  ".legit-marks .cm-gutterElement": { position: "relative", background: "none" },
  ".legit-marks [class*=legit-mark-]": { cursor: "pointer" },
  ".legit-mark-added": { borderLeft: "3px solid var(--success)" },
  ".legit-mark-changed": { borderLeft: "3px solid var(--function)" },
  ".legit-mark-above::before": { ...wedge, top: "-4px" },
  ".legit-mark-below::before": { ...wedge, bottom: "-4px" },
  ".legit-old-lines": { padding: "0 10px", background: "color-mix(in srgb, var(--error) 14%, transparent)" },
});

export default function changeMarks({ shown }: MarkOptions, api: ViewApi): Extension {
  const column = gutter({
    class: "legit-marks",
    lineMarker: ({ state }, { from }) => marks.get(faceAt(state, from, "legit-mark") ?? "") ?? null,
    lineMarkerChange: facesChanged,
    domEventHandlers: {
      mousedown(view, { from }) {
        view.focus();
        if (faceAt(view.state, from, "legit-mark")) api.send("keel:legit-show-change", from);
        return true;
      },
    },
  });
  if (!shown) return [theme, Prec.lowest(column)];
  const widget = Decoration.widget({ widget: new OldLines(shown.text), block: true, side: shown.below ? 1 : -1 });
  const old = EditorView.decorations.compute(["doc"], ({ doc }) => {
    const line = doc.lineAt(Math.min(shown.position, doc.length));
    return Decoration.set(widget.range(shown.below ? line.to : line.from));
  });
  return [theme, Prec.lowest(column), old];
}
