// A page that is stuck swallows every key. When the one on screen stops answering, the shell takes the keyboard.

import type { Frame } from "../chromium/frame";
import { keysByCommand } from "../core/lookup";
import { flash, reportError } from "../core/message";
import { redraw } from "../core/redraw";
import { endsWithin } from "../core/time";
import { listShells } from "../shell/display";
import { isWebBuffer, type WebBuffer } from "./buffer";

const intervalMs = 400;
const patienceMs = 1000;
const asked = new WeakSet<Frame>();

async function check(buffer: WebBuffer, frame: Frame): Promise<void> {
  asked.add(frame);
  const answer = frame.ping();
  if (!(await endsWithin(answer, patienceMs)) && !frame.closed) {
    frame.unresponsive = true;
    const [reload = "reload-current-buffer"] = keysByCommand(buffer).get("reload-current-buffer") ?? [];
    const complain = !frame.navigating && !frame.shell.window.prompt;
    if (complain) flash(`This page is not responding. Keel's keys still work; ${reload} stops and reloads it.`);
    redraw();
    await answer;
    frame.unresponsive = false;
    if (complain) flash();
    redraw();
    for (const key of buffer.unsentKeys.splice(0)) await buffer.handleKey(key);
  }
  asked.delete(frame);
}

setInterval(() => {
  for (const { window } of listShells()) {
    const { buffer } = window;
    if (isWebBuffer(buffer) && buffer.frame && !asked.has(buffer.frame)) check(buffer, buffer.frame).catch(reportError);
  }
}, intervalMs).unref();
