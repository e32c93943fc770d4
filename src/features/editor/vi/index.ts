// vi in text buffers. Every key of Vim's is bound to a command like any other, so other modes can bind it first.

import "../editing/index";
import {
  arg,
  type Bindings,
  configure,
  currentBuffer,
  defineCommand,
  defineKeys,
  defineMode,
  defineSetting,
  hooks,
  isTextBuffer,
  modes,
  readKey,
  setting,
  type TextBuffer,
  typedText,
  z,
} from "keel/core";
import { textCommand } from "../editing/define";
import { isRecording, playMacro, startRecording, stopRecording } from "../editing/key-macros";

declare module "keel/core" {
  interface FeatureSettings {
    viSharesClipboard: boolean;
  }
}

defineSetting({
  name: "viSharesClipboard",
  doc: "Whether vi's unnamed register is the clipboard, as with Vim's clipboard=unnamedplus.",
  schema: z.boolean(),
  default: true,
});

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
    ...plain("abcdefhijklmnoprstuvwxyABCDEFGHIJLMNOPRSTUVWXY0^$%*#+-_|;,.'`\"/?<>=~(){}"),
    ...plain("gjkeEnNuU~qwc?iIvJ*#$^0", "g"),
    ...plain("p`'(){}mM*/#", "["),
    ...plain("p`'(){}mM*/#", "]"),
    ...control("abdfinopruvx"),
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
    "z z | z .": ["recenter", "center"],
    "z t | z return": ["recenter", "top"],
    "z b | z -": ["recenter", "bottom"],
    "C-e": "scroll-down",
    "C-y": "scroll-up",
    "g C-g": "count-words",
    "] b": "switch-buffer-next",
    "[ b": "switch-buffer-previous",
  },
  "vi-insert": { ...control("wutdro"), ...toVim({ "C-c": "<Esc>", insert: "<Ins>" }) },
});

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
const readRegister = async (): Promise<string> => typedText(await readKey()) ?? "";
let lastPlayed = "";

textCommand(
  "vi-record-macro",
  "Record keys into the register named next, or stop recording.",
  async (_, args) => (isRecording() ? stopRecording(true) : startRecording(args.register ?? (await readRegister()))),
  register,
);

textCommand(
  "vi-play-macro",
  "Press the keys in the register named next; with @, those played last, and with : the last ex command.",
  async (buffer, args) => {
    const name = args.register ?? (await readRegister());
    if (name !== "@") lastPlayed = name.toLowerCase();
    await (lastPlayed === ":" ? vim().perform(buffer, "@:", args.count) : playMacro(lastPlayed, args.count));
  },
  { ...register, count: arg.count() },
);

defineMode<TextBuffer>({
  name: "vi-replace-mode",
  doc: "On while vi's R command has typing overwrite the text.",
  kind: "text-buffer",
  label: "REPLACE",
  keys: { "vi-insert": { backspace: "backward-char" } },
  unboundKey: (key, buffer) => vim().overwrite(buffer, typedText(key)),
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

hooks.modeEnabled.on("keep Vim in the buffer's state", (mode, buffer) => {
  const matters = mode === "vi-insert-mode" || (loaded && modes.find(mode)?.keyscheme);
  if (isTextBuffer(buffer) && matters) vim().followKeyscheme(buffer);
});
