// Gutters that are drawn from the faces of lines, which views keep in step with edits by themselves.

import type { EditorState } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";

/** What follows `face-PREFIX-` among the faces of the line that starts at a position. */
export function faceAt(state: EditorState, position: number, prefix: string): string | undefined {
  const start = `face-${prefix}-`;
  let found: string | undefined;
  for (const set of state.facet(EditorView.decorations)) {
    if (typeof set === "function") continue;
    set.between(position, position, (_from, _to, { spec }) => {
      if (spec.class?.startsWith(start)) found = spec.class.slice(start.length);
    });
  }
  return found;
}

export const facesChanged = ({ startState, state }: ViewUpdate): boolean =>
  startState.facet(EditorView.decorations) !== state.facet(EditorView.decorations);
