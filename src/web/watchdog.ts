// A page that is stuck swallows every key. When the one on screen stops answering, the shell takes the keyboard.

import { z } from "zod";
import type { Frame } from "../chromium/frame";
import type { Notice } from "../core/buffer";
import { hooks } from "../core/hooks";
import { keysByCommand } from "../core/lookup";
import { currentMessage, flash, reportError } from "../core/message";
import { redraw } from "../core/redraw";
import { endsWithin } from "../core/time";
import { listShells } from "../shell/display";
import { isWebBuffer, type WebBuffer } from "./buffer";
import { webHooks } from "./hooks";
import { onPageReport } from "./page-module";

const intervalMs = 400;
/** Asking costs three processes a wake-up, so it is done less often once nothing has happened for a while. */
const idle = { afterMs: 8000, intervalMs: 10_000 };
const patienceMs = 1000;
/** After this many times the patience, a notice takes the page's place. */
const roundsBeforeNotice = 6;
const asked = new WeakSet<Frame>();

const hangNotice: Notice = {
  title: "This page is not responding",
  detail: "Its scripts have kept it busy for several seconds. It comes back by itself if they finish.",
  actions: [
    { label: "Stop and reload", command: "reload-current-buffer" },
    { label: "Close", command: "delete-current-buffer" },
  ],
};

async function check(buffer: WebBuffer, frame: Frame): Promise<void> {
  asked.add(frame);
  const answer = frame.ping();
  let rounds = 0;
  let complaint: string | undefined;
  for (let wasExcused = frame.blocks > 0; !(await endsWithin(answer, patienceMs)) && !frame.closed; ) {
    frame.unresponsive = true;
    const isExcused = frame.blocks > 0 || frame.navigating;
    rounds = isExcused || wasExcused ? 0 : rounds + 1;
    wasExcused = isExcused;
    if (rounds === 1 && !frame.shell.window.prompt) {
      const [reload = "reload-current-buffer"] = keysByCommand(buffer).get("reload-current-buffer") ?? [];
      complaint = `This page is not responding. Keel's keys still work; ${reload} stops and reloads it.`;
      flash(complaint);
    }
    if (rounds === roundsBeforeNotice && !frame.inspected) buffer.notice ??= hangNotice;
    redraw();
  }
  asked.delete(frame);
  if (complaint && currentMessage()?.text === complaint) flash();
  if (buffer.notice === hangNotice) buffer.notice = undefined;
  if (!frame.unresponsive || frame.blocks > 0 || frame.closed) return;
  frame.unresponsive = false;
  redraw();
}

function watch(buffer: WebBuffer): void {
  if (buffer.frame && !asked.has(buffer.frame)) check(buffer, buffer.frame).catch(reportError);
}

/** Says that the page waits for `work`, such as a dialog's answer: the shell takes the keyboard, and reports no hang. */
export async function whileBlocked<T>(buffer: WebBuffer, work: Promise<T>): Promise<T> {
  const { frame } = buffer;
  // What is settled at once is no excuse, or a page that loops over dismissed dialogs would never count as hung.
  if (!frame || (await endsWithin(work, 0))) return work;
  frame.blocks++;
  frame.unresponsive = true;
  const { shell } = frame;
  shell.draw();
  if (shell.keyboard.owner === frame) shell.keyboard.expire();
  try {
    return await work;
  } finally {
    frame.blocks--;
    watch(buffer);
  }
}

let lastActive = 0;
let resting: Timer | undefined;

function patrol(): void {
  for (const { window } of listShells()) if (isWebBuffer(window.buffer)) watch(window.buffer);
  const rests = performance.now() - lastActive > idle.afterMs;
  const timer = setTimeout(patrol, rests ? idle.intervalMs : intervalMs).unref();
  resting = rests ? timer : undefined;
}

function watchClosely(): undefined {
  lastActive = performance.now();
  if (!resting) return;
  clearTimeout(resting);
  resting = undefined;
  setTimeout(patrol, intervalMs).unref();
}

for (const hook of [hooks.key, hooks.bufferShown, webHooks.navigated, webHooks.pressed])
  hook.on("watch for hangs closely", watchClosely);
onPageReport("typing", z.null(), watchClosely);

setTimeout(patrol, intervalMs).unref();
