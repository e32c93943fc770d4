// The modes that load a page again.

import { existsSync, type FSWatcher, realpathSync, watch } from "node:fs";
import { basename, dirname } from "node:path";
import { defineSetting, ignore, isDirectory, type WebBuffer, webHooks, z } from "keel/core";
import { defineProcessMode } from "./process";

declare module "keel/core" {
  interface FeatureSettings {
    watchInterval: number;
  }
}

defineSetting({
  name: "watchInterval",
  doc: "The seconds between watch-mode's reloads.",
  schema: z.number().positive(),
  default: 300,
});

/** A server that is down now may be up next time. */
const reload = (buffer: WebBuffer): Promise<void> => buffer.reload().catch(ignore);

defineProcessMode<WebBuffer>({
  name: "watch-mode",
  doc: "Reload this page at intervals: every five minutes, unless watchInterval says otherwise.",
  kind: "web-buffer",
  every: (buffer) => buffer.setting("watchInterval"),
  action: reload,
});

/** An editor's save is several events. */
const settleMs = 40;

/** Watches the folder, as an editor that saves by renaming puts another file in the watched one's place. */
function watchFile(url: string, changed: () => void): FSWatcher | undefined {
  const path = url.startsWith("file:") && Bun.fileURLToPath(url);
  if (!path || !isDirectory(dirname(path))) return undefined;
  if (isDirectory(path)) return watch(path, changed).on("error", ignore);
  const real = existsSync(path) ? realpathSync(path) : path;
  return watch(dirname(real), (_, name) => name === basename(real) && changed()).on("error", ignore);
}

defineProcessMode<WebBuffer>({
  name: "preview-mode",
  doc: "Reload the page of a local file whenever that file changes.",
  kind: "web-buffer",
  trigger(buffer, fire) {
    let timer: Timer | undefined;
    const changed = (): void => {
      clearTimeout(timer);
      timer = setTimeout(fire, settleMs);
    };
    let watched = buffer.url;
    let watcher = watchFile(watched, changed);
    const stop = webHooks.navigated.on((moved) => {
      if (moved !== buffer || watched === buffer.url) return;
      watcher?.close();
      watched = buffer.url;
      watcher = watchFile(watched, changed);
    });
    return () => {
      stop();
      clearTimeout(timer);
      watcher?.close();
    };
  },
  action: reload,
});
