// Printing, the inspector, full screen and sound.

import {
  bufferSource,
  currentWebBuffer,
  defineCommand,
  defineKeys,
  evaluate,
  hooks,
  ignore,
  isVisible,
  isWebBuffer,
  listBuffers,
  openShellOf,
  promptOne,
  showBuffer,
  UserError,
  type Window,
} from "keel/core";

defineKeys("document-mode", {
  default: { "C-M-c | C-S-c": "open-inspector" },
  cua: { "f12 | C-I": "open-inspector" },
  "cua vi-normal": { "C-p": "print-buffer" },
});

defineCommand({
  name: "open-inspector",
  doc: "Open Chromium's developer tools on this page.",
  mode: "document-mode",
  run: async () => {
    const frame = await currentWebBuffer().ready();
    frame.inspected = true;
    await frame.shell.browser.cdp.send("Target.openDevTools", { targetId: frame.targetId });
  },
});

defineCommand({
  name: "print-buffer",
  doc: "Open the print dialog for this page, which can also save it as a PDF.",
  mode: "document-mode",
  run: async () => {
    if (!isVisible()) throw new UserError("Printing needs a visible window");
    await (await currentWebBuffer().ready()).element("print");
  },
});

/** An element in full screen covers the whole shell, so it must make way for whatever else the user asks to see. */
function leaveFullScreen(window: Window): void {
  const shell = openShellOf(window);
  if (!shell?.bare) return;
  const expression = "document.fullscreenElement && document.exitFullscreen()";
  const frames = listBuffers().flatMap((buffer) =>
    isWebBuffer(buffer) && buffer.frame?.shell === shell ? [buffer.frame] : [],
  );
  for (const { cdp } of [...frames, shell]) evaluate(cdp, expression).catch(ignore);
}

hooks.promptOpened.on("leave full screen", ({ window }) => leaveFullScreen(window));
hooks.layoutChanged.on("leave full screen", leaveFullScreen);

defineCommand({
  name: "switch-buffer-audible",
  doc: "Show the buffer that makes sound, or pick one if several do.",
  run: async () => {
    const pages = listBuffers().filter(isWebBuffer);
    const sounding = await Promise.all(pages.map(({ frame }) => frame?.element("getAudioState").catch(ignore)));
    const items = pages.filter((_, index) => sounding[index] === true);
    if (!items[0]) throw new UserError("No buffer makes sound");
    const sources = [{ ...bufferSource(), items }];
    showBuffer(items.length === 1 ? items[0] : await promptOne({ label: "Making sound", history: false, sources }));
  },
});
