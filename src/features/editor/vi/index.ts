// vi in text buffers. Every key of Vim's is bound to a command like any other, so other modes can bind it first.

import "../editing/index";
import "./settings";
import {
  adviseMode,
  arg,
  type Bindings,
  configure,
  currentBuffer,
  defineCommand,
  defineKeys,
  defineMode,
  hooks,
  isTextBuffer,
  modes,
  setting,
  type TextBuffer,
  typedText,
} from "keel/core";
import { textCommand } from "../editing/define";
import { tabTakers } from "../editing/languages/commands";
import { keelKeys } from "./keel-keys";

let loaded: typeof import("./session") | undefined;
const vim = (): typeof import("./session") => {
  loaded ??= require("./session") as typeof import("./session");
  return loaded;
};

const toVim = (keys: Record<string, string>): Bindings =>
  Object.fromEntries(Object.entries(keys).map(([key, name]) => [key, ["vi-keys", name] as const]));
const plain = (characters: string, prefix = ""): Bindings =>
  toVim(Object.fromEntries([...characters].map((key) => [`${prefix} ${key}`, prefix + key])));
const control = (letters: string): Bindings =>
  toVim(Object.fromEntries([...letters].map((letter) => [`C-${letter}`, `<C-${letter}>`])));

defineKeys("editor-mode", {
  "vi-normal": {
    ...plain("abcdefhijklmnoprstuvwxyABCDEFGHIJLMNOPRSTUVWXY0^$%*#&!+-_|;,.'`\"/?<>=~(){}"),
    ...plain("agjkeEnNuU~qwc?iIvJ*#$^0_&pPmM;,+-'`", "g"),
    ...plain("pP`'({]mM*/#", "["),
    ...plain("pP`')}[mM*/#", "]"),
    ...control("abdfghijmnopruvx"),
    ...toVim({
      left: "<Left>",
      right: "<Right>",
      up: "<Up>",
      down: "<Down>",
      home: "<Home>",
      end: "<End>",
      pageup: "<PageUp>",
      pagedown: "<PageDown>",
      space: "<Space>",
      backspace: "<BS>",
      delete: "<Del>",
      insert: "<Ins>",
      return: "<CR>",
      tab: "<C-i>",
      "g C-a": "g<C-a>",
      "g C-x": "g<C-x>",
      "C-left": "b",
      "C-right": "w",
      "C-backspace": "B",
      "escape | C-[ | C-c": "<Esc>",
    }),
    ":": "vi-ex",
    q: "vi-record-macro",
    "@": "vi-play-macro",
    "Z Z": ["vi-ex", "x"],
    "Z Q": ["vi-ex", "q!"],
    ...Object.fromEntries(Object.entries(keelKeys).map(([keys, call]) => [keys, call.length > 1 ? call : call[0]])),
    "C-e": "scroll-down",
    "C-y": "scroll-up",
    "g C-g": "count-words",
    "] b": "switch-buffer-next",
    "[ b": "switch-buffer-previous",
  },
  "vi-insert": {
    ...control("adehjortuwy"),
    ...toVim({ "C-c": "<Esc>", insert: "<Ins>", backspace: "<BS>", delete: "<Del>" }),
    ...toVim({ left: "<Left>", right: "<Right>", up: "<Up>", down: "<Down>" }),
  },
});

defineKeys("language-mode", { "vi-insert": toVim({ return: "<CR>" }) });

// Tab keeps Keel's command, on which others such as snippets have advice.
tabTakers.on(
  "vi",
  (buffer) =>
    buffer.keyscheme === "vi-insert" &&
    vim()
      .perform(buffer, "<Tab>")
      .then(() => true),
);

textCommand(
  "vi-keys",
  "Do what these keys do in Vim, reading more keys until its command is whole.",
  (buffer, { keys, count }) => vim().perform(buffer, keys, count),
  { keys: arg.string("Keys in Vim's notation"), count: arg.prefix() },
);

textCommand(
  "vi-ex",
  "Run an ex command, such as w, q, e FILE or %s/old/new/g, or a Keel command by its name.",
  (buffer, { command, count }) => (command ? vim().ex(buffer, command) : vim().perform(buffer, ":", count)),
  { command: arg.string(":").optional(), count: arg.prefix() },
);

const register = { register: arg.string("Register").optional() };

textCommand(
  "vi-record-macro",
  "Record keys into the register named next, or stop recording.",
  (buffer, args) => vim().recordMacro(buffer, args.register),
  register,
);

textCommand(
  "vi-play-macro",
  "Press the keys in the register named next; with @, those played last, and with : the last ex command.",
  (buffer, args) => vim().playMacro(buffer, args.register, args.count),
  { ...register, count: arg.count() },
);

defineMode<TextBuffer>({
  name: "vi-replace-mode",
  doc: "On while vi's R command has typing overwrite the text.",
  kind: "text-buffer",
  label: "REPLACE",
  unboundKey: async (key, buffer) => {
    const text = typedText(key);
    if (text !== undefined) await vim().perform(buffer, [...text]);
    return text !== undefined;
  },
});

defineCommand({
  name: "vi-mode",
  doc: "Use vi's keys in every buffer.",
  run: () => void (setting("keyscheme") !== "vi" && configure({ keyscheme: "vi" })),
});

defineCommand({
  name: "vi-insert",
  doc: "Enter vi's typing state at the point.",
  run: () => currentBuffer().enableMode("vi-insert-mode"),
});

hooks.modeEnabled.on("keep vi in the buffer's state", (mode, buffer) => {
  const matters = mode === "vi-insert-mode" || (loaded && modes.find(mode)?.keyscheme);
  if (isTextBuffer(buffer) && matters) vim().followKeyscheme(buffer);
});

// Advice is waited for, and a hook is not. The next key must come after the repetitions of a count.
adviseMode("vi-normal-mode", {
  name: "finish vi's insertion",
  after: ({ buffer, enabling }) => enabling && isTextBuffer(buffer) && loaded?.finishTyping(buffer),
});
