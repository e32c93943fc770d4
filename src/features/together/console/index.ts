// From a page to its source and back: the console, whose stack frames open files, and reloading on save.

import {
  abbreviatePath,
  arg,
  type Bindings,
  currentBuffer,
  currentTextBuffer,
  currentWebBuffer,
  defineCommand,
  defineKeys,
  defineMode,
  defineSetting,
  echo,
  holdKeys,
  isTextBuffer,
  type WebBuffer,
  webHooks,
  z,
} from "keel/core";
import { clearLog, keepLog } from "./log";

declare module "keel/core" {
  interface FeatureSettings {
    pageProject: string;
    reloadOnSaveDelay: number;
  }
}

defineSetting({
  name: "pageProject",
  doc: "The folder of a page's source files. Empty to guess from the open files, for a page from this machine.",
  schema: z.string(),
  default: "",
});
defineSetting({
  name: "reloadOnSaveDelay",
  doc: "The seconds between a save and reload-on-save-mode's reload, in which a bundler can do its work.",
  schema: z.number().min(0).max(600),
  default: 0.1,
});

const view = (): typeof import("./view") => require("./view");
const mode = "console-mode";

function pageHere(): WebBuffer {
  const buffer = currentBuffer();
  return isTextBuffer(buffer) && buffer.hasMode(mode) ? view().pageOfConsole(buffer) : currentWebBuffer();
}

webHooks.frameCreated.on("keep the console's log", keepLog);

defineMode({
  name: mode,
  doc: "The keys of a page's console. Return on a stack frame opens its source.",
  kind: "text-buffer",
  major: true,
  keys: {
    "cua emacs vi-normal": {
      return: "push-button",
      tab: "next-stack-frame",
      "shift-tab": "previous-stack-frame",
      c: "clear-console",
      r: "reload-console-page",
      q: "delete-current-buffer",
    },
    "cua emacs": { n: "next-stack-frame", p: "previous-stack-frame" },
  },
});

defineMode<WebBuffer>({
  name: "reload-on-save-mode",
  doc: "Reload this page when a file of its project is saved in Keel, or any file if its project is not known.",
  kind: "web-buffer",
  enable: async (page) => (await import("./reload")).reloadOnSave(page),
});

defineCommand({
  name: "show-console",
  doc: "List this page's console messages and uncaught errors below it.",
  mode: "document-mode",
  run: () => holdKeys(view().showConsole(currentWebBuffer())),
});

for (const where of ["document-mode", mode]) {
  defineCommand({
    name: "set-page-project",
    doc: "Say which folder has this page's source files.",
    mode: where,
    args: { folder: arg.directory("The page's project") },
    run: ({ folder }) => {
      pageHere().configure({ pageProject: folder });
      echo(`This page comes from ${abbreviatePath(folder)}`);
    },
  });
}

const inConsole: [name: string, doc: string, run: () => unknown][] = [
  ["next-stack-frame", "Move to the next stack frame.", () => view().moveToFrame(currentTextBuffer(), true)],
  ["previous-stack-frame", "Move to the stack frame before.", () => view().moveToFrame(currentTextBuffer(), false)],
  ["clear-console", "Forget the messages so far.", () => clearLog(pageHere())],
  ["reload-console-page", "Reload the page whose console this is.", () => pageHere().reload()],
];
for (const [name, doc, run] of inConsole) defineCommand({ name, doc, mode, run });

const under = (prefix: string): Bindings => ({
  [`${prefix} j`]: "show-console",
  [`${prefix} J`]: "reload-on-save-mode",
});

defineKeys("document-mode", { cua: under("C-k"), emacs: under("C-c"), "vi-normal": under("\\") });
