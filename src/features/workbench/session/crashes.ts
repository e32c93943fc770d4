// Keeps a restored page that brings down its process, Chromium or Keel from doing so at every start.

import { type Buffer, isExiting, isWebBuffer, listWindows, shellHooks, type WebBuffer, webHooks } from "keel/core";

const strikeLimit = 2;

/** Restored buffers that are still at their URL: the loads that they began and did not end, and Chromium's deaths. */
const suspects = new WeakMap<Buffer, { url: string; unfinished: number; deaths: number }>();
const crashed = new WeakSet<Buffer>();

function holdBack(buffer: WebBuffer): void {
  buffer.unload();
  crashed.add(buffer);
  buffer.notice = {
    title: "This page was not loaded",
    detail: `${buffer.url} crashed, or Keel stopped while it was loading.`,
    actions: [{ label: "Load it", command: "reload-current-buffer" }],
  };
}

export function watchRestored(buffer: WebBuffer, strikes = 0): void {
  if (strikes >= strikeLimit) holdBack(buffer);
  else suspects.set(buffer, { url: buffer.url, unfinished: strikes, deaths: 0 });
}

export function strikesOf(buffer: Buffer): number | undefined {
  if (crashed.has(buffer)) return strikeLimit;
  // A load that an orderly exit cuts short is not the page's fault.
  return isExiting() ? undefined : suspects.get(buffer)?.unfinished || undefined;
}

/** `changed` must save at once, as the process may be about to die. */
export function watchCrashes(changed: () => void): void {
  webHooks.beforeLoad.on("session: count unfinished loads", (url, buffer) => {
    const suspect = suspects.get(buffer);
    crashed.delete(buffer);
    if (suspect?.url !== url) suspects.delete(buffer);
    else suspect.unfinished++;
    if (suspect) changed();
    return url;
  });
  webHooks.loaded.on("session: the load has ended", (buffer) => {
    const suspect = suspects.get(buffer);
    if (!suspect?.unfinished) return;
    suspect.unfinished = 0;
    changed();
  });
  webHooks.crashed.on("session: do not load it at the next start", (buffer) => {
    crashed.add(buffer);
    changed();
  });
  let starts = 0;
  shellHooks.chromiumStarted.on("session: hold back what was on screen", () => {
    if (starts++ === 0) return;
    for (const { buffer } of listWindows().flatMap(({ workspace }) => workspace.panes)) {
      const suspect = suspects.get(buffer);
      if (isWebBuffer(buffer) && suspect?.url === buffer.url && ++suspect.deaths >= strikeLimit) holdBack(buffer);
    }
    changed();
  });
}
