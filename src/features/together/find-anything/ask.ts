// The prompt: a few rows of every kind, or all of one.

import {
  type Buffer,
  currentBuffer,
  currentWindow,
  hooks,
  Matcher,
  type Prompt,
  prompt,
  type Source,
  type Undo,
} from "keel/core";
import { type EverythingSource, kinds } from "./kinds";
import { PreviewPanel } from "./panel";

/** More would push the other kinds out of sight. */
const rowsEach = 3;

type Search = NonNullable<Source<unknown>["search"]>;

function searchOf({ search, items = [] }: Source<unknown>, cells: (item: unknown) => string[]): Search {
  let matcher: Promise<Matcher<unknown>> | undefined;
  return (
    search ??
    (async (input) => {
      matcher ??= Promise.try(() => (typeof items === "function" ? items() : items)).then(
        (all) => new Matcher(all, cells),
      );
      return (await matcher).filter(input);
    })
  );
}

function offer(
  kind: EverythingSource,
  source: Source<unknown>,
  prefixes: readonly string[],
  isFirst: boolean,
): Source<unknown> {
  const columns = source.columns?.filter(({ searched }) => searched !== false);
  const cells = (item: unknown): string[] => columns?.map((column) => column.text(item)) ?? [String(item)];
  const search = searchOf(source, cells);
  const split = (input: string): [prefix: string | undefined, query: string] => {
    const prefix = prefixes.find((other) => input.startsWith(other));
    return [prefix, input.slice(prefix?.length).trimStart()];
  };

  async function* rows(query: string, isAlone: boolean, signal: AbortSignal): AsyncGenerator<readonly unknown[]> {
    const found = search(query, signal);
    let room = rowsEach;
    for await (const batch of Symbol.asyncIterator in found ? found : [found]) {
      if (isAlone) {
        yield batch;
        continue;
      }
      // Something in the first kind nearly always matches loosely, and would stand above the real match in a later one.
      const close = kind.hidesMatch ? batch : new Matcher(batch.slice(0, 200), cells).filter(query, { fuzzy: false });
      yield close.slice(0, room);
      room -= close.length;
      if (room <= 0) return;
    }
  }

  return {
    ...source,
    name: `${kind.prefix}  ${source.name}`,
    items: undefined,
    multiple: false,
    search(input, signal) {
      const [prefix, query] = split(input);
      const isAlone = prefix ? prefix === kind.prefix : !query && isFirst;
      return isAlone || (!prefix && query) ? rows(query, isAlone, signal) : [];
    },
    highlight: (input) => source.highlight?.(split(input)[1]) ?? split(input)[1],
    complete: (item) => kind.prefix + (source.complete?.(item) ?? cells(item)[0]),
    accept: ([item]) => kind.open(item),
  };
}

function sourcesFor(buffer: Buffer, panel: PreviewPanel): Source<unknown>[] {
  const present = kinds
    .list()
    .sort((a, b) => a.order - b.order)
    .flatMap((kind) => {
      const source = kind.source(buffer);
      return source ? [{ kind, source }] : [];
    });
  const prefixes = present.map(({ kind }) => kind.prefix);
  return present.map(({ kind, source }, index) => ({
    ...offer(kind, source, prefixes, index === 0),
    autoPreview: true,
    previews: [{ name: "Beside the buffer", run: ([item]) => panel.show(() => kind.preview(item)) }],
  }));
}

export async function findAnything(input = ""): Promise<void> {
  const panel = new PreviewPanel(currentWindow().pane);
  let undo: Undo | undefined;
  const onOpen = (open: Prompt): void => {
    // Before the chosen thing opens, so that it finds the panes as they were.
    undo = hooks.promptClosed.on((closed) => closed === open && panel.close());
  };
  try {
    // No history: it would keep words of pages that have been erased.
    await prompt({ label: "Find", input, history: false, sources: sourcesFor(currentBuffer(), panel), onOpen });
  } finally {
    undo?.();
  }
}
