import { defineKeys, defineMode } from "keel";
import "./bindings";
import "./messages";
import "./start";

defineMode({
  name: "help-mode",
  doc: "One-letter keys for Keel's own pages.",
  kind: "web-buffer",
  keys: { "cua emacs vi-normal": { q: "delete-current-buffer", "?": "describe-bindings" } },
});

defineKeys("base-mode", { default: { "f1 b": "describe-bindings" }, emacs: { "C-h b": "describe-bindings" } });
