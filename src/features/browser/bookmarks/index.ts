import { choose, configure, currentBuffer, currentPrompt, defineMode, defineSetting, ignore, z } from "keel/core";
import { historyHooks } from "../history/index";
import "./commands";
import { bookmarkSource, searchBookmarks } from "./source";
import { addBookmarks, type Bookmark, findBookmark, listBookmarks } from "./store";
import { promptForTags, tagsArg } from "./tags";

export { addBookmarks, type Bookmark, bookmarkSource, listBookmarks, promptForTags, searchBookmarks, tagsArg };

declare module "keel/core" {
  interface FeatureSettings {
    frequentVisits: number;
  }
}

defineSetting({
  name: "frequentVisits",
  doc: "After how many visits bookmark-frequent-visits-mode offers to bookmark a page.",
  schema: z.number().int().min(0),
  default: 20,
});

defineMode({
  name: "bookmark-mode",
  doc: "The keys that add, open and delete bookmarks.",
  kind: "web-buffer",
  label: false,
  keys: {
    default: { "C-m g": "bookmark-hint" },
    "cua emacs": {
      "C-m s": "bookmark-current-url",
      "C-m l | C-m u": "bookmark-url",
      "C-m o": "set-url-from-bookmark",
      "C-m k": "delete-bookmark",
    },
    cua: {
      "C-d": "bookmark-current-url",
      "C-m C-s": "bookmark-buffer-url",
      "C-b": "list-bookmarks",
    },
    emacs: {
      "C-x r M": "bookmark-current-url",
      "C-x r m": "bookmark-buffer-url",
      "C-x r l": "bookmark-url",
      "C-x r j": "set-url-from-bookmark",
      "C-x r k": "delete-bookmark",
    },
    "vi-normal": {
      "m M": "bookmark-current-url",
      "m m": "bookmark-buffer-url",
      "m u": "bookmark-url",
      "m f": "bookmark-hint",
      "m o": "set-url-from-bookmark",
      "m d": "delete-bookmark",
      "m l": "list-bookmarks",
    },
  },
});

configure("web-buffer", { defaultModes: (modes) => [...modes, "bookmark-mode"] });

defineMode({
  name: "bookmark-frequent-visits-mode",
  doc: "Offer to bookmark a page that you have visited often.",
  kind: "web-buffer",
  label: false,
});

const offered = new Set<string>();

historyHooks.visited.on("bookmark-frequent-visits-mode", async ({ url, visits }, buffer) => {
  if (!buffer.hasMode("bookmark-frequent-visits-mode") || visits <= buffer.setting("frequentVisits")) return;
  if (offered.has(url) || findBookmark(url)) return;
  await buffer.loaded().catch(ignore);
  // The question must not take keys that are meant for something else.
  if (buffer !== currentBuffer() || buffer.url !== url || buffer.editing || currentPrompt()) return;
  offered.add(url);
  const { pageTitle: title } = buffer;
  const answer = await choose(`Bookmark ${title || url}, after ${visits} visits?`, ["no", "yes"]).catch(ignore);
  if (answer === "yes") addBookmarks([{ url, title }]);
});
