import { defineKeys, defineMode } from "keel/core";
import "./bindings";
import "./commands";
import "./messages";
import "./start";
import "./trouble";

export { systemInformation } from "./system-information";

defineMode({
  name: "help-mode",
  doc: "One-letter keys for Keel's own pages.",
  kind: "web-buffer",
  keys: {
    "cua emacs vi-normal": {
      q: "delete-current-buffer",
      "?": "describe-bindings",
      m: "jump-to-heading",
      n: "next-heading",
      p: "previous-heading",
      t: "headings-panel",
      s: "search-buffer",
    },
  },
});

const helpKeys = Object.entries({
  a: "describe-any",
  b: "describe-bindings",
  c: "describe-command",
  C: "describe-class",
  f: "describe-function",
  k: "describe-key",
  m: "describe-mode",
  r: "manual",
  s: "describe-slot",
  t: "tutorial",
  v: "describe-variable",
});
const under = (prefix: string): Record<string, string> =>
  Object.fromEntries(helpKeys.map(([key, command]) => [`${prefix} ${key}`, command]));

defineKeys("base-mode", { default: under("f1"), emacs: { ...under("C-h"), "C-x ?": "describe-key" } });
