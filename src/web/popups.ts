// Windows that pages open and close, and loads that fail before such a window is a buffer.

import { z } from "zod";
import { deleteBuffer } from "../core/delete-buffer";
import { focusPane, panesOf, showBuffer } from "../core/window";
import { shellInbox } from "../shell/window";
import { bufferOfFrame, createWebBuffer, type WebBuffer } from "./buffer";
import { explainFailure } from "./failure";
import { webHooks } from "./hooks";
import { fromFrameUrl, isExternalUrl, schemeOf } from "./scheme";

/** The popups that have no frame yet. */
const adopting = new Map<WebBuffer, PromiseWithResolvers<void>>();

/** The buffer of a frame's element. A popup's element may report before it has one. */
export async function bufferOfElement(id: string): Promise<WebBuffer | undefined> {
  if (!bufferOfFrame(id)) await Promise.all(adopting.values().map(({ promise }) => promise));
  return bufferOfFrame(id);
}

function endAdoption(buffer: WebBuffer): void {
  adopting.get(buffer)?.resolve();
  adopting.delete(buffer);
}

webHooks.frameCreated.on("catch up with a popup", (_frame, buffer) => endAdoption(buffer));

async function withBuffer(id: string, act: (buffer: WebBuffer) => unknown): Promise<unknown> {
  const buffer = await bufferOfElement(id);
  return buffer && act(buffer);
}

const popupSchema = z.object({ frame: z.string(), popup: z.number(), url: z.string(), background: z.boolean() });

shellInbox.on("popup", popupSchema, async ({ frame: id, popup, url, background }, shell) => {
  const opener = bufferOfFrame(id);
  const frame = opener?.frame;
  const scheme = opener && schemeOf(opener.url);
  const target = fromFrameUrl(url || "about:blank", scheme);
  // A page may open the web and its own scheme, but no other of Keel's.
  const isPage = schemeOf(target) ? schemeOf(target) === scheme : /^(https?|blob|about):/.test(target);
  const allowed = frame && isPage && (await webHooks.mayOpenPopup.run(target, opener)) !== false;
  if (opener && isExternalUrl(target)) void webHooks.externalUrl.run(target, opener, true);
  // A page of Keel's own schemes must not share its partition with what it opens.
  if (!allowed || scheme) await shell.core.discardPopup(popup);
  if (!allowed) return;
  const buffer = createWebBuffer({ url: target, opener });
  const cut = (await webHooks.popupOpened.run(buffer, opener)) === false;
  if (cut && !scheme) await shell.core.discardPopup(popup);
  const loading = scheme || cut ? buffer.load(target) : buffer.adopt(frame, popup);
  const pane = shell.window.workspace.panes.find((other) => other.buffer === opener && !other.panel);
  if (!background && (pane || scheme)) focusPane(showBuffer(buffer, pane));
  if (!scheme && !cut) adopting.set(buffer, Promise.withResolvers());
  await loading.finally(() => endAdoption(buffer));
});

shellInbox.on("aborted", z.object({ frame: z.string(), reason: z.string() }), async ({ frame, reason }) => {
  if (reason !== "ERR_ABORTED") await withBuffer(frame, (buffer) => explainFailure(buffer, { code: reason }));
});

shellInbox.on("closed", z.object({ frame: z.string() }), ({ frame }) =>
  withBuffer(frame, (buffer) => {
    const [pane] = panesOf(buffer);
    const { opener } = buffer;
    const isHidden = opener && !opener.deleted && panesOf(opener).length === 0;
    if (pane && isHidden) showBuffer(opener, pane);
    return deleteBuffer(buffer, { force: true });
  }),
);
