import { type ChangeDesc, type Range, RangeSet, RangeValue } from "@codemirror/state";
import { redraw } from "../core/redraw";
import type { TextBuffer } from "./buffer";
import type { Look, Styled } from "./protocol";

/** What can be attached to a stretch of text. A feature adds its own with `declare module "keel/core"`. */
export interface TextProperties extends Look {
  /** Edits that delete any of it, or insert inside it, are refused. */
  readonly readOnly?: boolean;
  /** Runs when the text is clicked, or when Return is pressed on it. */
  readonly button?: (buffer: TextBuffer) => unknown;
}

export interface Span {
  readonly from: number;
  readonly to: number;
  readonly properties: TextProperties;
}

class Attached extends RangeValue {
  // Text typed at either edge stays outside.
  override startSide = 1;
  override endSide = -1;

  constructor(readonly properties: TextProperties) {
    super();
  }
}

class Layer {
  /** Counts changes other than following an edit, which views do for themselves. */
  version = 0;
  #set = RangeSet.empty as RangeSet<Attached>;
  #added: Range<Attached>[] = [];

  get set(): RangeSet<Attached> {
    if (this.#added.length > 0) this.#set = this.#set.update({ add: this.#added.splice(0), sort: true });
    return this.#set;
  }

  set set(set: RangeSet<Attached>) {
    this.#added = [];
    this.#set = set;
  }

  add(range: Range<Attached>): void {
    this.#added.push(range);
  }
}

/** A buffer's text properties. They follow edits. Each owner keeps its own in a named layer, and clears only that. */
export class Properties {
  /** Whether any read-only span was ever put. */
  guarded = false;
  #folds = false;
  readonly #layers = new Map<string, Layer>();

  put(from: number, to: number, properties: TextProperties, layer = "default"): void {
    if (from >= to) return;
    this.guarded ||= properties.readOnly === true;
    this.#folds ||= properties.folded === true;
    this.#touch(layer).add(new Attached(properties).range(from, to));
  }

  /** Empties a layer, or takes from it the spans that overlap a stretch. */
  clear(layer = "default", from = 0, to = Number.POSITIVE_INFINITY): void {
    const cleared = this.#touch(layer);
    cleared.set = cleared.set.update({ filter: (start, end) => end <= from || start >= to });
  }

  /** The spans that overlap a stretch, in the order of their starts within each layer. */
  spans(from = 0, to = 2 ** 30, layer?: string): Span[] {
    const found: Span[] = [];
    for (const [name, { set }] of this.#layers) {
      if (layer !== undefined && name !== layer) continue;
      for (const at = set.iter(from); at.value && at.from < to; at.next()) {
        if (at.to > from) found.push({ from: at.from, to: at.to, properties: at.value.properties });
      }
    }
    return found;
  }

  /** A property of the character after a position, from the innermost span that has it. */
  at<Name extends keyof TextProperties>(position: number, name: Name): TextProperties[Name] | undefined {
    const having = this.spans(position, position + 1).filter(({ properties }) => properties[name] !== undefined);
    return having.sort((a, b) => a.to - a.from - (b.to - b.from))[0]?.properties[name];
  }

  /** The outermost folded span that hides a position. Its start is in sight, and its end is not. */
  foldOver(position: number): Span | undefined {
    const folds = this.#folds ? this.spans(position - 1, position).filter(({ properties }) => properties.folded) : [];
    return folds.sort((a, b) => a.from - b.from || b.to - a.to)[0];
  }

  protects(changes: ChangeDesc): boolean {
    let touched = false;
    if (!this.guarded) return false;
    changes.iterChangedRanges((from, to) => {
      touched ||= this.spans(from, to).some(({ properties }) => properties.readOnly);
    }, true);
    return touched;
  }

  follow(changes: ChangeDesc): void {
    for (const layer of this.#layers.values()) layer.set = layer.set.map(changes);
  }

  /** The looks of the layers that changed since `known`, which this brings up to date. */
  changedLooks(known: Map<string, number>): Record<string, Styled[]> | undefined {
    const changed = [...this.#layers].filter(([name, { version }]) => known.get(name) !== version);
    if (changed.length === 0) return undefined;
    return Object.fromEntries(
      changed.map(([name, { version }]) => {
        known.set(name, version);
        const looks = this.spans(0, undefined, name).flatMap(({ from, to, properties }) => {
          const { face, lineFace, tooltip, folded, before, after } = properties;
          const look = { face, lineFace, tooltip, folded, before, after };
          return Object.values(look).some(Boolean) ? [{ from, to, ...look }] : [];
        });
        return [name, looks];
      }),
    );
  }

  #touch(name: string): Layer {
    const layer = this.#layers.get(name) ?? new Layer();
    this.#layers.set(name, layer);
    layer.version++;
    redraw();
    return layer;
  }
}
