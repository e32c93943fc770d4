import {
  arg,
  type Buffer,
  bufferTree,
  createWebBuffer,
  currentBuffer,
  currentWebBuffer,
  defineCommand,
  defineKeys,
  deleteBuffer,
  isWebBuffer,
  openUrl,
  panesOf,
  recentBuffers,
  run,
  showBuffer,
  UserError,
} from "keel/core";
import "./list";

defineKeys("base-mode", {
  default: {
    "C-t": "make-buffer-focus",
    "C-T": "reopen-buffer",
    "C-tab": "switch-buffer-next",
    "C-shift-tab": "switch-buffer-previous",
    "M-r": "reload-buffers",
  },
  "cua vi-normal": Object.fromEntries(
    [..."123456789"].map((digit) => [`C-${digit}`, ["switch-buffer-by-number", Number(digit)]]),
  ),
  cua: {
    "M-down": "switch-buffer",
    "C-] | C-pagedown": "switch-buffer-next",
    "C-[ | C-pageup": "switch-buffer-previous",
    "C-`": "switch-buffer-last",
    "C-w": "delete-current-buffer",
    "C-/": "reopen-buffer",
    "C-r | f5": "reload-current-buffer",
  },
  emacs: {
    "C-x b": "switch-buffer",
    "C-x right | C-x C-right": "switch-buffer-next",
    "C-x left | C-x C-left": "switch-buffer-previous",
    "C-x k": "delete-buffer",
    "C-x C-k": "delete-current-buffer",
    "C-x C-b": "list-buffers",
    "C-r": "reload-current-buffer",
  },
  "vi-normal": {
    B: "make-buffer-focus",
    "g b": "switch-buffer",
    "]": "switch-buffer-next",
    "[": "switch-buffer-previous",
    d: "delete-buffer",
    D: "delete-current-buffer",
    u: "reopen-buffer",
    R: "reload-current-buffer",
    r: "reload-buffers",
  },
});

defineKeys("document-mode", { emacs: { "C-]": "switch-buffer-next", "C-[": "switch-buffer-previous" } });

defineCommand({
  name: "make-buffer",
  doc: "Open a buffer in the background.",
  args: { url: arg.string("URL").optional() },
  run: ({ url }) => (url ? openUrl(url, { where: "background" }) : createWebBuffer({ opener: currentBuffer() })),
});

defineCommand({
  name: "make-buffer-focus",
  doc: "Open a buffer on the start page, and show it.",
  args: { url: arg.string("URL").optional() },
  run: ({ url }) => {
    if (url) return openUrl(url, { where: "new" });
    const buffer = createWebBuffer({ opener: currentBuffer() });
    showBuffer(buffer);
    return buffer;
  },
});

defineCommand({
  name: "switch-buffer",
  doc: "Pick an open buffer, the most recently used first, and show it.",
  args: { buffer: arg.buffer("Switch to") },
  run: ({ buffer }) => void showBuffer(buffer),
});

function cycle(steps: number): void {
  const current = currentBuffer();
  const order = bufferTree()
    .map(({ buffer }) => buffer)
    .filter((buffer) => buffer === current || !panesOf(buffer).some(({ panel }) => panel));
  showBuffer(order.at((order.indexOf(current) + steps) % order.length) ?? current);
}

defineCommand({
  name: "switch-buffer-next",
  doc: "Show the next buffer; a buffer is followed by those opened from it.",
  args: { count: arg.count() },
  run: ({ count }) => cycle(count),
});

defineCommand({
  name: "switch-buffer-previous",
  doc: "Show the previous buffer, in the order of switch-buffer-next.",
  args: { count: arg.count() },
  run: ({ count }) => cycle(-count),
});

defineCommand({
  name: "switch-buffer-by-number",
  doc: "Show the buffer at this place in the order of the tabs. 9 is always the last.",
  args: { number: arg.number("Buffer number") },
  run: ({ number }) => {
    const order = bufferTree().filter(({ buffer }) => !panesOf(buffer).some(({ panel }) => panel));
    const found = number === 9 ? order.at(-1) : order[number - 1];
    if (!found) throw new UserError(`There is no buffer number ${number}`);
    showBuffer(found.buffer);
  },
});

defineCommand({
  name: "switch-buffer-last",
  doc: "Show the buffer that was current before this one.",
  run: () => {
    const last = recentBuffers().find((buffer) => buffer !== currentBuffer());
    if (!last) throw new UserError("There is no other buffer");
    showBuffer(last);
  },
});

defineCommand({
  name: "delete-buffer",
  doc: "Pick buffers and close them.",
  args: { buffers: arg.buffers("Close") },
  run: async ({ buffers }) => {
    for (const buffer of buffers) await deleteBuffer(buffer);
  },
});

defineCommand({
  name: "delete-current-buffer",
  doc: "Close this buffer, and show the most recently used one.",
  run: async () => void (await deleteBuffer(currentBuffer())),
});

/** Other kinds of buffer reload through their own method of reload-current-buffer. */
function reload(buffer: Buffer): Promise<unknown> {
  if (isWebBuffer(buffer)) return buffer.reload();
  if (buffer === currentBuffer()) return run("reload-current-buffer");
  throw new UserError(`${buffer.title} is not a page; show it and run reload-current-buffer`);
}

defineCommand({
  name: "reload-current-buffer",
  doc: "Load this page again.",
  run: () => currentWebBuffer().reload(),
});

defineCommand({
  name: "reload-buffer",
  doc: "Pick a buffer and load it again.",
  args: { buffer: arg.buffer("Reload") },
  run: ({ buffer }) => reload(buffer),
});

defineCommand({
  name: "reload-buffers",
  doc: "Pick several buffers and load each again.",
  args: { buffers: arg.buffers("Reload") },
  run: async ({ buffers }) => void (await Promise.all(buffers.map(async (buffer) => reload(buffer)))),
});
