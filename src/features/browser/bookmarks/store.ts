import { type Fields, recordFile, UserError } from "keel/core";
import { guessUrls } from "../navigation/index";
import { cleanTags } from "./tags";

export interface Bookmark {
  /** With a keyword, `%s` stands for the search terms. */
  readonly url: string;
  readonly title: string;
  readonly tags: readonly string[];
  /** Typed into set-url, it leads here. */
  readonly keyword?: string;
  /** When it was added, as the file has it. Keel writes ISO 8601. */
  readonly added?: string;
}

export type NewBookmark = Partial<Bookmark> & Pick<Bookmark, "url">;

/** The one spelling of an address, which a person may have written without its scheme. */
export function canonicalUrl(text: string): string | undefined {
  const url = text.trim();
  // The parser refuses `%s` in a host name, and would change a bookmarklet's code.
  if (/^javascript:|^https?:\/\/[^/]*%s/i.test(url)) return url;
  return /^https?:/i.test(url) ? URL.parse(url)?.href : (guessUrls(url, [])[0]?.url ?? URL.parse(url)?.href);
}

function checkedUrl(text: string): string {
  const url = canonicalUrl(text);
  if (!url) throw new UserError(`Not a URL: ${text}`);
  return url;
}

function checkedKeyword(keyword: string | undefined): string | undefined {
  if (keyword && /\s/.test(keyword)) throw new UserError(`A keyword is one word, not "${keyword}"`);
  return keyword;
}

export const bookmarkFile = recordFile<Bookmark>(
  "bookmarks.rec",
  "Bookmarks, with an empty line between two. Each has a url, and may have a title, tags (with commas) and a keyword.",
  ({ url, title = "", tags = "", keyword, added }) => {
    if (!url) throw new UserError('this bookmark has no "url"');
    return { url: checkedUrl(url), title, tags: cleanTags(tags.split(",")), keyword: checkedKeyword(keyword), added };
  },
);

/** All bookmarks of the profile. */
export function listBookmarks(): readonly Bookmark[] {
  return bookmarkFile.list();
}

export function findBookmark(url: string): Bookmark | undefined {
  const wanted = canonicalUrl(url);
  return listBookmarks().find((bookmark) => bookmark.url === wanted);
}

const fieldsOf = ({ title, tags = [], keyword, added }: NewBookmark): Fields => ({
  title: title?.replace(/\s+/g, " "),
  tags: cleanTags(tags).join(", "),
  keyword: checkedKeyword(keyword),
  added,
});

/** Adds bookmarks, and returns how many are new. One that is there already gains the tags, and what else it lacks. */
export function addBookmarks(given: Iterable<NewBookmark>): number {
  const old = new Map(listBookmarks().map((bookmark) => [bookmark.url, bookmark]));
  const merged = new Map<string, NewBookmark>();
  const now = new Date().toISOString().replace(/\.\d+/, "");
  for (const { title, tags = [], keyword, added = now, url: typed } of given) {
    const url = checkedUrl(typed);
    const had = merged.get(url) ?? old.get(url);
    merged.set(url, {
      url,
      title: had?.title || title,
      tags: had?.tags ? cleanTags([...had.tags, ...tags]) : tags,
      keyword: had?.keyword ?? keyword,
      added: had ? had.added : added,
    });
  }
  let count = 0;
  function* fresh(): Generator<Fields> {
    for (const [url, bookmark] of merged) {
      merged.delete(url);
      if (old.has(url)) continue;
      count++;
      yield { url, ...fieldsOf(bookmark) };
    }
  }
  bookmarkFile.change((bookmark) => {
    const update = old.get(bookmark.url) === bookmark ? merged.get(bookmark.url) : undefined;
    return update && fieldsOf(update);
  }, fresh());
  return count;
}

export function changeBookmark(url: string, changes: Partial<Bookmark>): void {
  const found = findBookmark(url);
  if (!found) throw new UserError(`${url} is not a bookmark`);
  bookmarkFile.change((bookmark) => (bookmark.url === found.url ? fieldsOf({ ...bookmark, ...changes }) : undefined));
}

export function deleteBookmarks(urls: readonly string[]): void {
  const doomed = new Set(urls);
  bookmarkFile.change(({ url }) => (doomed.has(url) ? null : undefined));
}
