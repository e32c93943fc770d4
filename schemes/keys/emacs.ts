import { defineKeyscheme, defineMode } from "keel/core";

defineKeyscheme({ name: "emacs", doc: "The keys of Emacs.", parent: "default" });

defineMode({
  name: "emacs-mode",
  doc: "Use Emacs keys in this buffer, or go back to the configured keyscheme.",
  group: "keyscheme",
  keyscheme: "emacs",
});
