// Windows that pages open and close, and loads that fail before such a window is a buffer.

import { z } from "zod";
import { deleteBuffer } from "../core/buffers";
import { reportError } from "../core/message";
import { focusPane, panesOf, showBuffer } from "../core/window";
import { shellInbox } from "../shell/window";
import { bufferOfFrame, createWebBuffer, type WebBuffer } from "./buffer";
import { explainFailure } from "./failure";
import { webHooks } from "./hooks";
import { fromFrameUrl, isExternalUrl, schemeOf } from "./scheme";

let adopting = 0;
/** What waits for a popup's frame to be its buffer's. */
let early: { readonly id: string; act(buffer: WebBuffer): unknown }[] = [];

function withBuffer(id: string, act: (buffer: WebBuffer) => unknown): unknown {
  const buffer = bufferOfFrame(id);
  return buffer ? act(buffer) : adopting > 0 && early.push({ id, act });
}

webHooks.frameCreated.on("catch up with a popup", (frame, buffer) => {
  for (const { id, act } of early) if (id === frame.id) Promise.try(act, buffer).catch(reportError);
  early = early.filter(({ id }) => id !== frame.id);
});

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
  adopting++;
  await loading.finally(() => {
    if (--adopting === 0) early = [];
  });
});

shellInbox.on("aborted", z.object({ frame: z.string(), reason: z.string() }), ({ frame, reason }) => {
  if (reason !== "ERR_ABORTED") withBuffer(frame, (buffer) => explainFailure(buffer, { code: reason }));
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
