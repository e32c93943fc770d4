// Keeps one Chromium window open for each `Window`, and opens them again when Chromium dies.

import { z } from "zod";
import { detached } from "../core/activity";
import { UserError } from "../core/errors";
import { atExit, exit, isExiting, quit } from "../core/exit";
import { hooks } from "../core/hooks";
import { outsideCommands } from "../core/invocation";
import { reportError, warn } from "../core/message";
import { drawWith } from "../core/redraw";
import { endsWithin, ignore } from "../core/time";
import { currentWindow, deleteWindow, listWindows, type Window } from "../core/window";
import { chromium, isVisible, relaunchWithProxy, runningChromium } from "./chromium";
import { ShellWindow, shellHooks, shellInbox, shells } from "./window";

/** Chromium is started again after a crash, unless it has crashed this often within the minute. */
const crashLimit = 5;

const opening = new Map<Window, Promise<ShellWindow>>();
const announced = new WeakSet<object>();
let crashes: number[] = [];

async function openShell(window: Window): Promise<ShellWindow> {
  const browser = await chromium();
  if (!announced.has(browser)) {
    announced.add(browser);
    shellHooks.chromiumStarted.emit(browser);
  }
  const { cdp, targetId } = await browser.openWindow();
  const shell = new ShellWindow(window, browser, cdp, targetId);
  const onDestroyed = (gone: { targetId: string }): void => {
    if (gone.targetId !== targetId) return;
    browser.cdp.off("Target.targetDestroyed", onDestroyed);
    lose(shell, "closed");
  };
  browser.cdp.on("Target.targetDestroyed", onDestroyed);
  cdp.on("Inspector.targetCrashed", () => lose(shell, "crashed"));
  void browser.process.exited.then(() => lose(shell, "crashed"));
  await shell.connect();
  await shellHooks.opened.run(shell);
  shells.set(window, shell);
  shell.draw();
  return shell;
}

/** The Chromium window of a window. Chromium is started for it if need be. */
export function shellOf(window: Window = currentWindow()): Promise<ShellWindow> {
  const known = opening.get(window);
  if (known) return known;
  const shell = detached(() => outsideCommands(() => openShell(window)));
  opening.set(window, shell);
  shell.catch(() => opening.delete(window));
  return shell;
}

/** The same, but only if it is open already. */
export function openShellOf(window: Window = currentWindow()): ShellWindow | undefined {
  return shells.get(window);
}

export function listShells(): ShellWindow[] {
  return [...shells.values()];
}

function show(window: Window): void {
  if (!isVisible() || isExiting()) return;
  shellOf(window).catch((error) => {
    if (isExiting()) return;
    console.error(`keel: ${error instanceof Error ? error.message : error}`);
    void exit(1);
  });
}

function forget(shell: ShellWindow): void {
  shell.closed = true;
  shell.ready.reject(new UserError("Chromium closed the window as it opened"));
  opening.delete(shell.window);
  shells.delete(shell.window);
  shellHooks.closed.emit(shell);
}

async function lose(shell: ShellWindow, how: "closed" | "crashed"): Promise<void> {
  const { window, browser, targetId } = shell;
  if (shell.closed || isExiting()) return;
  forget(shell);
  if (how === "closed" && listWindows().length > 1) return deleteWindow(window);
  if (how === "closed") {
    // If something objects with a question, the question needs a window.
    if (await endsWithin(quit(), 100)) return show(window);
  } else {
    crashes = [...crashes.filter((time) => Date.now() - time < 60_000), Date.now()];
    if (crashes.length > crashLimit) {
      console.error("keel: Chromium keeps crashing");
      return exit(1);
    }
    warn("Chromium stopped, and was started again");
    await browser.cdp.send("Target.closeTarget", { targetId }).catch(ignore);
  }
  show(window);
}

/**
 * Sends all of Chromium's traffic through a proxy, or with none directly. If Chromium runs it is started again: buffers
 * stay, and their pages load afresh.
 */
export async function routeChromium(proxy: string | undefined): Promise<void> {
  while (opening.size > shells.size) await Promise.allSettled(opening.values());
  const windows = [...shells.keys()];
  listShells().forEach(forget);
  await Promise.all([relaunchWithProxy(proxy), ...windows.map((window) => shellOf(window))]);
}

shellInbox.on("ready", z.object({ controlledFrame: z.boolean() }), ({ controlledFrame }, shell) =>
  shell.ready.resolve(controlledFrame),
);

hooks.windowCreated.on("open its shell", show);

hooks.windowDeleted.on("close its shell", async (window) => {
  const shell = await opening.get(window);
  if (!shell) return;
  forget(shell);
  await shell.browser.cdp.send("Target.closeTarget", { targetId: shell.targetId });
});

drawWith(() => {
  for (const shell of shells.values())
    Promise.try(() => detached(() => outsideCommands(() => shell.draw()))).catch(reportOnce);
});

let lastFault = "";
/** Reporting a fault redraws, which would fail again. */
function reportOnce(error: unknown): void {
  if (String(error) !== lastFault) reportError(error);
  lastFault = String(error);
}

atExit(async () => (await runningChromium()?.catch(ignore))?.close());
