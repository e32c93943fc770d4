// One prompt for commands, buffers, pages, files, symbols and branches.

import { arg, defineCommand, defineKeys } from "keel/core";
import "./sources";

export { defineEverythingSource, type EverythingPreview, type EverythingSource } from "./kinds";
export { recalledText } from "./recall/index";

defineCommand({
  name: "find-anything",
  doc: "Search commands, buffers, bookmarks, history, the project's files, symbols and branches at once.",
  args: { input: arg.string("Start with").optional() },
  run: ({ input }) => (require("./ask") as typeof import("./ask")).findAnything(input),
});

defineKeys("base-mode", {
  cua: { "C-; | C-k ;": "find-anything" },
  emacs: { "C-; | C-x ;": "find-anything" },
  "vi-normal": { "C-; | \\ \\": "find-anything" },
});
