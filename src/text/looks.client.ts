// Shows the looks of a buffer's text properties.

import { type ChangeSet, type Extension, type Range, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { Inset, Styled } from "./protocol";

interface LayerUpdate {
  readonly name: string;
  readonly styled: readonly Styled[];
  /** Edits in this view that Bun did not know of when it gave the positions. */
  readonly since: readonly ChangeSet[];
}

export const setLayer = StateEffect.define<LayerUpdate>();

const classes = (faces = ""): string => faces.replace(/\S+/g, "face-$&");

class Ellipsis extends WidgetType {
  toDOM(view: EditorView): HTMLElement {
    const element = Object.assign(document.createElement("span"), { className: "face-folded", textContent: "⋯" });
    // A fold opens when the cursor is in it.
    element.onclick = () => view.dispatch({ selection: { anchor: view.posAtDOM(element) + 1 } });
    return element;
  }
}

const fold = Decoration.replace({ widget: new Ellipsis() });

/** Its text is drawn by a style, so that it can be neither selected nor taken for typing. */
class InsetWidget extends WidgetType {
  constructor(readonly inset: Inset) {
    super();
  }

  override eq({ inset }: InsetWidget): boolean {
    return inset.text === this.inset.text && inset.face === this.inset.face;
  }

  override ignoreEvent(): boolean {
    return false;
  }

  toDOM(): HTMLElement {
    const span = Object.assign(document.createElement("span"), { className: `inset ${classes(this.inset.face)}` });
    span.dataset.text = this.inset.text;
    return span;
  }
}

function decorate({ styled, since }: LayerUpdate, doc: Text): DecorationSet {
  const ranges: Range<Decoration>[] = [];
  for (const { face, lineFace, tooltip, folded, before, after, ...sent } of styled) {
    const from = since.reduce((position, changes) => changes.mapPos(position, 1), sent.from);
    const to = since.reduce((position, changes) => changes.mapPos(position, -1), sent.to);
    if (from >= to) continue;
    if (folded) ranges.push(fold.range(from, to));
    const attributes = tooltip ? { title: tooltip } : undefined;
    if (face || tooltip) ranges.push(Decoration.mark({ class: classes(face), attributes }).range(from, to));
    if (before) ranges.push(Decoration.widget({ widget: new InsetWidget(before), side: -1 }).range(from));
    if (after) ranges.push(Decoration.widget({ widget: new InsetWidget(after), side: 1 }).range(to));
    if (!lineFace) continue;
    const line = Decoration.line({ class: classes(lineFace) });
    for (let at = from; at < to; at = doc.lineAt(at).to + 1) ranges.push(line.range(doc.lineAt(at).from));
  }
  return Decoration.set(ranges, true);
}

export const looks: Extension = StateField.define<ReadonlyMap<string, DecorationSet>>({
  create: () => new Map(),
  update(layers, { changes, effects, newDoc }) {
    const updates = effects.flatMap((effect) => (effect.is(setLayer) ? [effect.value] : []));
    if (changes.empty && updates.length === 0) return layers;
    const mapped = new Map([...layers].map(([name, set]) => [name, set.map(changes)]));
    for (const update of updates) mapped.set(update.name, decorate(update, newDoc));
    return mapped;
  },
  provide: (field) => EditorView.decorations.computeN([field], (state) => [...state.field(field).values()]),
});
