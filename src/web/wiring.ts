// Connects web buffers to the window: showing them, and what their pages and frames report.

import { z } from "zod";
import { listBuffers } from "../core/buffers";
import { hooks } from "../core/hooks";
import { reportError } from "../core/message";
import { redraw } from "../core/redraw";
import { presenters, shellHooks, shellInbox } from "../shell/window";
import { createWebBuffer, isWebBuffer } from "./buffer";
import { webHooks } from "./hooks";
import { onPageReport } from "./page-module";
import "./frame-requests";
import "./keys";
import "./popups";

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
  for (const buffer of listBuffers()) if (isWebBuffer(buffer) && buffer.shell === shell) buffer.unload();
});

const fieldSchema = z.object({ editing: z.boolean(), byUser: z.boolean(), entered: z.boolean() });

onPageReport("field", fieldSchema, ({ editing, byUser, entered }, buffer, document) => {
  document.entered = entered;
  const was = buffer.editing;
  buffer.editing = editing;
  if (editing) webHooks.fieldFocused.emit(buffer, byUser);
  else if (was) webHooks.fieldLeft.emit(buffer);
  redraw();
});

onPageReport("title", z.string().max(1000), (title, buffer, document) => {
  if (!document.isTop) return;
  buffer.pageTitle = title;
  webHooks.titleChanged.emit(buffer);
  redraw();
});

onPageReport("rootless", z.boolean(), (rootless, _buffer, document) => {
  document.rootless = rootless;
  redraw();
});

shellInbox.on("fullscreen", z.boolean(), (on, shell) => {
  shell.bare = on;
  redraw();
});
