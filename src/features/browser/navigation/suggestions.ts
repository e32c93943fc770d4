// What set-url offers.

import {
  type Buffer,
  Cancelled,
  type Column,
  currentBuffer,
  errorMessage,
  isWebBuffer,
  listWindows,
  Matcher,
  Registry,
  recentBuffers,
  reportError,
  type Source,
  setting,
  showBuffer,
  type Undo,
  type WebBuffer,
} from "keel/core";
import { type Guess, guessUrls, type SearchEngine, searchWith } from "./guess";

export interface Suggestion {
  readonly url: string;
  readonly path?: string;
}

export interface UrlSource<Item extends Suggestion = Suggestion> {
  readonly name: string;
  /** Lower comes first. Buffers have 10, bookmarks 20, the history 30 and search engines 40; the default is 25. */
  readonly order?: number;
  /** Makes the source for a prompt that opens over `buffer`. Return loads an item's `url`. */
  source(buffer: Buffer): Source<Item>;
  /** More shortcuts, besides those of the `searchEngines` setting. It is asked at each key, so it must be quick. */
  engines?(): readonly SearchEngine[];
}

const urlSources = new Registry<UrlSource>("URL source");
const reported = new Map<string, string>();

/** Adds suggestions to set-url, or replaces those of the same name. */
export function defineUrlSource<Item extends Suggestion>(source: UrlSource<Item>): Undo {
  return urlSources.add(source as unknown as UrlSource);
}

/** Asks every source. One that fails is reported, once, and must not keep the user from going anywhere. */
function fromEach<T>(ask: (source: UrlSource) => readonly T[]): T[] {
  const ordered = urlSources.list().sort((a, b) => (a.order ?? 25) - (b.order ?? 25));
  return ordered.flatMap((source) => {
    try {
      return ask(source);
    } catch (error) {
      if (reported.get(source.name) !== errorMessage(error)) reportError(error, source.name);
      reported.set(source.name, errorMessage(error));
      return [];
    }
  });
}

export function urlSourcesFor(buffer: Buffer): Source<Suggestion>[] {
  return fromEach((source) => [source.source(buffer)]);
}

/** The search engines, bookmarks' keywords among them. The last one is the default. */
export function listSearchEngines(buffer?: Buffer): SearchEngine[] {
  const scope = buffer ?? (listWindows().length > 0 ? currentBuffer() : undefined);
  const configured = scope?.setting("searchEngines") ?? setting("searchEngines");
  return [...fromEach((source) => source.engines?.() ?? []), ...configured];
}

const guessColumns: Column<Guess>[] = [
  { name: "URL", text: ({ url, path }) => path ?? url, searched: false },
  { name: "", text: ({ meaning }) => meaning, searched: false },
];

export function typedSource(buffer: Buffer): Source<Guess> {
  const search = (input: string): Guess[] => guessUrls(input, listSearchEngines(buffer));
  return { name: "New URL or search", search, columns: guessColumns };
}

/** More would push the history out of sight. */
const shownBuffers = 3;

defineUrlSource<WebBuffer>({
  name: "buffers",
  order: 10,
  source: (current) => {
    const isOffered = (buffer: WebBuffer): boolean =>
      buffer !== current && buffer.nosave === current.nosave && buffer.url !== buffer.setting("newBufferUrl");
    const open = new Matcher(recentBuffers().filter(isWebBuffer).filter(isOffered), ({ url, title }) => [url, title]);
    return {
      name: "Switch to buffer",
      search: (input) => (input.trim() ? open.filter(input, { fuzzy: false }).slice(0, shownBuffers) : []),
      columns: [
        { name: "URL", text: ({ url }) => url },
        { name: "Title", text: ({ pageTitle }) => pageTitle },
      ],
      accept: ([buffer]) => {
        if (buffer) showBuffer(buffer);
        throw new Cancelled();
      },
    };
  },
});

defineUrlSource<Guess & { shortcut: string }>({
  name: "search engines",
  order: 40,
  source: (buffer) => {
    const engines = listSearchEngines(buffer).filter(({ url }) => url.includes("%s"));
    return {
      name: "Search engines",
      search: (input) => {
        const terms = input.trim();
        const others = engines.slice(0, terms ? -1 : undefined).reverse();
        const isChosen = engines.some(({ shortcut }) => terms.startsWith(`${shortcut} `));
        return isChosen ? [] : others.map((engine) => ({ ...searchWith(engine, terms), shortcut: engine.shortcut }));
      },
      complete: ({ shortcut }) => `${shortcut} `,
      columns: [
        { name: "URL", text: ({ url }) => url, searched: false },
        { name: "", text: ({ meaning, shortcut }) => `${meaning} (${shortcut})`, searched: false },
      ],
    };
  },
});
