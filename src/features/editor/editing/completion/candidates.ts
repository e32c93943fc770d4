import { Matcher, type Point, type TextBuffer } from "keel/core";
import type { Completion, Completions } from "./sources";

export const matchedText = ({ filter, label }: Completion): string => filter ?? label;

/** Whether an item's name has been typed in full, and it stands for more than that, as a snippet does. */
export const expands = (item: Completion, typed: string): boolean =>
  matchedText(item) === typed && (item.insert ?? typed) !== typed;

/** Completions that are narrowed as the user types. Each is matched against the text from its own start on. */
export class Candidates {
  readonly start: Point;
  readonly #groups: Map<number | undefined, { start: Point; matcher: Matcher<Completion> }>;
  readonly #order: Map<Completion, number>;

  constructor(
    private readonly buffer: TextBuffer,
    { from, items }: Completions,
  ) {
    this.start = buffer.makePoint(from);
    this.#order = new Map(items.map((item, index) => [item, index]));
    this.#groups = new Map(
      [...Map.groupBy(items, (item) => item.from)].map(([own, group]) => [
        own,
        { start: buffer.makePoint(own ?? from), matcher: new Matcher(group, (item) => [matchedText(item)]) },
      ]),
    );
  }

  /** Nothing, once the point has left the word. Selected text is about to be replaced, and does not count. */
  #typedSince({ position }: Point): string | undefined {
    const { state } = this.buffer;
    const { from } = state.selection.main;
    const inside = position <= from && position >= state.doc.lineAt(from).from;
    return inside ? state.sliceDoc(position, from) : undefined;
  }

  typedFor({ from }: Completion): string {
    return this.#typedSince(this.#groups.get(from)?.start ?? this.start) ?? "";
  }

  /** Those that start with the typed text come first, in their given order. */
  matching(): Completion[] {
    const ranked = [...this.#groups.values()].flatMap(({ start, matcher }) => {
      const typed = this.#typedSince(start);
      if (typed === undefined || /\s/.test(typed)) return [];
      return matcher.filter(typed).map((item) => {
        const text = matchedText(item);
        // In code, case tells a function from a constant or a type.
        const tier = [expands(item, typed), text === typed, text.startsWith(typed), true].indexOf(true);
        return { item, tier, order: tier < 3 ? (this.#order.get(item) ?? 0) : 0 };
      });
    });
    return ranked.sort((a, b) => a.tier - b.tier || a.order - b.order).map(({ item }) => item);
  }
}
