import { arg, configure, defineCommand, defineMode, keysByCommand, quit, setCount, UserError } from "keel/core";
import "./execute";

const digits = (prefix: string): string => [..."123456789"].map((digit) => prefix + digit).join(" | ");

defineMode({
  name: "base-mode",
  doc: "The keys that work in every page and text: commands, buffers, panes, windows and help.",
  kind: "document-buffer",
  label: false,
  keys: {
    default: {
      "C-space": "execute-command",
      "C-M-space": "execute-extended-command",
      "C-shift-space": "execute-predicted-command",
    },
    cua: { "C-space | C-P": "execute-command", "C-q": "quit" },
    emacs: {
      "M-x": "execute-command",
      "C-M-x": "execute-extended-command",
      "C-x C-c": "quit",
      [digits("M-")]: "repeat-key",
    },
    "vi-normal": { ":": "execute-command", "Z Z": "quit", [digits("")]: "repeat-key" },
  },
});

const passthroughKeys = { "C-M-z | C-M-Z": "passthrough-mode" };

defineMode({
  name: "document-mode",
  doc: "The keys for moving about in a page.",
  kind: "web-buffer",
  label: false,
  keys: { "default vi-insert": passthroughKeys, emacs: { "C-g": "nothing", "escape x": "execute-command" } },
});

defineMode({
  name: "passthrough-mode",
  doc: "Give the page every key, except those of the override map and the one that ends this mode.",
  kind: "web-buffer",
  exclusive: true,
  label: (buffer) => `passthrough: ${keysByCommand(buffer).get("passthrough-mode")?.[0] ?? "passthrough-mode"} ends it`,
  keys: { "default vi-insert": passthroughKeys },
});

configure("document-buffer", { defaultModes: (modes) => ["base-mode", ...modes] });
configure("web-buffer", {
  defaultModes: (modes) => modes.toSpliced(1, 0, "document-mode"),
  overrideMap: (map) => ({ "C-space": "execute-command", ...map }),
});

defineCommand({
  name: "nothing",
  doc: "Do nothing, so that a key reaches neither other keymaps nor the page.",
  run: () => undefined,
});

defineCommand({
  name: "quit",
  doc: "Close every window and exit, after asking about unsaved files.",
  run: () => quit(),
});

defineCommand({
  name: "repeat-key",
  doc: "Start a numeric prefix with this key's digit: the next command runs that many times.",
  args: { before: arg.prefix() },
  run: ({ before }, { key }) => {
    const digit = /\d$/.exec(key?.name ?? "")?.[0];
    if (!digit) throw new UserError("repeat-key must be run by a key that ends in a digit");
    setCount(Number(`${before ?? ""}${digit}`));
  },
});
