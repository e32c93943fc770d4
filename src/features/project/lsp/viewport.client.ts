import type { Extension } from "@codemirror/state";
import { type EditorView, ViewPlugin } from "@codemirror/view";
import type { ViewApi } from "keel/page";

/** Says which line is in the middle of the view, whenever it has been scrolled far. */
export default function viewport(_: object, { send }: ViewApi): Extension {
  let told = Number.NEGATIVE_INFINITY;
  const tell = ({ state, viewport: { from, to } }: EditorView): void => {
    const line = state.doc.lineAt((from + to) >> 1).number;
    if (Math.abs(line - told) < 50) return;
    told = line;
    send("keel:viewport", line);
  };
  return ViewPlugin.define((view) => {
    tell(view);
    return { update: ({ viewportChanged }) => viewportChanged && tell(view) };
  });
}
