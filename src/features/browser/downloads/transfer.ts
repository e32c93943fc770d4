// Chromium writes each download under its id into a folder of the profile; Keel then gives it its place.

import { rm } from "node:fs/promises";
import { basename, join } from "node:path";
import {
  abbreviatePath,
  type Browser,
  deleteBuffer,
  echo,
  endsWithin,
  errorMessage,
  evaluate,
  Frame,
  ignore,
  isWebBuffer,
  listBuffers,
  type Protocol,
  pageOf,
  panesOf,
  redraw,
  setting,
  showBuffer,
  UserError,
  type WebBuffer,
  warn,
} from "keel/core";
import { downloadFolder, moveWithoutOverwriting, safeName } from "./files";
import { type Download, downloadHooks, downloads } from "./state";

interface Transfer {
  readonly download: Download;
  readonly browser: Browser;
  readonly file: string;
  /** Resolves when `beforeDownload` has had its say. */
  readonly vetted: Promise<unknown>;
  readonly ended: PromiseWithResolvers<Download>;
}

const transfers = new Map<string, Transfer>();
/** The frames that `downloadUrl` made, by target. */
const helpers = new Map<string, { buffer: WebBuffer; begun(ended: Promise<Download>): void }>();

function bufferOf(frameId: string): WebBuffer | undefined {
  const holds = ({ frame }: WebBuffer): boolean | undefined =>
    frame?.targetId === frameId || frame?.documents.values().some((document) => document.frameId === frameId);
  // A popup that leads straight to a download does not have its frame yet.
  const isOpening = ({ frame, live, opener }: WebBuffer): boolean => !frame && live && !!opener;
  const pages = listBuffers().filter(isWebBuffer);
  return helpers.get(frameId)?.buffer ?? pages.find(holds) ?? pages.findLast(isOpening);
}

/** A buffer that was opened only to reach a download has nothing to show, and would download again when restored. */
async function closeIfEmpty(buffer: WebBuffer, frameId: string): Promise<void> {
  await buffer.loaded();
  const { opener, frame } = buffer;
  if (!opener || frame?.targetId !== frameId) return;
  const isEmpty = `location.href.startsWith("about:blank") && !document.body?.hasChildNodes()`;
  if ((await evaluate(frame.cdp, isEmpty).catch(ignore)) !== true || frame.navigating) return;
  const [pane] = panesOf(buffer);
  if (pane && !opener.deleted && panesOf(opener).length === 0) showBuffer(opener, pane);
  await deleteBuffer(buffer, { force: true });
}

export function begin(event: Protocol.Browser.DownloadWillBeginEvent, browser: Browser, partialFolder: string): void {
  const { guid: id, url, frameId, suggestedFilename } = event;
  const buffer = bufferOf(frameId);
  const folder = downloadFolder(buffer ? buffer.setting("downloadFolder") : setting("downloadFolder"));
  const path = join(folder, safeName(suggestedFilename));
  const download: Download = { id, url, buffer, path, state: "running", received: 0, total: 0 };
  const ended = Promise.withResolvers<Download>();
  downloads.unshift(download);
  echo(`Downloading ${basename(path)}`);
  const vetted = downloadHooks.beforeDownload
    .run(download)
    .then((verdict) => (verdict === false ? cancel(download) : undefined));
  transfers.set(id, { download, browser, file: join(partialFolder, id), vetted, ended });
  void browser.process.exited.then(() => finish(id, false));

  const helper = helpers.get(frameId);
  if (helper) helper.begun(ended.promise);
  else if (buffer) closeIfEmpty(buffer, frameId).catch(ignore);
  for (const other of listBuffers())
    if (isWebBuffer(other) && other.frame && pageOf(other.url)?.name === "downloads") other.reload().catch(ignore);
}

export function advance({ guid, state, receivedBytes, totalBytes }: Protocol.Browser.DownloadProgressEvent): void {
  const download = transfers.get(guid)?.download;
  if (!download) return;
  if (state !== "canceled") Object.assign(download, { received: receivedBytes, total: totalBytes });
  if (state !== "inProgress") void finish(guid, state === "completed");
  redraw();
}

async function finish(id: string, complete: boolean): Promise<void> {
  const transfer = transfers.get(id);
  if (!transfer) return;
  transfers.delete(id);
  const { download, file, vetted, ended } = transfer;
  await vetted;
  try {
    if (download.state === "cancelled") await rm(file, { force: true });
    else if (!complete) throw new Error("the transfer broke off");
    else download.path = await moveWithoutOverwriting(file, download.path);
    if (download.state === "running") download.state = "done";
    echo(download.state === "done" ? `Saved ${abbreviatePath(download.path)}` : `Cancelled ${basename(download.path)}`);
  } catch (error) {
    download.state = "failed";
    download.problem = errorMessage(error) + (complete ? `; the file is at ${file} until Keel next starts` : "");
    warn(`Cannot download ${basename(download.path)}: ${download.problem}`);
  }
  await downloadHooks.afterDownload.run(download);
  ended.resolve(download);
  redraw();
}

export async function cancel(download: Download): Promise<void> {
  if (download.state !== "running") return;
  download.state = "cancelled";
  await transfers.get(download.id)?.browser.cdp.send("Browser.cancelDownload", { guid: download.id }).catch(ignore);
}

function asAttachment({ responseHeaders = [] }: Protocol.Fetch.RequestPausedEvent): Protocol.Fetch.HeaderEntry[] {
  const name = "content-disposition";
  const given = responseHeaders.find((header) => header.name.toLowerCase() === name);
  const value = `attachment${/;.*/.exec(given?.value ?? "")?.[0] ?? ""}`;
  return [...responseHeaders.filter((header) => header !== given), { name, value }];
}

/** Loads the URL in a hidden frame that shares the buffer's cookies, and tells Chromium that the answer is a file. */
export async function downloadUrl(url: string, buffer: WebBuffer): Promise<Download> {
  if (!/^https?:/i.test(url)) throw new UserError(`Only http and https URLs can be downloaded, not ${url}`);
  const { shell } = await buffer.ready();
  const frame = await Frame.create(shell, buffer.partitionFor(url));
  const { cdp, targetId } = frame;
  const begun = Promise.withResolvers<{ ended: Promise<Download> }>();
  helpers.set(targetId, { buffer, begun: (ended) => begun.resolve({ ended }) });
  let status = 0;
  const pass = (event: Protocol.Fetch.RequestPausedEvent): Promise<unknown> => {
    const { requestId, responseStatusCode: responseCode } = event;
    status = responseCode ?? 0;
    if (status >= 400) return cdp.send("Fetch.failRequest", { requestId, errorReason: "Aborted" });
    if (!responseCode || responseCode >= 300) return cdp.send("Fetch.continueRequest", { requestId });
    return cdp.send("Fetch.continueResponse", { requestId, responseCode, responseHeaders: asAttachment(event) });
  };
  cdp.on("Fetch.requestPaused", (event) => void pass(event).catch(ignore));
  try {
    await cdp.send("Fetch.enable", { patterns: [{ requestStage: "Response" }] });
    const { isDownload, errorText = "it is not a file" } = await cdp.send("Page.navigate", { url });
    if (!isDownload)
      throw new UserError(
        `Cannot download ${url}: ${status >= 400 ? `HTTP ${status}` : errorText.replace("net::", "")}`,
      );
    if (!(await endsWithin(begun.promise, 30_000))) throw new UserError(`Chromium did not start to download ${url}`);
  } finally {
    helpers.delete(targetId);
    frame.close();
  }
  return (await begun.promise).ended;
}
