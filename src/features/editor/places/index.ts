// Bookmarks of places in files.

import { existsSync } from "node:fs";
import { arg, defineCommand, defineFace, defineKeys, profilePath, textHooks } from "keel/core";
import { fileHooks } from "../../workbench/files/index";
import "../editing/index";

const places = (): typeof import("./commands") => require("./commands");
const marks = (): typeof import("./marks") => require("./marks");
const name = arg.string("Name").min(1).optional();

defineFace("bookmarked", "box-shadow: inset 3px 0 var(--accent)");

defineCommand({
  name: "bookmark-set",
  doc: "Bookmark the point's place in this file. A bookmark of the same name moves here.",
  mode: "editor-mode",
  args: { name },
  run: (args) => places().set(args.name),
});
defineCommand({
  name: "bookmark-jump",
  doc: "Go to a bookmarked place in a file.",
  args: { name },
  run: (args) => places().jump(args.name),
});
defineCommand({
  name: "bookmark-rename",
  doc: "Give a bookmarked place in a file another name.",
  args: { name, to: name },
  run: (args) => places().rename(args.name, args.to),
});
defineCommand({
  name: "bookmark-delete",
  doc: "Delete bookmarks of places in files.",
  args: { name },
  run: (args) => places().remove(args.name),
});

const under = (prefix: string): Record<string, string> => ({
  [`${prefix} m`]: "bookmark-set",
  [`${prefix} b | ${prefix} l`]: "bookmark-jump",
  [`${prefix} R`]: "bookmark-rename",
  [`${prefix} D`]: "bookmark-delete",
});

defineKeys("editor-mode", { cua: under("C-k m"), emacs: under("C-x r"), "vi-normal": under("\\ m") });

const anyExist = (): boolean => existsSync(profilePath("places.rec"));

textHooks.findFile.on("mark the bookmarked places", (buffer) => void (anyExist() && marks().show(buffer)));
textHooks.afterSave.on("move the bookmarked places", (buffer) => void (anyExist() && marks().record(buffer)));
fileHooks.moved.on("move the bookmarked places", (from, to) => void (anyExist() && marks().followMove(from, to)));
