// Colours the matches of a pattern, in the text that is in sight.

import { type Extension, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, type EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import type { Pattern } from "../protocol";

const mark = Decoration.mark({ class: "face-highlight" });

export default function matches({ source, flags }: Pattern): Extension {
  const pattern = new RegExp(source, `${flags.replace(/[gm]/g, "")}gm`);
  const decorate = (view: EditorView): DecorationSet => {
    const found = new RangeSetBuilder<Decoration>();
    for (const { from, to } of view.visibleRanges) {
      for (const { index, 0: text } of view.state.sliceDoc(from, to).matchAll(pattern)) {
        if (text) found.add(from + index, from + index + text.length, mark);
      }
    }
    return found.finish();
  };
  return ViewPlugin.define(
    (view) => ({
      marks: decorate(view),
      update({ docChanged, viewportChanged }: ViewUpdate) {
        if (docChanged || viewportChanged) this.marks = decorate(view);
      },
    }),
    { decorations: ({ marks }) => marks },
  );
}
