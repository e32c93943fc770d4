import { bracketMatching } from "@codemirror/language";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, lineNumbers, rectangularSelection } from "@codemirror/view";
import type { ViewApi } from "keel/page";
import type { Display } from "./protocol";

// Made once, so that a change of options leaves the rest of the view as it is.
const numbers = [lineNumbers(), highlightActiveLineGutter()];
const block = EditorView.editorAttributes.of({ class: "block-cursor" });
const always = [
  bracketMatching(),
  rectangularSelection({ eventFilter: (event) => event.altKey && event.shiftKey }),
  EditorView.clickAddsSelectionRange.of((event) => event.altKey && !event.shiftKey),
  EditorView.theme({
    ".cm-lineNumbers .cm-gutterElement": { minWidth: "4ch", padding: "0 4px 0 12px", opacity: "0.55" },
    ".cm-lineNumbers .cm-activeLineGutter": { background: "none", opacity: "1" },
    "&.cm-focused .cm-matchingBracket": { background: "var(--selection)", outline: "1px solid var(--border)" },
    "&.cm-focused .cm-nonmatchingBracket": { background: "none", color: "var(--error)" },
    "&.block-cursor .cm-cursorLayer .cm-cursor": { width: "1ch", margin: "0", border: "none" },
    "&.block-cursor:not(.cm-focused) .cm-cursor": { outline: "1px solid var(--muted)", outlineOffset: "-1px" },
    "&.block-cursor.cm-focused .cm-cursor": { background: "color-mix(in srgb, var(--accent) 50%, transparent)" },
  }),
];

export default function display(options: Display, { send }: ViewApi): Extension {
  return [
    always,
    EditorView.domEventHandlers({
      click({ target }, view) {
        const button = (target as Element).closest(".face-button");
        if (button && view.state.selection.main.empty) send("keel:button", view.posAtDOM(button));
      },
    }),
    EditorState.tabSize.of(options.tabWidth),
    options.lineNumbers ? numbers : [],
    options.wrap ? EditorView.lineWrapping : [],
    options.blockCursor ? block : [],
  ];
}
