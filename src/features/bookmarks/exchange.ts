// Other browsers' bookmark files.

import { existsSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { decodeHTML, decodeHTMLAttribute } from "entities";
import { decodeText, errorMessage, isDirectory, UserError } from "keel";
import { type Bookmark, canonicalUrl, type NewBookmark } from "./store";

export interface Imported {
  readonly bookmarks: NewBookmark[];
  /** How many entries lead nowhere that Keel can go, such as Firefox's saved queries. */
  readonly skipped: number;
}

function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new UserError(`Cannot read ${path}: ${errorMessage(error)}`);
  }
}

/** The declared character set counts only for bytes that are not Unicode: an editor may have saved the file again. */
function decodeHtml(bytes: Buffer, path: string): string {
  const declared = /<meta[^>]+charset=["']?([\w-]+)/i.exec(bytes.toString("latin1", 0, 4000))?.[1];
  if (!declared || /^utf/i.test(declared) || Buffer.from(bytes.toString()).equals(bytes)) return decodeText(bytes);
  const iconv = require("iconv-lite") as typeof import("iconv-lite");
  const encoding = declared.replace(/^(iso-8859-1|us-ascii)$/i, "windows-1252");
  if (!iconv.encodingExists(encoding)) throw new UserError(`${path} is in ${declared}; save it as UTF-8`);
  return iconv.decode(bytes, encoding);
}

/** Exports count in seconds, and a few in milli- or microseconds. */
function dateOf(stamp: string | undefined): string | undefined {
  let seconds = Number(stamp);
  if (!(seconds > 0 && Number.isFinite(seconds))) return undefined;
  while (seconds > 1e11) seconds /= 1000;
  return new Date(seconds * 1000).toISOString().replace(/\.\d+/, "");
}

function usable(found: readonly NewBookmark[]): Imported {
  const bookmarks = found.filter(({ url }) => !url.startsWith("place:") && canonicalUrl(url));
  return { bookmarks, skipped: found.length - bookmarks.length };
}

const oneWord = (name: string | undefined): string | undefined => name?.trim().replace(/\s+/g, "-") || undefined;

/** Reads the Netscape format that Chrome and Firefox export. The folders around a link become its tags. */
export function readHtmlBookmarks(path: string): Imported {
  const text = decodeHtml(readBytes(path), path);
  const found: (NewBookmark & { title: string })[] = [];
  const folders: string[] = [];
  let heading = "";
  new HTMLRewriter()
    .on("h3", {
      element: () => {
        heading = "";
      },
      text: (chunk) => {
        heading += chunk.text;
      },
    })
    .on("dl", {
      element: (list) => {
        folders.push(decodeHTML(heading));
        heading = "";
        list.onEndTag(() => void folders.pop());
      },
    })
    .on("a[href]", {
      element: (link) => {
        const value = (name: string): string => decodeHTMLAttribute(link.getAttribute(name) ?? "");
        const tags = [...folders, ...value("tags").split(",")];
        const [keyword, added] = [oneWord(value("shortcuturl")), dateOf(value("add_date"))];
        found.push({ url: value("href"), title: "", tags, keyword, added });
      },
      text: (chunk) => {
        const last = found.at(-1);
        if (last) last.title += chunk.text;
      },
    })
    .transform(text);
  if (found.length === 0 && !/NETSCAPE-Bookmark-file/i.test(text)) {
    throw new UserError(`${path} is not an HTML export of bookmarks`);
  }
  return usable(found.map((bookmark) => ({ ...bookmark, title: decodeHTML(bookmark.title) })));
}

/** A bookmark's line is `URL TITLE`, and a quickmark's is `NAME URL`. */
function readQutebrowserFile(path: string): NewBookmark[] {
  const isUrl = (word: string): boolean => /^([a-z][\w+.-]*:\/\/|(about|data|javascript):)/i.test(word);
  return decodeText(readBytes(path))
    .split("\n")
    .flatMap((line, index) => {
      const words = line.trim().split(/\s+/);
      const [first = "", last = ""] = [words[0], words.at(-1)];
      if (!first || first.startsWith("#")) return [];
      if (isUrl(first)) return [{ url: first, title: words.slice(1).join(" ") }];
      const name = words.slice(0, -1).join(" ");
      if (name && (isUrl(last) || basename(path) === "quickmarks"))
        return [{ url: last, title: name, keyword: oneWord(name) }];
      throw new UserError(`${path}:${index + 1}: expected "URL title" or "name URL", not "${line.slice(0, 60)}"`);
    });
}

/** Reads one of qutebrowser's two files, or both from its config folder. */
export function readQutebrowserBookmarks(path: string): Imported {
  const inside = ["bookmarks/urls", "urls", "quickmarks"].map((name) => join(path, name));
  const files = isDirectory(path) ? inside.filter((file) => existsSync(file)) : [path];
  if (files.length === 0) throw new UserError(`${path} has neither bookmarks/urls nor quickmarks`);
  return usable(files.flatMap(readQutebrowserFile));
}

/** The Netscape format. Chrome knows no tags, so each bookmark is also in the folder of its first. */
export function bookmarksAsHtml(bookmarks: readonly Bookmark[]): string {
  const text = (value: string): string => Bun.escapeHTML(value).replaceAll("&#x27;", "&#39;");
  const link = ({ url, title, tags, keyword, added }: Bookmark): string => {
    const date = Math.floor(Date.parse(added ?? "") / 1000);
    const attributes = Object.entries({ HREF: url, ADD_DATE: date, SHORTCUTURL: keyword, TAGS: tags.join(",") })
      .filter(([, value]) => value)
      .map(([name, value]) => `${name}="${text(String(value))}"`);
    return `<DT><A ${attributes.join(" ")}>${text(title)}</A>`;
  };
  const list = (lines: string[]): string[] => ["<DL><p>", ...lines.map((line) => `    ${line}`), "</DL><p>"];
  const folders = [...Map.groupBy(bookmarks, ({ tags }) => tags[0])].flatMap(([tag, own]) =>
    tag ? [`<DT><H3>${text(tag)}</H3>`, ...list(own.map(link))] : own.map(link),
  );
  return `<!DOCTYPE NETSCAPE-Bookmark-file-1>
<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=UTF-8">
<TITLE>Bookmarks</TITLE>
<H1>Bookmarks</H1>
${list(folders).join("\n")}
`;
}
