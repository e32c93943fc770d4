// Bookmarks in prompts.

import { type Column, Matcher, type Source } from "keel/core";
import { defineUrlSource, type SearchEngine, searchWith } from "../navigation/index";
import { type Bookmark, deleteBookmarks, listBookmarks } from "./store";

/** More would push the history out of sight. */
const suggested = 4;

const columns: Column<Bookmark>[] = [
  { name: "URL", text: ({ url }) => url, width: 3 },
  { name: "Title", text: ({ title }) => title, width: 2 },
  { name: "Tags", text: ({ tags, keyword }) => [...tags, ...(keyword ? [`(${keyword})`] : [])].join(", ") },
];

export const isScript = (url: string): boolean => /^javascript:/i.test(url);

const engineOf = ({ url, title, keyword = "" }: Bookmark): SearchEngine => ({
  name: title || keyword,
  shortcut: keyword,
  url,
});

/** Where opening a bookmark leads: for a search, to its site. */
export function targetOf(bookmark: Bookmark): string {
  return bookmark.keyword && !isScript(bookmark.url) ? searchWith(engineOf(bookmark), "").url : bookmark.url;
}

let known: { all: readonly Bookmark[]; matcher: Matcher<Bookmark>; engines: SearchEngine[] } | undefined;

function index(): NonNullable<typeof known> {
  const all = listBookmarks();
  if (known?.all === all) return known;
  const matcher = new Matcher(all.toReversed(), (bookmark) => columns.map(({ text }) => text(bookmark)));
  known = { all, matcher, engines: all.filter(({ url, keyword }) => keyword && !isScript(url)).map(engineOf) };
  return known;
}

/** The bookmarks that match in their URL, title, tags or keyword, the best first. */
export function searchBookmarks(input: string): readonly Bookmark[] {
  return index().matcher.filter(input);
}

/** The bookmarks, for a prompt. */
export function bookmarkSource(): Source<Bookmark> {
  const { matcher } = index();
  return {
    name: "Bookmarks",
    search: (input) => matcher.filter(input),
    columns,
    multiple: true,
    actions: [{ name: "Delete the bookmark", run: (chosen) => deleteBookmarks(chosen.map(({ url }) => url)) }],
  };
}

defineUrlSource<Bookmark>({
  name: "bookmarks",
  order: 20,
  engines: () => index().engines,
  source: () => {
    const { matcher } = index();
    const search = (input: string): Bookmark[] =>
      matcher
        .filter(input, { fuzzy: false })
        .values()
        .filter(({ url, keyword }) => !isScript(url) && !(keyword && url.includes("%s")))
        .take(suggested)
        .toArray();
    return { ...bookmarkSource(), search };
  },
});
