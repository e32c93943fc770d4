import { arg, configure, currentWebBuffer, defineCommand, defineMode, type WebBuffer, webHooks } from "keel/core";

let loaded: typeof import("./search") | undefined;

function searching(): typeof import("./search") {
  loaded ??= require("./search") as typeof import("./search");
  return loaded;
}

async function removeMarks(buffer: WebBuffer): Promise<void> {
  if (loaded?.trails.delete(buffer)) await (await import("./searcher")).clearMarks(buffer);
}

webHooks.navigated.on("search marks", removeMarks);

defineMode({
  name: "search-buffer-mode",
  doc: "Find text in pages.",
  kind: "web-buffer",
  label: false,
  keys: {
    cua: {
      "C-f": "search-buffer",
      "M-f": "remove-search-marks",
      "C-g | f3": "search-next",
      "C-G | shift-f3": "search-previous",
    },
    emacs: {
      "C-s s | C-s C-s": "search-buffer",
      "C-s k": "remove-search-marks",
      "C-s n": "search-next",
      "C-s p": "search-previous",
    },
    "vi-normal": { "/": "search-buffer", "?": "remove-search-marks", n: "search-next", N: "search-previous" },
  },
});

configure("web-buffer", { defaultModes: (modes) => [...modes, "search-buffer-mode"] });

defineMode({
  name: "search-prompt-buffer-mode",
  doc: "The keys of the prompt that searches pages.",
  kind: "prompt-buffer",
  label: false,
  keys: {
    cua: { "C-f | f3 | C-g": "next-suggestion", "shift-f3 | C-G": "previous-suggestion" },
    emacs: { "C-s": "next-suggestion", "C-r": "previous-suggestion" },
    "vi-insert": { "escape | C-[": "quit-prompt-buffer" },
  },
});

const text = arg.string("Text").optional();

defineCommand({
  name: "search-buffer",
  doc: "Find text in this page as you type, with a row for each match.",
  mode: "search-buffer-mode",
  args: { text },
  run: ({ text }) => searching().search([currentWebBuffer()], text),
});

defineCommand({
  name: "search-buffers",
  doc: "Pick pages and texts, and find text in all of them as you type.",
  args: { buffers: arg.buffers("Search in"), text },
  run: ({ buffers, text }) => searching().search(buffers, text),
});

for (const [name, sign] of [
  ["next", 1],
  ["previous", -1],
] as const) {
  defineCommand({
    name: `search-${name}`,
    doc: `Go to the ${name} match of the last search, or begin one.`,
    mode: "search-buffer-mode",
    args: { count: arg.count() },
    run: ({ count }, { interactive }) => searching().searchAgain(sign * count, interactive),
  });
}

defineCommand({
  name: "remove-search-marks",
  doc: "Remove the marks that the last search left in this page.",
  mode: "search-buffer-mode",
  run: () => removeMarks(currentWebBuffer()),
});
