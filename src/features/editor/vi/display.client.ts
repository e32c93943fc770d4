import { EditorSelection, type Extension, findClusterBreak, RangeSet } from "@codemirror/state";
import { Decoration, EditorView, highlightWhitespace, lineNumberMarkers, lineNumbers } from "@codemirror/view";
import type { ViDisplay } from "./protocol";

const mark = Decoration.mark({ class: "vi-cursor" });
const blanks = highlightWhitespace();
const look = EditorView.theme({
  ".vi-cursor": { background: "color-mix(in srgb, var(--accent) 50%, transparent)" },
  "&:has(.vi-cursor) .cm-cursorLayer": { display: "none" },
});

const relative = [
  lineNumbers({
    formatNumber: (line, { doc, selection }) =>
      String(line > doc.lines ? line : Math.abs(line - doc.lineAt(selection.main.head).number) || line),
  }),
  // A gutter is drawn again only when its markers are other ones.
  lineNumberMarkers.compute(["selection"], () => RangeSet.of([])),
];

function cursorAt(position: number): Extension {
  return EditorView.decorations.compute(["doc"], ({ doc }) => {
    const { from, to, text } = doc.lineAt(Math.min(position, doc.length));
    return position < to
      ? Decoration.set(mark.range(position, from + findClusterBreak(text, position - from)))
      : Decoration.none;
  });
}

export default function display({ cursor, relativeNumbers, showsBlanks, margin }: ViDisplay): Extension {
  const room = (view: EditorView): number =>
    Math.min(margin * view.defaultLineHeight, view.scrollDOM.clientHeight / 2 - view.defaultLineHeight);
  return [
    look,
    cursor === undefined ? [] : cursorAt(cursor),
    relativeNumbers ? relative : [],
    showsBlanks ? blanks : [],
    margin > 0 ? EditorView.scrollMargins.of((view) => ({ top: room(view), bottom: room(view) })) : [],
  ];
}

export function rowAround(view: EditorView, position: number): [from: number, to: number] {
  const cursor = EditorSelection.cursor(Math.min(position, view.state.doc.length), 1);
  return [view.moveToLineBoundary(cursor, false).head, view.moveToLineBoundary(cursor, true).head];
}
