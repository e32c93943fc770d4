import { shellOrigin } from "../chromium/browser";
import { holdKeys } from "../core/activity";
import { ignore } from "../core/time";
import { isVisible } from "./chromium";
import { openShellOf } from "./display";
import { type ShellWindow, shellHooks } from "./window";

/** Stands in for the system's clipboard while there is no window. */
let own = "";

// Without a display, Chromium has a clipboard of its own, which starts empty.
shellHooks.opened.on("hand over the clipboard", (shell) => !isVisible() && own && shell.core.writeClipboard(own));

export async function writeClipboard(text: string): Promise<void> {
  own = text;
  await openShellOf()?.core.writeClipboard(text);
}

export async function readClipboard(): Promise<string> {
  const shell = openShellOf();
  return shell ? holdKeys(readIn(shell)) : own;
}

async function readIn({ browser, cdp, core }: ShellWindow): Promise<string> {
  // Chromium lets only a focused document read, and a frame may have the focus.
  await Promise.all([
    browser.cdp.send("Browser.setPermission", {
      origin: shellOrigin,
      permission: { name: "clipboard-read" },
      setting: "granted",
    }),
    cdp.send("Emulation.setFocusEmulationEnabled", { enabled: true }),
  ]);
  return core
    .readClipboard()
    .finally(() => cdp.send("Emulation.setFocusEmulationEnabled", { enabled: false }).catch(ignore));
}
