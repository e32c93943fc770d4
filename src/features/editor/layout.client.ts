import { cursorLineDown, cursorLineUp, deleteCharBackward } from "@codemirror/commands";
import { EditorView } from "@codemirror/view";

const commands = {
  cursorLineDown,
  cursorLineUp,
  deleteCharBackward,
  recenter: (view: EditorView): void =>
    view.dispatch({ effects: EditorView.scrollIntoView(view.state.selection.main.head, { y: "center" }) }),
};

export function perform(view: EditorView, name: keyof typeof commands): void {
  commands[name](view);
}
