// Takes what the user does in a window, and decides which window that makes the current one.

import { z } from "zod";
import { focusSchema, type KeyOwner, keySchema } from "../chromium/keyboard";
import { runForUser } from "../core/command";
import { redraw } from "../core/redraw";
import { valueWithin } from "../core/time";
import { currentWindow, focusPane, focusWindow } from "../core/window";
import { openShellOf } from "./display";
import { windowHeights } from "./views/prompt";
import { type ShellWindow, shellInbox } from "./window";

/** A process may answer a question before it learns that it has lost the focus, so it is asked again this much later. */
const secondOpinionMs = 250;

/** While the current window is still opening, the others' keys are meant for it, and their news of focus is old. */
export function followFocus(shell: ShellWindow): void {
  if (openShellOf()) focusWindow(shell.window);
}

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

/**
 * Acts on a page's word that its window has the focus. If that is news, the page may be lying, so it is believed only
 * if the current window has lost the focus. What it reports meanwhile waits its turn.
 */
export function ifFocused(shell: ShellWindow, act: () => void): void {
  const current = openShellOf();
  const { keyboard } = shell;
  if (keyboard.doubted) return void keyboard.doubted.push(act);
  if (!current || current === shell) return act();
  const acts = [act];
  keyboard.doubted = acts;
  void keepsFocus(current).then((refuted) => {
    keyboard.doubted = undefined;
    if (!refuted || currentWindow() === shell.window) for (const next of acts) next();
  });
}

/** Takes a key that a surface reports, unless its owner does not have the keyboard. */
export function receiveKey(shell: ShellWindow, sender: KeyOwner, key: z.infer<typeof keySchema>["key"]): void {
  if (sender !== shell && !shell.keyboard.trusts(sender)) return;
  const take = (): void => {
    followFocus(shell);
    shell.keyboard.receive(sender, key);
  };
  if (sender === shell) take();
  else ifFocused(shell, take);
}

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
  followFocus(shell);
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
