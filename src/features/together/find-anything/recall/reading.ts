// Takes a page's text when it has loaded, and again when its scripts have had time to draw it.

import { ignore, isWebBuffer, listBuffers, reportError, type WebBuffer, z } from "keel/core";
import { keep } from "./store";

const mostCharacters = 50_000;
const settleMs = 2000;

/** The history entry of each buffer's page. Only a page that has one is kept, so that deleting it erases the text. */
const entries = new WeakMap<WebBuffer, string>();
const timers = new WeakMap<WebBuffer, Timer>();

const mayKeep = (buffer: WebBuffer, url: string): boolean =>
  entries.get(buffer) === url &&
  !buffer.nosave &&
  !buffer.failed &&
  buffer.setting("recall") &&
  !buffer.hasMode("no-recall-mode");

async function read(buffer: WebBuffer): Promise<void> {
  const { url, frame } = buffer;
  if (!mayKeep(buffer, url)) return;
  // What is typed into a form's fields is no part of `innerText`.
  const code = `[location.href, document.body?.innerText.slice(0, ${mostCharacters})]`;
  const said = await frame?.top?.evaluate(code).catch(ignore);
  const [from, text] = z.tuple([z.string(), z.string().max(mostCharacters)]).safeParse(said).data ?? [];
  if (from === url && text?.trim() && mayKeep(buffer, url)) keep(url, buffer.pageTitle, text);
}

function readLater(buffer: WebBuffer): void {
  clearTimeout(timers.get(buffer));
  timers.set(buffer, setTimeout(() => read(buffer).catch(reportError), settleMs).unref());
}

export function loaded(buffer: WebBuffer): Promise<void> {
  readLater(buffer);
  return read(buffer);
}

export async function visited(url: string, buffer: WebBuffer): Promise<void> {
  if (!/^https?:/.test(url)) return;
  entries.set(buffer, url);
  // The visit may be stored after the load has ended, and a page that only changes its address has no load.
  if (buffer.progress === undefined) await loaded(buffer);
}

export function forget(urls: readonly string[]): void {
  for (const buffer of listBuffers().filter(isWebBuffer))
    if (urls.includes(entries.get(buffer) ?? "")) entries.delete(buffer);
}
