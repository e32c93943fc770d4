// Selecting a page's text with a caret.

import {
  arg,
  type Buffer,
  currentWebBuffer,
  defineCommand,
  defineKeys,
  defineMode,
  definePageModule,
  ignore,
  openUrl,
  promptOne,
  type Remote,
  themeCss,
  UserError,
  type WebBuffer,
  webHooks,
} from "keel/core";
import { pickHints } from "../hints/index";
import { type SearchEngine, searchWith } from "../navigation/index";
import type { Unit, VisualPage } from "./protocol";

interface Caret {
  readonly page: Remote<VisualPage>;
  /** Whether moving extends the selection. */
  marking: boolean;
}

const page = definePageModule<VisualPage>(new URL("./visual.page.ts", import.meta.url));
const carets = new WeakMap<Buffer, Caret>();

function currentCaret(): Caret {
  const caret = carets.get(currentWebBuffer());
  if (!caret) throw new UserError("There is no caret yet");
  return caret;
}

async function placeCaret(buffer: WebBuffer, text?: string): Promise<void> {
  const [block] = await pickHints({ label: "Put the caret in", kind: "text", text });
  if (!block) return;
  await carets.get(buffer)?.page.stop().catch(ignore);
  const caret = { page: page.in(block.document), marking: false };
  carets.set(buffer, caret);
  await block.enter().then(() => caret.page.start(true, themeCss()));
}

/** Goes on from a selection, such as a search leaves, and otherwise asks where to begin. */
async function enable(buffer: WebBuffer): Promise<() => Promise<void>> {
  const here = page.in(await buffer.focusedDocument());
  if (await here.selected()) {
    carets.set(buffer, { page: here, marking: true });
    await here.start(false, themeCss());
  } else {
    await placeCaret(buffer);
  }
  const undo =
    buffer.keyscheme === "emacs" && buffer.configure({ overrideMap: (map) => ({ ...map, "C-space": "toggle-mark" }) });
  return async () => {
    if (undo) undo();
    const caret = carets.get(buffer);
    carets.delete(buffer);
    await caret?.page.stop().catch(ignore);
  };
}

defineMode<WebBuffer>({
  name: "visual-mode",
  doc: "Move a caret through the page's text, and select with it.",
  kind: "web-buffer",
  label: (buffer) => (carets.get(buffer)?.marking ? "SELECT" : "CARET"),
  enable,
  keys: {
    "cua emacs vi-normal": { escape: "visual-mode" },
    cua: { delete: "clear-selection", "C-c": "copy", space: "forward-char", backspace: "backward-char" },
    emacs: { "C-g": "visual-mode", "C-h": "select-paragraph", "shift-space | C-space": "toggle-mark" },
    "vi-normal": {
      "C-c": "visual-mode",
      v: "toggle-mark",
      c: "clear-selection",
      y: "copy",
      p: "query-selection-in-search-engine",
      e: "forward-word",
    },
  },
});

defineKeys("document-mode", { "cua emacs": { f7: "visual-mode" }, "vi-normal": { v: "visual-mode" } });

webHooks.navigated.on("visual-mode", (buffer, { sameDocument }) => sameDocument || buffer.disableMode("visual-mode"));

type Keys = [all: string, emacs: string, vi: string, extending?: string];

const motions: [name: string, direction: "forward" | "backward", unit: Unit, where: string, ...Keys][] = [
  ["forward-char", "forward", "character", "one character on", "right", "C-f", "l", "shift-right"],
  ["backward-char", "backward", "character", "one character back", "left", "C-b", "h", "shift-left"],
  ["forward-word", "forward", "word", "one word on", "C-right", "M-f", "w", "C-shift-right"],
  ["backward-word", "backward", "word", "one word back", "C-left", "M-b", "b", "C-shift-left"],
  ["forward-line", "forward", "line", "one line down", "down", "C-n", "j", "shift-down"],
  ["backward-line", "backward", "line", "one line up", "up", "C-p", "k", "shift-up"],
  [
    "beginning-line",
    "backward",
    "lineboundary",
    "to the start of the line",
    "home | keypadhome",
    "C-a",
    "0 | ^",
    "C-shift-up | shift-home",
  ],
  [
    "end-line",
    "forward",
    "lineboundary",
    "to the end of the line",
    "end | keypadend",
    "C-e",
    "$",
    "C-shift-down | shift-end",
  ],
  ["forward-sentence", "forward", "sentence", "one sentence on", "", "M-e", ")"],
  ["backward-sentence", "backward", "sentence", "one sentence back", "", "M-a", "("],
  ["forward-paragraph", "forward", "paragraph", "one paragraph on", "C-down", "M-}", "}"],
  ["backward-paragraph", "backward", "paragraph", "one paragraph back", "C-up", "M-{", "{"],
  ["forward-document", "forward", "documentboundary", "to the end of the page", "C-end", "M->", "G"],
  ["backward-document", "backward", "documentboundary", "to the start of the page", "C-home", "M-<", "g g"],
];

for (const [name, direction, unit, where, all, emacs, vi, extending] of motions) {
  const define = (command: string, doc: string, extend: boolean, keys: string): void => {
    defineCommand({
      name: command,
      doc,
      mode: "visual-mode",
      args: { count: arg.count() },
      run: ({ count }) => currentCaret().page.move(direction, unit, count, extend || currentCaret().marking),
    });
    if (keys) defineKeys("visual-mode", { "cua emacs vi-normal": { [keys]: command } });
  };
  defineKeys("visual-mode", { emacs: { [emacs]: name }, "vi-normal": { [vi]: name } });
  define(name, `Move the caret ${where}.`, false, all);
  if (extending) define(`${name}-with-selection`, `Extend the selection ${where}.`, true, extending);
}

defineCommand({
  name: "select-paragraph",
  doc: "Label the blocks of text, and put the caret at the start of one.",
  mode: "visual-mode",
  args: { text: arg.string("Text").optional() },
  run: ({ text }) => placeCaret(currentWebBuffer(), text),
});

defineCommand({
  name: "toggle-mark",
  doc: "Start selecting from the caret as it moves, or stop.",
  mode: "visual-mode",
  run: () => {
    const caret = currentCaret();
    caret.marking = !caret.marking;
  },
});

defineCommand({
  name: "clear-selection",
  doc: "Select nothing, and keep the caret where it is.",
  mode: "visual-mode",
  run: () => {
    currentCaret().marking = false;
    return currentCaret().page.collapse();
  },
});

defineCommand({
  name: "query-selection-in-search-engine",
  doc: "Pick a search engine, and look the selected text up with it in a new buffer.",
  mode: "document-mode",
  args: { engine: arg.string("Search engine").optional() },
  run: async ({ engine: wanted }) => {
    const buffer = currentWebBuffer();
    const text = String(await page.in(await buffer.focusedDocument()).selected())
      .replace(/\s+/g, " ")
      .trim();
    if (!text) throw new UserError("Nothing is selected");
    const items = buffer.setting("searchEngines").toReversed();
    const columns = [{ name: "Engine", text: ({ name }: SearchEngine) => name }];
    const engine = wanted
      ? items.find(({ name, shortcut }) => wanted === name || wanted === shortcut)
      : await promptOne({
          label: "Search with",
          history: false,
          sources: [{ name: "Search engines", items, columns }],
        });
    if (!engine) throw new UserError(`No such search engine: ${wanted}`);
    await buffer.disableMode("visual-mode");
    await openUrl(searchWith(engine, text).url, { where: "new" });
  },
});
