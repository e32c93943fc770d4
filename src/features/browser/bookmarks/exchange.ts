// Other browsers' bookmark files.

import { isUtf8 } from "node:buffer";
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { decodeHTML, decodeHTMLAttribute } from "entities";
import { decodeText, isDirectory, readFileBytes, readFileText, UserError } from "keel/core";
import type { Bookmark, NewBookmark } from "./store";

/** The declared character set counts only for bytes that are not Unicode: an editor may have saved the file again. */
function decodeHtml(bytes: Buffer, path: string): string {
  const declared = /<meta[^>]+charset=["']?([\w-]+)/i.exec(bytes.toString("latin1", 0, 4000))?.[1];
  if (!declared || /^utf/i.test(declared) || isUtf8(bytes)) return decodeText(bytes);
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

const oneWord = (name: string | undefined): string | undefined => name?.trim().replace(/\s+/g, "-") || undefined;

const attribute = /([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*))/g;
const textIn = (markup: string): string => decodeHTML(markup.replace(/<\/?[a-z][^<>]*>/gi, ""));

function linkOf(attributes: string, markup: string, folders: readonly string[]): NewBookmark | undefined {
  const values = new Map<string, string>();
  for (const [, name = "", double, single, bare] of attributes.matchAll(attribute))
    values.set(name.toLowerCase(), double ?? single ?? bare ?? "");
  if (!values.has("href")) return undefined;
  const value = (name: string): string => decodeHTMLAttribute(values.get(name) ?? "");
  return {
    url: value("href"),
    title: textIn(markup),
    tags: values.has("tags") ? [...folders, ...value("tags").split(",")] : folders,
    keyword: oneWord(value("shortcuturl")),
    added: dateOf(value("add_date")),
  };
}

/**
 * Reads the Netscape format that Chrome and Firefox export. The folders around a link become its tags.
 * Links are given one by one: an HTML parser takes ten times the file's size.
 */
export function* readHtmlBookmarks(path: string): Generator<NewBookmark> {
  const text = decodeHtml(readFileBytes(path), path);
  const tag =
    /<!--.*?(?:-->|$)|<(\/?(?:a|h3|dl|dt|dd))(?=[\s>])((?:[^<>=]+(?![^<>=])|=\s*"[^"]*"|=\s*'[^']*'|=(?!\s*["']))*)>/gis;
  let folders: readonly string[] = [];
  let [heading, found] = ["", false];
  for (let match = tag.exec(text), next = match; match; match = next) {
    next = tag.exec(text);
    const name = match[1]?.toLowerCase();
    const inside = text.slice(match.index + match[0].length, next?.index);
    if (name === "h3") heading = textIn(inside);
    if (name === "dl") [folders, heading] = [[...folders, heading], ""];
    if (name === "/dl") folders = folders.slice(0, -1);
    const link = name === "a" && linkOf(match[2] ?? "", inside, folders);
    if (!link) continue;
    found = true;
    yield link;
  }
  if (!found && !/NETSCAPE-Bookmark-file/i.test(text))
    throw new UserError(`${path} is not an HTML export of bookmarks`);
}

/** A bookmark's line is `URL TITLE`, and a quickmark's is `NAME URL`. */
function readQutebrowserFile(path: string): NewBookmark[] {
  const isUrl = (word: string): boolean => /^([a-z][\w+.-]*:\/\/|(about|data|javascript):)/i.test(word);
  return readFileText(path)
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
export function readQutebrowserBookmarks(path: string): NewBookmark[] {
  const inside = ["bookmarks/urls", "urls", "quickmarks"].map((name) => join(path, name));
  const files = isDirectory(path) ? inside.filter((file) => existsSync(file)) : [path];
  if (files.length === 0) throw new UserError(`${path} has neither bookmarks/urls nor quickmarks`);
  return files.flatMap(readQutebrowserFile);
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
