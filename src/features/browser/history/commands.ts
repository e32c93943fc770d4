import {
  arg,
  confirm,
  currentBuffer,
  currentWebBuffer,
  defineArg,
  defineCommand,
  definePage,
  deleteBuffer,
  echo,
  isWebBuffer,
  listWindows,
  openPage,
  openUrl,
  pageOf,
  prompt,
  promptForString,
  promptOne,
  type Source,
  showBuffer,
  UserError,
  z,
} from "keel/core";
import { defineUrlSource } from "../navigation/index";
import { goToNode } from "./follow";
import type { HistoryEntry } from "./pages";
import { placeOf } from "./place";
import type { Way } from "./travel";
import treeCss from "./tree.css" with { type: "text" };

const search = (): typeof import("./search") => require("./search");
const travel = (): typeof import("./travel") => require("./travel");
const deletion = (): typeof import("./delete") => require("./delete");
const views = (): typeof import("./views") => require("./views");

/** The visited pages that have all the words of `input` in their URL or title, by frequency and recency. */
export async function searchHistory(input: string, limit = 100): Promise<HistoryEntry[]> {
  return (await Array.fromAsync(search().findPages(input, limit))).flat();
}

/** The visited pages, for a prompt. */
export function historySource(limit = 100): Source<HistoryEntry> {
  return {
    name: "History",
    search: (input, signal) => search().findPages(input, limit, signal),
    key: ({ url }) => url,
    multiple: true,
    columns: [
      { name: "URL", text: ({ url }) => url },
      { name: "Title", text: ({ title }) => title },
    ],
    actions: [{ name: "Delete from history", run: (entries) => forget(entries.map(({ url }) => url)) }],
  };
}

defineUrlSource({ name: "history", order: 30, source: () => historySource(50) });

for (const [name, doc, direction] of [
  ["history-backwards", "Go back to the page that this one was reached from.", -1],
  ["history-forwards", "Go forward, along the branch that this buffer was last on.", 1],
] as const) {
  const args = { count: arg.count() };
  defineCommand({ name, doc, mode: "history-mode", args, run: ({ count }) => travel().step(count * direction) });
}

for (const [name, doc, way] of [
  ["history-backwards-query", "Pick a page behind this one, and go back to it.", "back"],
  ["history-forwards-query", "Pick a page along the branch that this buffer was last on, and go to it.", "forward"],
  ["history-forwards-maybe-query", "Go forward, and ask which way if the history branches here.", "branches"],
  ["history-forwards-all-query", "Pick a page ahead of this one, on any branch, and go to it.", "descendants"],
] satisfies [string, string, Way][]) {
  const args = { page: arg.string("URL or title").optional() };
  defineCommand({ name, doc, mode: "history-mode", args, run: ({ page }) => travel().pick(way, page) });
}

defineCommand({
  name: "history-all-query",
  doc: "Pick any page that any buffer has visited, and load it here.",
  args: {
    url: defineArg(z.string(), {
      type: "url",
      label: "Visited page",
      ask: async () => (await promptOne({ label: "Go to", history: false, sources: [historySource()] })).url,
    }),
  },
  run: async ({ url }) => void (await openUrl(url)),
});

defineCommand({
  name: "history-go-to-node",
  doc: "Send a buffer to a node of its history tree, and show it.",
  args: { node: arg.number("Node"), buffer: arg.buffer() },
  available: () => false,
  run: async ({ node: id, buffer }) => {
    const node = isWebBuffer(buffer) && placeOf(buffer).tree.node(id);
    if (!node) throw new UserError("That visit is no longer in the history");
    const viewer = currentBuffer();
    showBuffer(buffer);
    if (viewer !== buffer && pageOf(viewer.location)?.name === "history-tree") void deleteBuffer(viewer);
    await goToNode(buffer, node);
  },
});

definePage({
  name: "history-tree",
  title: "History tree",
  css: treeCss,
  modes: ["help-mode"],
  render: ({ req, env }) => views().TreePage(req.query("run") === runId ? Number(req.query("buffer")) : 0, env.buffer),
});

/** A buffer's id means another buffer at the next start, when this page may be restored. */
const runId = Date.now().toString(36);

defineCommand({
  name: "buffer-history-tree",
  doc: "Draw the history around this buffer's page as a tree, in which each visit can be gone to.",
  run: () => openPage("history-tree", { buffer: currentWebBuffer().id, run: runId }),
});

definePage({ name: "history", title: "History", modes: ["help-mode"], render: () => views().ListPage() });
defineCommand({ name: "list-history", doc: "Open a page of the latest visits.", run: () => openPage("history") });

async function forget(urls: readonly string[]): Promise<void> {
  await deletion().deleteUrls(urls);
  echo(`Deleted ${urls.length} ${urls.length === 1 ? "page" : "pages"} from the history`);
}

defineCommand({
  name: "delete-history-entry",
  doc: "Pick visited pages, and delete every visit to them.",
  args: {
    urls: defineArg(z.union([z.string(), z.array(z.string())]), {
      type: "urls",
      label: "Pages",
      ask: async () =>
        (await prompt({ label: "Delete from history", history: false, sources: [historySource(1000)] })).map(
          ({ url }) => url,
        ),
    }),
  },
  run: ({ urls }) => forget([urls].flat()),
});

defineCommand({
  name: "delete-site-history",
  doc: "Delete every visit to a host and its subdomains.",
  args: {
    site: defineArg(z.string(), {
      type: "string",
      label: "Site",
      ask: () => {
        const input = (listWindows().length > 0 && URL.parse(currentBuffer().location)?.hostname) || "";
        return promptForString("Delete the history of site", { input, selectInput: true, history: false });
      },
    }),
  },
  run: async ({ site }, { interactive }) => {
    const urls = deletion().urlsOfSite(site);
    if (urls.length === 0) throw new UserError(`The history has nothing of ${site}`);
    if (!interactive || (await confirm(`Delete all visits to ${site}?`))) await forget(urls);
  },
});

defineCommand({
  name: "clear-history",
  doc: "Delete the whole history.",
  args: { sure: arg.boolean("Delete the whole history") },
  run: ({ sure }) => (sure ? forget(deletion().urlsWith("")) : undefined),
});
