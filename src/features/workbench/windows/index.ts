import {
  type Column,
  createWebBuffer,
  createWindow,
  currentWindow,
  defineCommand,
  defineKeys,
  deleteWindow,
  listWindows,
  prompt,
  quit,
  shellOf,
  type Window,
} from "keel/core";
import "./panes";
import "./workspaces";

defineKeys("base-mode", {
  default: { f11: "toggle-fullscreen" },
  cua: { "C-n": "make-window", "M-w": "delete-window", "C-W": "delete-current-window" },
  emacs: { "C-x 5 2": "make-window", "C-x 5 1": "delete-window", "C-x 5 0": "delete-current-window" },
  "vi-normal": { "W | C-w C-w": "make-window", "C-w C-q": "delete-window", "C-w q": "delete-current-window" },
});

/** Closing the last window quits. */
async function close(window: Window): Promise<void> {
  if (listWindows().length > 1) deleteWindow(window);
  else await quit();
}

defineCommand({
  name: "make-window",
  doc: "Open another window.",
  run: () => void createWindow(createWebBuffer()),
});

defineCommand({
  name: "delete-window",
  doc: "Pick windows and close them. Their buffers stay open.",
  run: async () => {
    const columns: Column<Window>[] = [
      { name: "Showing", text: ({ buffer }) => buffer.title },
      { name: "", text: (window) => (window === currentWindow() ? "this window" : "") },
    ];
    const source = { name: "Windows", items: listWindows(), columns, multiple: true };
    for (const window of await prompt({ label: "Close window", sources: [source] })) await close(window);
  },
});

defineCommand({
  name: "delete-current-window",
  doc: "Close this window. Its buffers stay open; closing the last window quits.",
  run: () => close(currentWindow()),
});

defineCommand({
  name: "toggle-fullscreen",
  doc: "Make the window fill the screen, or stop that.",
  run: async () => {
    const { browser, targetId } = await shellOf();
    const { windowId, bounds } = await browser.cdp.send("Browser.getWindowForTarget", { targetId });
    const windowState = bounds.windowState === "fullscreen" ? "normal" : "fullscreen";
    await browser.cdp.send("Browser.setWindowBounds", { windowId, bounds: { windowState } });
  },
});
