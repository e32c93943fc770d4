import { defineKeyscheme, defineMode } from "keel/core";

defineKeyscheme({ name: "cua", doc: "The keys of most browsers and of VS Code.", parent: "default", yields: true });

defineMode({
  name: "cua-mode",
  doc: "Use CUA keys in this buffer, or go back to the configured keyscheme.",
  group: "keyscheme",
  keyscheme: "cua",
  label: false,
});
