import { Matcher } from "./match";
import { reportError } from "./message";
import type { Prompt } from "./prompt";

export interface Action<T> {
  readonly name: string;
  run(items: T[]): unknown;
}

export interface Column<T> {
  readonly name: string;
  text(item: T): string;
  /** Its share of the row's width, relative to the other columns' (1 by default). */
  readonly width?: number;
  /** `keys` shows each of several sequences, separated by commas, as a key cap. */
  readonly style?: "keys";
  /** Whether the input is matched against it (by default it is). */
  readonly searched?: boolean;
}

type Found<T> = readonly T[] | Promise<readonly T[]>;

/** A list of things that a prompt offers, with how to show them and what can be done with them. */
export interface Source<T> {
  readonly name: string;
  /** Items that are fetched once and filtered by the input. */
  readonly items?: readonly T[] | (() => Found<T>);
  /** Finds the items for an input itself, at once or in batches. The signal aborts when the input changes. */
  search?(input: string, signal: AbortSignal): Found<T> | AsyncIterable<readonly T[]>;
  /** By default one, with the item as a string. */
  readonly columns?: readonly Column<T>[];
  /** What identifies an item, for marks, when `search` makes new objects each time. */
  key?(item: T): unknown;
  /** The part of the input whose letters are marked in the rows; by default all of it. */
  highlight?(input: string): string;
  /** Whether items can be marked. */
  readonly multiple?: boolean;
  /** The input that Tab puts in for an item; by default its first column. */
  complete?(item: T): string;
  /** Runs on Return, before the prompt's caller gets the items. */
  accept?(items: T[]): unknown;
  /** What else can be done with the items. Choosing one ends the command that opened the prompt. */
  readonly actions?: readonly Action<T>[];
  /** Ways to show the highlighted item while the prompt stays open; the first is in use. */
  readonly previews?: readonly Action<T>[];
  /** Whether the preview follows the highlight. */
  readonly autoPreview?: boolean;
}

/** A source in an open prompt. */
export class SourceState<T = unknown> {
  items: readonly T[] = [];
  /** Whether `items` are for an earlier input. */
  stale = true;
  /** Whether more items may come. */
  searching = false;
  readonly marks = new Map<unknown, T>();
  readonly columns: readonly Column<T>[];
  hiddenColumns = new Set<string>();
  preview: Action<T> | undefined;
  autoPreview: boolean;
  #matcher: Matcher<T> | Promise<Matcher<T>> | undefined;

  constructor(
    readonly source: Source<T>,
    private readonly prompt: Prompt,
  ) {
    this.columns = source.columns ?? [{ name: source.name, text: String }];
    this.preview = source.previews?.[0];
    this.autoPreview = source.autoPreview ?? false;
  }

  label(item: T): string {
    return this.columns[0]?.text(item) ?? "";
  }

  isMarked(item: T): boolean {
    return this.marks.has(this.#key(item));
  }

  setMark(item: T, marked: boolean): void {
    if (marked && this.source.multiple) this.marks.set(this.#key(item), item);
    else this.marks.delete(this.#key(item));
  }

  /** Forgets the fetched items, so that the next update asks for them again. */
  invalidate(): void {
    this.#matcher = undefined;
  }

  /** Finds the items for an input. A source that answers at once is up to date when this returns. */
  async update(input: string, signal: AbortSignal): Promise<void> {
    const show = (items: readonly T[], searching: boolean): void => {
      if (signal.aborted) return;
      this.items = items;
      this.stale = false;
      this.searching = searching;
      this.prompt.suggestionsChanged();
    };
    this.stale = true;
    this.searching = true;
    let items: readonly T[] = [];
    try {
      const found = this.source.search ? this.source.search(input, signal) : this.#filter(input);
      if (Symbol.asyncIterator in found) {
        for await (const batch of found) {
          if (signal.aborted) return;
          items = items.concat(batch);
          if (items.length > 0) show(items, true);
        }
      } else {
        items = found instanceof Promise ? await found : found;
      }
    } catch (error) {
      if (!signal.aborted) reportError(error, this.source.name);
    }
    show(items, false);
  }

  #key(item: T): unknown {
    return this.source.key ? this.source.key(item) : item;
  }

  #filter(input: string): Found<T> {
    if (!this.#matcher) {
      const { items = [] } = this.source;
      const all = typeof items === "function" ? items() : items;
      const searched = this.columns.filter((column) => column.searched !== false);
      const keep = (list: readonly T[]): Matcher<T> => {
        this.#matcher = new Matcher(list, (item) => searched.map((column) => column.text(item)));
        return this.#matcher;
      };
      this.#matcher = all instanceof Promise ? all.then(keep) : keep(all);
    }
    const matcher = this.#matcher;
    return matcher instanceof Promise ? matcher.then((ready) => ready.filter(input)) : matcher.filter(input);
  }
}
