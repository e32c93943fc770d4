import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import {
  abbreviatePath,
  arg,
  background,
  confirm,
  currentBuffer,
  currentWebBuffer,
  defineCommand,
  defineKeys,
  definePage,
  defineSetting,
  defineStatusSection,
  expandPath,
  hooks,
  onClick,
  openPage,
  profilePath,
  prompt,
  promptOne,
  run,
  shellHooks,
  UserError,
  z,
} from "keel/core";
import { defineContextMenuEntry } from "../../workbench/context-menu/index";
import { type Download, runningDownloads } from "./state";

export { downloadFolder, moveWithoutOverwriting, safeName } from "./files";
export { type Download, downloadHooks } from "./state";

declare module "keel/core" {
  interface FeatureSettings {
    downloadFolder: string;
  }
}

defineSetting({
  name: "downloadFolder",
  doc: "Where downloads are saved. If it is empty, the desktop's download folder.",
  schema: z.string(),
  default: "",
});

// Not `import`, as Chromium's events must be taken in their order.
const transfer = (): typeof import("./transfer") => require("./transfer");

function folder(): string {
  const { downloadFolder } = require("./files") as typeof import("./files");
  return downloadFolder(currentBuffer().setting("downloadFolder"));
}

/** Chromium notes every download in these, a nosave buffer's too. Keel has no other use for them. */
const chromiumRecords = ["History", "History-journal", "History-wal", "shared_proto_db"];
const remove = (path: string): void => rmSync(path, { recursive: true, force: true });

shellHooks.chromiumStarted.on("downloads", (browser) => {
  const { cdp } = browser;
  const { dataFolder } = browser.process;
  // A Chromium that is confined, or that stands in for the profile's own, has a folder elsewhere.
  const isUsual = dataFolder === profilePath("chromium");
  const downloadPath = isUsual ? profilePath("partial-downloads") : join(dirname(dataFolder), "partial-downloads");
  const wasUsed = existsSync(downloadPath);
  remove(downloadPath);
  void browser.process.exited.then(() => {
    if (wasUsed || existsSync(downloadPath))
      for (const record of chromiumRecords) remove(join(dataFolder, "Default", record));
  });
  cdp.on("Browser.downloadWillBegin", (event) => transfer().begin(event, browser, downloadPath));
  cdp.on("Browser.downloadProgress", (event) => transfer().advance(event));
  return cdp.send("Browser.setDownloadBehavior", { behavior: "allowAndName", downloadPath, eventsEnabled: true });
});

hooks.mayQuit.on("running downloads", () => {
  const names = runningDownloads().map(({ path }) => basename(path));
  return names.length === 0 || confirm(`Quit, and cancel the download of ${names.join(", ")}?`).catch(() => false);
});

defineStatusSection({
  name: "downloads",
  order: 71,
  render: () => {
    const running = runningDownloads();
    if (running.length === 0) return null;
    const sum = (field: "received" | "total"): number => running.reduce((all, download) => all + download[field], 0);
    const share = running.every(({ total }) => total > 0)
      ? `${Math.floor((100 * sum("received")) / sum("total"))}%`
      : "…";
    return (
      <button type="button" {...onClick(["list-downloads"])}>
        ↓ {running.length > 1 && `${running.length} · `}
        {share}
      </button>
    );
  },
});

definePage({
  name: "downloads",
  title: "Downloads",
  modes: ["help-mode"],
  css: "td { vertical-align: middle } td div { font-size: 12px } .progress { width: 36% } progress { width: 90px; accent-color: var(--accent) }",
  render: async ({ env }) => (await import("./list")).renderDownloads(env.buffer.nosave),
});

defineCommand({
  name: "list-downloads",
  doc: "Open a page of this run's downloads, with their progress.",
  run: () => openPage("downloads"),
});

defineKeys("base-mode", { default: { "C-Y": "list-downloads" } });
defineKeys("document-mode", { emacs: { "C-d": "list-downloads" } });

defineCommand({
  name: "download-url",
  doc: "Save this page's URL, or the one given, as a file. Returns its path.",
  args: { url: arg.string("URL").optional() },
  run: async ({ url }) => {
    const buffer = currentWebBuffer();
    const { state, path, problem } = await background(transfer().downloadUrl(url ?? buffer.url, buffer));
    if (problem) throw new UserError(`Cannot download ${basename(path)}: ${problem}`);
    return state === "done" ? path : undefined;
  },
});

defineContextMenuEntry({ label: "Save link", contexts: ["link"], run: ({ link = "" }) => run("download-url", link) });
defineContextMenuEntry({
  label: "Save image or media",
  contexts: ["image", "video", "audio"],
  run: ({ source = "" }) => run("download-url", source),
});

defineCommand({
  name: "cancel-download",
  doc: "Pick running downloads and stop them.",
  args: { which: arg.string("Download's id, URL or file name").optional() },
  run: async ({ which }) => {
    const items = runningDownloads().filter(({ id, url, path }) => !which || [id, url, basename(path)].includes(which));
    if (items.length === 0) throw new UserError("No such download is running");
    const columns = [
      { name: "File", text: ({ path }: Download) => basename(path) },
      { name: "URL", text: ({ url }: Download) => url, width: 2 },
    ];
    const sources = [{ name: "Downloads", items, columns, multiple: true }];
    await Promise.all(
      (which ? items : await prompt({ label: "Cancel", history: false, sources })).map(transfer().cancel),
    );
  },
});

function pickDownloaded(): Promise<string> {
  const from = folder();
  const changed = (name: string): number => statSync(join(from, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const entries = existsSync(from) ? readdirSync(from).map((name) => ({ name, time: changed(name) })) : [];
  if (entries.length === 0) throw new UserError(`${abbreviatePath(from)} is empty`);
  const items = entries.sort((a, b) => b.time - a.time).map(({ name }) => name);
  return promptOne({ label: "Open download", history: false, sources: [{ name: abbreviatePath(from), items }] });
}

defineCommand({
  name: "download-open-file",
  doc: "Pick a file of the download folder, the newest first, and open it.",
  args: { file: arg.string("File").optional() },
  run: async ({ file }) => {
    const path = expandPath(file ?? `./${await pickDownloaded()}`, folder());
    if (!existsSync(path)) throw new UserError(`${abbreviatePath(path)} is no longer there`);
    await run("open-file", path);
  },
});
