// A file's undo history outlasts its buffer, and Keel.

import {
  defineCommand,
  defineSetting,
  echo,
  hooks,
  isTextBuffer,
  listBuffers,
  type TextBuffer,
  textHooks,
  z,
} from "keel/core";

declare module "keel/core" {
  interface FeatureSettings {
    keepUndoHistory: boolean;
  }
}

defineSetting({
  name: "keepUndoHistory",
  doc: "Whether a file's undo history, with the text that was deleted, is stored for when the file is opened again.",
  schema: z.boolean(),
  default: true,
});

const histories = (): typeof import("./histories") => require("./histories");

/** The buffers whose history is not as it is stored. */
const edited = new WeakSet<TextBuffer>();

function keep(buffer: TextBuffer): void {
  if (!buffer.modified && edited.delete(buffer)) histories().store(buffer);
}

textHooks.findFile.on("restore the undo history", (buffer) => histories().restore(buffer));
textHooks.changed.on("note that the undo history changed", (buffer) => void (buffer.file && edited.add(buffer)));
textHooks.afterSave.on("store the undo history", keep);
hooks.bufferDeleted.on("store the undo history", (buffer) => void (isTextBuffer(buffer) && keep(buffer)));
hooks.beforeExit.on("store the undo histories", () => listBuffers().filter(isTextBuffer).forEach(keep));

defineCommand({
  name: "forget-undo-histories",
  doc: "Delete the stored undo histories of all files. Open buffers keep theirs.",
  run: () => {
    histories().forgetAll();
    echo("The stored undo histories are deleted");
  },
});
