// Keeps the text of pages that were read, so that find-anything can search it.

import { arg, defineCommand, defineMode, defineSetting, echo, runWith, setting, webHooks, z } from "keel/core";
import { historyHooks } from "../../../browser/history/index";
import { defineEverythingSource } from "../kinds";
import type { Recalled } from "./store";

declare module "keel/core" {
  interface FeatureSettings {
    recall: boolean;
    recallPages: number;
  }
}

defineSetting({
  name: "recall",
  doc: "Whether the text of visited pages is kept in the profile, for find-anything to search.",
  schema: z.boolean(),
  default: false,
});

defineSetting({
  name: "recallPages",
  doc: "How many pages' text recall keeps. The one that was read longest ago goes first.",
  schema: z.number().int().positive(),
  default: 5000,
});

defineMode({
  name: "no-recall-mode",
  doc: "Keep no text of this buffer's pages, even while recall is on.",
  kind: "web-buffer",
});

const store = (): typeof import("./store") => require("./store");
const reading = (): typeof import("./reading") => require("./reading");

historyHooks.visited.on("recall", ({ url }, buffer) => buffer.setting("recall") && reading().visited(url, buffer));
webHooks.loaded.on("recall", (buffer) => buffer.setting("recall") && reading().loaded(buffer));

// Even while recall is off: it may have been on.
historyHooks.deleted.on("recall", (urls) => {
  reading().forget(urls);
  store().erase(urls);
});

/** The text that recall kept of a page, if it is on and did. */
export function recalledText(url: string): string | undefined {
  return setting("recall") ? store().textOf(url) : undefined;
}

defineEverythingSource<Recalled>({
  name: "recall",
  order: 80,
  prefix: "?",
  hidesMatch: true,
  source: () =>
    setting("recall")
      ? {
          name: "Page text",
          search: (input) => store().search(input),
          key: ({ url }) => url,
          columns: [
            { name: "Title", text: ({ title, url }) => title || url },
            { name: "Passage", text: ({ passage }) => passage, width: 2 },
          ],
          complete: ({ title }) => title,
        }
      : undefined,
  open: ({ url }) => runWith({ interactive: true }, "set-url-new-buffer", url),
  preview: (found) => ({
    name: found.title,
    prose: true,
    content: [
      { text: `${found.title}\n`, properties: { face: "accent" } },
      { text: `${found.url}\n\n`, properties: { face: "muted" } },
      ...store()
        .passageOf(found)
        .map((text, index) => (index % 2 === 1 ? { text, properties: { face: "match" } } : text)),
    ],
  }),
});

defineCommand({
  name: "clear-recall",
  doc: "Erase the text that recall has kept of pages. The history stays.",
  args: { confirmed: arg.boolean("Erase the text of all pages") },
  run: ({ confirmed }) => {
    if (!confirmed) return;
    store().eraseAll();
    echo("The text of all pages is erased");
  },
});
