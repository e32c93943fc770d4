import {
  arg,
  type Buffer,
  currentBuffer,
  defineCommand,
  defineKeys,
  flash,
  hooks,
  ignore,
  isWebBuffer,
  listBuffers,
  type Undo,
  type WebBuffer,
  webHooks,
} from "keel/core";

const steps = [0.25, 0.33, 0.5, 0.67, 0.75, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5];
const resets = new WeakMap<Buffer, Undo>();
const zoomed = new WeakSet<object>();

/** Chromium forgets a frame's own zoom with each new document, and would otherwise share it by site. */
async function apply(buffer: WebBuffer): Promise<void> {
  const { frame } = buffer;
  const zoom = buffer.setting("zoom");
  if (!frame || (zoom === 1 && !zoomed.has(frame))) return;
  zoomed.add(frame);
  await frame
    .element("setZoomMode", "per-view")
    .then(() => frame.element("setZoom", zoom))
    .catch(ignore);
}

webHooks.navigated.on("zoom", (buffer, { sameDocument }) => sameDocument || apply(buffer));
hooks.settingChanged.on("zoom", (name) => name === "zoom" && Promise.all(listBuffers().filter(isWebBuffer).map(apply)));

async function zoomBy(count: number | undefined): Promise<void> {
  const buffer = currentBuffer();
  const now = buffer.setting("zoom");
  const beyond = (count ?? 0) > 0 ? steps.filter((step) => step > now) : steps.filter((step) => step < now).reverse();
  if (count === undefined) resets.get(buffer)?.();
  else resets.set(buffer, buffer.configure({ zoom: beyond.slice(0, Math.abs(count)).at(-1) ?? now }));
  flash(`Zoom ${Math.round(buffer.setting("zoom") * 100)}%`);
  if (isWebBuffer(buffer)) await apply(buffer);
}

defineCommand({
  name: "zoom-page",
  doc: "Magnify this buffer one step more.",
  args: { count: arg.count() },
  run: ({ count }) => zoomBy(count),
});
defineCommand({
  name: "unzoom-page",
  doc: "Magnify this buffer one step less.",
  args: { count: arg.count() },
  run: ({ count }) => zoomBy(-count),
});
defineCommand({
  name: "reset-page-zoom",
  doc: "Go back to the configured magnification.",
  run: () => zoomBy(undefined),
});

defineKeys("base-mode", {
  default: { "C-+ | C-= | C-button4": "zoom-page", "C-- | C-button5": "unzoom-page", "C-0": "reset-page-zoom" },
  emacs: { "C-x C-+ | C-x C-=": "zoom-page", "C-x C--": "unzoom-page", "C-x C-0": "reset-page-zoom" },
});
defineKeys("document-mode", {
  "vi-normal": { "+ | z i": "zoom-page", "- | z o": "unzoom-page", "0 | z z": "reset-page-zoom" },
});
