// Connects web buffers to the window: showing them, and what their pages and frames report.

import { z } from "zod";
import { pageInbox } from "../chromium/frame";
import { deleteBuffer, listBuffers } from "../core/buffers";
import { hooks } from "../core/hooks";
import { reportError } from "../core/message";
import { redraw } from "../core/redraw";
import { focusPane, panesOf, showBuffer } from "../core/window";
import { followClick, followFocus, ifFocused, receiveKey } from "../shell/input";
import { focusSchema, keySchema } from "../shell/keyboard";
import { presenters, shellHooks, shellInbox } from "../shell/window";
import { bufferOfFrame, createWebBuffer, isWebBuffer } from "./buffer";
import { explainFailure } from "./failure";
import { webHooks } from "./hooks";
import { onPageMessage } from "./page-module";
import { fromFrameUrl, isExternalUrl, schemeOf } from "./scheme";
import "./frame-requests";

hooks.needBuffer.on("start page", () => createWebBuffer());

presenters.set("web-buffer", (buffer, _pane, shell) => {
  if (!isWebBuffer(buffer)) return undefined;
  // A frame cannot move to another window.
  if (buffer.frame && buffer.frame.shell !== shell) buffer.unload();
  if (!buffer.live) buffer.load(buffer.url).catch(reportError);
  const { frame } = buffer;
  return frame && { id: frame.id, owner: frame.takesKeys && frame };
});

webHooks.frameCreated.on("focus it once it listens", (frame) => void frame.documentAdded.on(redraw));

shellHooks.closed.on("forget its frames", (shell) => {
  for (const buffer of listBuffers()) if (isWebBuffer(buffer) && buffer.frame?.shell === shell) buffer.unload();
});

// A frame whose buffer was just closed still has keys to give.
pageInbox.on("key", keySchema, ({ seq, key }, document) => {
  const { frame } = document;
  frame.focused = document;
  document.surface.holds(seq);
  receiveKey(frame.shell, frame, key);
});

onPageMessage("focus", focusSchema, ({ seq }, _buffer, document) => {
  const { frame } = document;
  frame.focused = document;
  document.surface.holds(seq);
  const { keyboard } = frame.shell;
  if (keyboard.moving) return;
  ifFocused(frame.shell, () => followFocus(frame.shell));
  if (keyboard.owner === frame) return;
  // Unless a click explains it by then, the page took the focus by script, and must give it back.
  setTimeout(() => {
    if (keyboard.owner !== frame) keyboard.target = undefined;
    redraw();
  }, 50);
});

// The shell sees no event when a click moves the focus from one frame to another, but it knows where the pointer is.
onPageMessage("pressed", z.null(), async (_, buffer, { frame }) => {
  const { id, shell } = frame;
  webHooks.pressed.emit(buffer);
  if (shell.keyboard.owner !== frame && (await shell.core.isHovered(id))) followClick(id, shell);
});

onPageMessage("field", z.object({ editing: z.boolean(), byUser: z.boolean() }), ({ editing, byUser }, buffer) => {
  const was = buffer.editing;
  buffer.editing = editing;
  if (editing) webHooks.fieldFocused.emit(buffer, byUser);
  else if (was) webHooks.fieldLeft.emit(buffer);
  redraw();
});

onPageMessage("title", z.string().max(1000), (title, buffer, document) => {
  if (!document.isTop) return;
  buffer.pageTitle = title;
  webHooks.titleChanged.emit(buffer);
  redraw();
});

onPageMessage("rootless", z.boolean(), (rootless, _buffer, document) => {
  document.rootless = rootless;
  redraw();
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
  await loading;
});

/** The errors of popups that failed before their buffers had their frames. */
const earlyErrors = new Map<string, string>();

webHooks.frameCreated.on("explain an early failure", ({ id }, buffer) => {
  if (earlyErrors.has(id)) explainFailure(buffer, { code: earlyErrors.get(id) });
  earlyErrors.delete(id);
});

shellInbox.on("aborted", z.object({ frame: z.string(), reason: z.string() }), async ({ frame, reason }, shell) => {
  const buffer = bufferOfFrame(frame);
  if (buffer && reason !== "ERR_ABORTED") explainFailure(buffer, { code: reason });
  if (buffer) return;
  if (reason !== "ERR_ABORTED") earlyErrors.set(frame, reason);
  await shell.browser.findTargets();
});

shellInbox.on("fullscreen", z.boolean(), (on, shell) => {
  shell.bare = on;
  redraw();
});

shellInbox.on("closed", z.object({ frame: z.string() }), async ({ frame }) => {
  const buffer = bufferOfFrame(frame);
  if (!buffer) return;
  const [pane] = panesOf(buffer);
  const { opener } = buffer;
  const isHidden = opener && !opener.deleted && panesOf(opener).length === 0;
  if (pane && isHidden) showBuffer(opener, pane);
  await deleteBuffer(buffer, { force: true });
});
