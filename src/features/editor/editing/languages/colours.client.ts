// Syntax colours. A large text is not parsed whole, which would slow every key, but only where it is in sight.

import { HighlightStyle, type Language, syntaxHighlighting } from "@codemirror/language";
import { type Extension, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, type EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { highlightTree, tags } from "@lezer/highlight";
import { loadLanguage } from "./grammar";
import type { Grammar } from "./protocol";

/** Chromium lays a line out whole for each key, and hundreds of coloured pieces in one make that slow. */
const longestLine = 50_000;

export const style = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName, tags.macroName], color: "var(--keyword)" },
  { tag: [tags.string, tags.regexp, tags.monospace, tags.attributeValue], color: "var(--string)" },
  { tag: [tags.number, tags.bool, tags.null, tags.atom, tags.escape, tags.color], color: "var(--number)" },
  { tag: [tags.typeName, tags.className, tags.namespace, tags.attributeName], color: "var(--type)" },
  {
    tag: [
      tags.function(tags.variableName),
      tags.function(tags.propertyName),
      tags.definition(tags.propertyName),
      tags.standard(tags.variableName),
      tags.labelName,
    ],
    color: "var(--function)",
  },
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
  { tag: [tags.meta, tags.quote, tags.contentSeparator], color: "var(--muted)" },
  { tag: tags.heading, color: "var(--accent)", fontWeight: "700" },
  { tag: [tags.link, tags.url], color: "var(--accent)" },
  { tag: tags.strong, fontWeight: "700" },
  { tag: tags.emphasis, fontStyle: "italic" },
  { tag: tags.inserted, color: "var(--success)" },
  { tag: [tags.deleted, tags.invalid], color: "var(--error)" },
]);

function colourVisible(view: EditorView, { parser }: Language): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  for (const { from, to } of view.visibleRanges) {
    if (view.state.doc.lineAt(from).length > longestLine && view.state.doc.lineAt(from).to >= to) continue;
    highlightTree(parser.parse(view.state.sliceDoc(from, to)), style, (start, end, classes) =>
      marks.add(from + start, from + end, Decoration.mark({ class: classes })),
    );
  }
  return marks.finish();
}

function inSight(language: Language): Extension {
  return ViewPlugin.fromClass(
    class {
      marks: DecorationSet;
      #pending = 0;

      constructor(private readonly view: EditorView) {
        this.marks = colourVisible(view, language);
      }

      update({ changes, docChanged, viewportChanged }: ViewUpdate): void {
        if (!docChanged && !viewportChanged) return;
        this.marks = this.marks.map(changes);
        this.destroy();
        // Once the key is painted, and so before the next one comes.
        this.#pending = requestIdleCallback(() => {
          this.marks = colourVisible(this.view, language);
          this.view.update([]);
        });
      }

      destroy(): void {
        cancelIdleCallback(this.#pending);
      }
    },
    { decorations: ({ marks }) => marks },
  );
}

export default async function colours({ large, ...grammar }: Grammar & { large: boolean }): Promise<Extension> {
  const language = await loadLanguage(grammar);
  return language ? [syntaxHighlighting(style), large ? inSight(language) : language] : [];
}
