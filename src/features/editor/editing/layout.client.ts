// What only a view can do, as it takes the text's layout.

import { EditorSelection, type SelectionRange } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Place, Screen } from "./protocol";

/** A page is a screenful less two lines, which stay in sight. */
function height(view: EditorView, unit: "line" | "page"): number {
  const line = view.defaultLineHeight;
  return unit === "line" ? line : Math.max(1, Math.floor(view.scrollDOM.clientHeight / line) - 2) * line;
}

/** Scrolling that was asked for waits for the next frame, which keys in a burst do not. Reading the layout does it. */
function settle(view: EditorView): void {
  view.lineBlockAtHeight(0);
}

export function scroll(view: EditorView, count: number, unit: "line" | "page"): void {
  settle(view);
  view.scrollDOM.scrollTop += count * height(view, unit);
}

/** A cursor at the far end of folded text goes before it, where it opens nothing. */
function beforeFold(view: EditorView, cursor: SelectionRange): SelectionRange {
  const { to } = view.state.doc.lineAt(view.lineBlockAt(cursor.head).from);
  return cursor.head > to ? EditorSelection.cursor(to, -1, undefined, cursor.goalColumn) : cursor;
}

export function moveVertically(view: EditorView, count: number, unit: "line" | "page", extend: boolean): void {
  settle(view);
  const { selection } = view.state;
  const step = (from: SelectionRange): SelectionRange =>
    view.moveVertically(from, count > 0, unit === "page" ? height(view, unit) : undefined);
  const ranges = selection.ranges.map((range) => {
    // Where a line wraps, one position ends a row and starts the next. `assoc` says which; by default, as it is drawn.
    let moved = EditorSelection.cursor(range.head, range.assoc || 1, undefined, range.goalColumn);
    for (let left = Math.abs(count); left > 0; left--) {
      const next = step(moved);
      moved = beforeFold(view, beforeFold(view, next).head === moved.head ? step(next) : next);
    }
    return extend ? EditorSelection.range(range.anchor, moved.head, moved.goalColumn, undefined, moved.assoc) : moved;
  });
  if (unit === "page") scroll(view, count, unit);
  view.dispatch({ selection: EditorSelection.create(ranges, selection.mainIndex), scrollIntoView: true });
}

export function reveal(view: EditorView, position: number, place?: Place): void {
  const y = place === "top" ? "start" : place === "bottom" ? "end" : place;
  view.dispatch({ effects: EditorView.scrollIntoView(Math.min(position, view.state.doc.length), { y }) });
}

export function screen(view: EditorView): Screen {
  settle(view);
  const { top, bottom } = view.scrollDOM.getBoundingClientRect();
  const half = view.defaultLineHeight / 2;
  const lineAt = (y: number): number => view.state.doc.lineAt(view.lineBlockAtHeight(y - view.documentTop).from).number;
  const first = lineAt(top + half);
  return { top: first - 1, rows: lineAt(bottom - half) - first + 1 };
}
