import { existsSync } from "node:fs";
import {
  abbreviatePath,
  arg,
  currentWebBuffer,
  defineArg,
  defineCommand,
  definePage,
  echo,
  type Invocation,
  isWebBuffer,
  openPage,
  prompt,
  promptForString,
  run,
  schemeOf,
  UserError,
  writeFileSafely,
  z,
} from "keel/core";
import { pickLinks } from "../hints/index";
import { openUrls } from "../navigation/index";
import { bookmarkSource, isScript, targetOf } from "./source";
import {
  addBookmarks,
  type Bookmark,
  bookmarkFile,
  canonicalUrl,
  changeBookmark,
  deleteBookmarks,
  findBookmark,
  listBookmarks,
  type NewBookmark,
} from "./store";
import { promptForTags, tagsArg } from "./tags";

const counted = (count: number): string => `${count} bookmark${count === 1 ? "" : "s"}`;

/** Saves pages. A person is asked for the tags, and for one page edits those that it has. */
async function save(pages: NewBookmark[], given: string[] | undefined, { interactive }: Invocation): Promise<void> {
  const [first] = pages;
  const old = first && pages.length === 1 ? findBookmark(first.url) : undefined;
  const isAsked = !given && interactive;
  const known = listBookmarks().flatMap(({ tags }) => tags);
  const tags = isAsked ? await promptForTags(known, old?.tags) : given;
  addBookmarks(pages.map((page) => ({ ...page, tags })));
  if (old && isAsked) changeBookmark(old.url, { tags });
  echo(pages.length === 1 ? `Bookmarked ${first?.title || first?.url}` : `Saved ${counted(pages.length)}`);
}

defineCommand({
  name: "bookmark-current-url",
  doc: "Bookmark this page, or change its tags.",
  args: { tags: tagsArg() },
  available: isWebBuffer,
  run: ({ tags }, invocation) => {
    const { url, pageTitle: title } = currentWebBuffer();
    return save([{ url, title }], tags, invocation);
  },
});

defineCommand({
  name: "bookmark-buffer-url",
  doc: "Pick buffers, and bookmark their pages.",
  args: { buffers: arg.buffers("Bookmark"), tags: tagsArg() },
  run: ({ buffers, tags }, invocation) => {
    const pages = buffers.map((buffer) => {
      if (!isWebBuffer(buffer)) throw new UserError(`${buffer.title} is not a page`);
      return { url: buffer.url, title: buffer.pageTitle };
    });
    return save(pages, tags, invocation);
  },
});

defineCommand({
  name: "bookmark-url",
  doc: "Bookmark an address that you type.",
  args: {
    url: arg.string("Bookmark URL").refine(canonicalUrl, "Not a URL"),
    tags: tagsArg(),
    title: arg.string("Title").optional(),
    keyword: arg.string("Keyword").optional(),
  },
  run: ({ tags, ...page }, invocation) => save([page], tags, invocation),
});

defineCommand({
  name: "bookmark-hint",
  doc: "Label the links, and bookmark those that you pick.",
  args: { text: arg.string("Link text").optional(), tags: tagsArg() },
  available: isWebBuffer,
  run: async ({ text, tags }, invocation) => {
    const links = await pickLinks("Bookmark link", text);
    const pages = links.map(({ url, text: title }) => ({ url, title }));
    await save(pages, tags, invocation);
  },
});

/** A caller may give URLs, titles or keywords. */
function bookmarksArg(label: string): z.ZodType<Bookmark[]> {
  const find = (which: string): Bookmark | undefined =>
    findBookmark(which) ?? listBookmarks().find(({ title, keyword }) => title === which || keyword === which);
  const one = z.string().transform((which, context) => {
    const found = find(which);
    if (!found) context.addIssue({ code: "custom", message: `No bookmark is ${which}` });
    return found ?? z.NEVER;
  });
  const ask = async (): Promise<string[]> => {
    if (listBookmarks().length === 0) throw new UserError("There are no bookmarks");
    return (await prompt({ label, history: false, sources: [bookmarkSource()] })).map(({ url }) => url);
  };
  const schema = z.preprocess((given) => (given === undefined ? given : [given].flat()), z.array(one));
  return defineArg(schema, { type: "bookmarks", label, ask });
}

async function runBookmarklet(url: string): Promise<void> {
  const buffer = currentWebBuffer();
  // Keel's own pages can run commands, and a bookmarklet may have come from any page.
  if (schemeOf(buffer.url)) throw new UserError("A bookmarklet runs only on a web page");
  const { unescape: decode } = require("node:querystring") as typeof import("node:querystring");
  await buffer.evaluate(`${decode(url.slice("javascript:".length))}\n;undefined`);
}

defineCommand({
  name: "set-url-from-bookmark",
  doc: "Pick bookmarks; load the first here, and the others in new buffers.",
  args: { bookmarks: bookmarksArg("Open bookmark") },
  run: async ({ bookmarks }) => {
    const urls = bookmarks.map(targetOf);
    for (const url of urls.filter(isScript)) await runBookmarklet(url);
    await openUrls(urls.filter((url) => !isScript(url)));
  },
});

defineCommand({
  name: "delete-bookmark",
  doc: "Pick bookmarks and delete them.",
  args: { bookmarks: bookmarksArg("Delete bookmark") },
  run: ({ bookmarks }) => {
    deleteBookmarks(bookmarks.map(({ url }) => url));
    echo(`Deleted ${counted(bookmarks.length)}`);
  },
});

defineCommand({
  name: "set-bookmark-keyword",
  doc: "Give a bookmark a word that leads to it in set-url. If its URL has %s, the word searches there.",
  args: { bookmarks: bookmarksArg("Bookmark"), keyword: arg.string("Keyword").optional() },
  run: async ({ bookmarks, keyword: given }) => {
    for (const { url, keyword: input } of bookmarks) {
      const keyword = given ?? (await promptForString(`Keyword for ${url}`, { input, history: false }));
      changeBookmark(url, { keyword: keyword.trim() });
    }
  },
});

definePage({
  name: "bookmarks",
  title: "Bookmarks",
  modes: ["help-mode"],
  render: async () => (await import("./list")).BookmarksPage(),
});

defineCommand({
  name: "list-bookmarks",
  doc: "Open a page of the bookmarks, by tag.",
  run: () => openPage("bookmarks"),
});

defineCommand({
  name: "edit-bookmarks",
  doc: "Open the file of bookmarks. What you save there applies at once.",
  run: () => {
    if (!existsSync(bookmarkFile.path)) addBookmarks([]);
    return run("find-file", bookmarkFile.path);
  },
});

const exchange = (): typeof import("./exchange") => require("./exchange");

function take(entries: Iterable<NewBookmark>): number {
  let [usable, skipped] = [0, 0];
  // Some entries lead nowhere that Keel can go, such as Firefox's saved queries.
  const isUsable = ({ url }: NewBookmark): boolean => {
    const leadsSomewhere = !url.startsWith("place:") && !!canonicalUrl(url);
    if (leadsSomewhere) usable++;
    else skipped++;
    return leadsSomewhere;
  };
  const added = addBookmarks(Iterator.from(entries).filter(isUsable));
  const known = usable > added ? `; ${usable - added} were there already` : "";
  echo(`Imported ${counted(added)}${known}${skipped > 0 ? `; ${skipped} had no address that can be opened` : ""}`);
  return added;
}

defineCommand({
  name: "import-bookmarks-from-html",
  doc: "Add the bookmarks that Chrome or Firefox exported. Their folders become tags.",
  args: { file: arg.existingFile("Import bookmarks from") },
  run: ({ file }) => take(exchange().readHtmlBookmarks(file)),
});

defineCommand({
  name: "import-bookmarks-from-qutebrowser",
  doc: "Add qutebrowser's bookmarks and quickmarks, from its config folder or one file. Quickmarks become keywords.",
  args: { path: arg.file("qutebrowser's config folder, or a file of it") },
  run: ({ path }) => take(exchange().readQutebrowserBookmarks(path)),
});

defineCommand({
  name: "export-bookmarks-to-html",
  doc: "Write the bookmarks to an HTML file that other browsers import.",
  args: { file: arg.newFile("Export bookmarks to") },
  run: ({ file }) => {
    const bookmarks = listBookmarks();
    writeFileSafely(file, exchange().bookmarksAsHtml(bookmarks));
    echo(`Wrote ${counted(bookmarks.length)} to ${abbreviatePath(file)}`);
  },
});
