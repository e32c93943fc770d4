// Keeps one Chromium window open for each `Window`, and opens them again when Chromium dies.

import { z } from "zod";
import { detached } from "../core/activity";
import { outsideCommands, runForUser } from "../core/command";
import { UserError } from "../core/errors";
import { atExit, exit, isExiting, quit } from "../core/exit";
import { hooks } from "../core/hooks";
import { reportError, warn } from "../core/message";
import { drawWith, redraw } from "../core/redraw";
import { endsWithin, ignore, valueWithin } from "../core/time";
import { currentWindow, deleteWindow, focusPane, focusWindow, listWindows, type Window } from "../core/window";
import { chromium, isVisible, relaunchWithProxy, runningChromium } from "./chromium";
import { focusSchema, type KeyOwner, keySchema } from "./keyboard";
import { windowHeights } from "./views/prompt";
import { ShellWindow, shellHooks, shellInbox } from "./window";

/** Chromium is started again after a crash, unless it has crashed this often within the minute. */
const crashLimit = 5;

const opening = new Map<Window, Promise<ShellWindow>>();
const open = new Map<Window, ShellWindow>();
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
  open.set(window, shell);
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
  return open.get(window);
}

export function listShells(): ShellWindow[] {
  return [...open.values()];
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
  open.delete(shell.window);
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
  while (opening.size > open.size) await Promise.allSettled(opening.values());
  const windows = [...open.keys()];
  listShells().forEach(forget);
  await Promise.all([relaunchWithProxy(proxy), ...windows.map((window) => shellOf(window))]);
}

const doubted = new WeakMap<ShellWindow, (() => void)[]>();

/**
 * Acts on a page's word that its window has the focus. If that is news, the page may be lying, so it is believed only
 * if the current window has lost the focus. What it reports meanwhile waits its turn.
 */
export function ifFocused(shell: ShellWindow, act: () => void): void {
  const current = openShellOf();
  const waiting = doubted.get(shell);
  if (waiting) return void waiting.push(act);
  if (!current || current === shell) return act();
  const acts = [act];
  doubted.set(shell, acts);
  void valueWithin(current.keyboard.owner.hasFocus(), 1000).then((refuted) => {
    doubted.delete(shell);
    if (!refuted || currentWindow() === shell.window) for (const next of acts) next();
  });
}

/** Takes a key that a surface reports, unless its owner does not have the keyboard. */
export function receiveKey(shell: ShellWindow, sender: KeyOwner, key: z.infer<typeof keySchema>["key"]): void {
  if (sender !== shell && !shell.keyboard.trusts(sender)) return;
  const take = (): void => {
    focusWindow(shell.window);
    shell.keyboard.receive(sender, key);
  };
  if (sender === shell) take();
  else ifFocused(shell, take);
}

shellInbox.on("ready", z.object({ controlledFrame: z.boolean() }), ({ controlledFrame }, shell) =>
  shell.ready.resolve(controlledFrame),
);

shellInbox.on("height", z.number(), (height, { window }) => {
  if (height > 0) windowHeights.set(window, height);
  redraw();
});

const shellKeySchema = keySchema.extend({ key: keySchema.shape.key.extend({ text: z.string().optional() }) });

shellInbox.on("key", shellKeySchema, ({ seq, key }, shell) => {
  shell.surface.holds(seq);
  receiveKey(shell, shell, key);
});

shellInbox.on("focus", focusSchema, ({ seq }, shell) => {
  shell.surface.holds(seq);
  focusWindow(shell.window);
});

shellInbox.on("run", z.object({ command: z.string(), args: z.array(z.unknown()) }), ({ command, args }, shell) => {
  focusWindow(shell.window);
  return runForUser(command, ...args);
});

/** Follows the user's click on `prompt` or a slot. */
export function followClick(target: string, { window, slots, keyboard }: ShellWindow): void {
  const pane = [...slots].find(([, slot]) => slot.id === target)?.[0];
  if (window.prompt) window.prompt.focused = !pane;
  if (pane) focusPane(pane);
  keyboard.target = undefined;
  redraw();
}

shellInbox.on("clicked", z.string(), followClick);

shellInbox.on("select", z.object({ anchor: z.number(), head: z.number() }), ({ anchor, head }, { window }) => {
  window.prompt?.line.select(anchor, head);
  redraw();
});

hooks.windowCreated.on("open its shell", show);

hooks.windowDeleted.on("close its shell", async (window) => {
  const shell = await opening.get(window);
  if (!shell) return;
  forget(shell);
  await shell.browser.cdp.send("Target.closeTarget", { targetId: shell.targetId });
});

drawWith(() => {
  for (const shell of open.values())
    Promise.try(() => detached(() => outsideCommands(() => shell.draw()))).catch(reportOnce);
});

let lastFault = "";
/** Reporting a fault redraws, which would fail again. */
function reportOnce(error: unknown): void {
  if (String(error) !== lastFault) reportError(error);
  lastFault = String(error);
}

atExit(async () => (await runningChromium()?.catch(ignore))?.close());
