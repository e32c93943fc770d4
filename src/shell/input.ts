// Takes what the user does in a window, and decides which window that makes the current one.

import { z } from "zod";
import { focusSchema, type KeyOwner, keySchema } from "../chromium/keyboard";
import { runForUser } from "../core/command";
import type { Key } from "../core/key";
import { redraw } from "../core/redraw";
import { valueWithin } from "../core/time";
import { currentWindow, focusPane, focusWindow } from "../core/window";
import { openShellOf } from "./display";
import { windowHeights } from "./views/prompt";
import { type ShellWindow, shellInbox } from "./window";

/** A process may answer a question before it learns that it has lost the focus, so it is asked again this much later. */
const secondOpinionMs = 250;

/** The windows whose pages' word that they have the focus is being checked. */
const doubted = new WeakSet<ShellWindow>();

async function keepsFocus({ keyboard }: ShellWindow): Promise<boolean> {
  const ask = (): Promise<boolean | undefined> =>
    valueWithin(
      Promise.resolve(keyboard.moving).then(() => keyboard.owner.hasFocus()),
      1000,
    );
  if (!(await ask())) return false;
  await Bun.sleep(secondOpinionMs);
  return (await ask()) === true;
}

/** Makes the window of a surface that has the focus the current one. A page may lie, so the current one is asked. */
async function followFocus(shell: ShellWindow, from: KeyOwner): Promise<void> {
  // While the current window is still opening, the others' news of focus is old.
  const current = openShellOf();
  if (!current || current === shell) return;
  if (from !== shell) {
    if (doubted.has(shell) || !shell.keyboard.trusts(from)) return;
    doubted.add(shell);
    const isLie = await keepsFocus(current);
    doubted.delete(shell);
    if (isLie && currentWindow() !== shell.window) return shell.keyboard.expire();
  }
  focusWindow(shell.window);
  shell.draw();
}

/** Takes a surface's report that it has the focus, or was given a key. */
export function hear(shell: ShellWindow, from: KeyOwner, key?: Key): void {
  void followFocus(shell, from);
  void shell.keyboard.handle(key ? { type: "key", from, key } : { type: "focus", from });
}

shellInbox.on("height", z.number(), (height, { window }) => {
  if (height > 0) windowHeights.set(window, height);
  redraw();
});

const shellKeySchema = keySchema.extend({ key: keySchema.shape.key.extend({ text: z.string().optional() }) });

shellInbox.on("key", shellKeySchema, ({ seq, key }, shell) => {
  shell.surface.holds(seq);
  hear(shell, shell, key);
});

shellInbox.on("focus", focusSchema, ({ seq }, shell) => {
  shell.surface.holds(seq);
  hear(shell, shell);
});

// Whatever the shell reports from now on comes after the keys of that page.
shellInbox.on("recalled", z.null(), (_, shell) => shell.keyboard.handle({ type: "blur", from: shell }));

shellInbox.on("run", z.object({ command: z.string(), args: z.array(z.unknown()) }), ({ command, args }, shell) => {
  focusWindow(shell.window);
  return runForUser(command, ...args);
});

/** Follows the user's click on `prompt` or a slot. */
export function followClick(target: string, shell: ShellWindow): void {
  const { window, slots, keyboard } = shell;
  const pane = [...slots].find(([, slot]) => slot.id === target)?.[0];
  if (window.prompt) window.prompt.focused = !pane;
  if (pane) focusPane(pane);
  void keyboard.handle({ type: "click", target: shell.keyTarget() });
  redraw();
}

shellInbox.on("clicked", z.string(), followClick);

shellInbox.on("select", z.object({ anchor: z.number(), head: z.number() }), ({ anchor, head }, { window }) => {
  window.prompt?.line.select(anchor, head);
  redraw();
});
