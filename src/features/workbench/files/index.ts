import { existsSync } from "node:fs";
import { defineKeys, defineSetting, expandPath, hooks, z } from "keel/core";
import { visitPath } from "./api";
import "./commands";
import "./format";
import "./pick";
import "./unsaved";

export {
  bytesOfBuffer,
  decodeLike,
  fileHooks,
  findFileBuffer,
  followRename,
  offerToSave,
  reloadChangedFiles,
  saveBuffer,
  visitFile,
} from "./api";
export { promptForEncoding } from "./format";

declare module "keel/core" {
  interface FeatureSettings {
    largestFileMegabytes: number;
  }
}

defineSetting({
  name: "largestFileMegabytes",
  doc: "The size of the largest file that the editor opens.",
  schema: z.number().positive().max(500),
  default: 256,
});

defineKeys("base-mode", {
  "cua vi-normal": { "C-o": "find-file" },
  cua: { "C-k C-r": "find-recent-file", "C-k s": "save-some-buffers" },
  emacs: {
    "C-x C-f": "find-file",
    "C-x C-h": "find-recent-file",
    "C-x C-r": "read-file",
    "C-x s": "save-some-buffers",
  },
});

defineKeys("editor-mode", {
  "cua vi-normal vi-insert": { "C-s": "save-current-buffer", "C-S": "write-file" },
  cua: { "C-o": "find-file" },
  emacs: {
    "C-x C-f": "find-file",
    "C-x C-s": "save-current-buffer",
    "C-x C-w": "write-file",
    "C-x tab | C-x i": "insert-file",
    "C-x C-q": "toggle-read-only",
    "C-x C-v": "reload-current-buffer",
  },
});

hooks.openArgument.on("files", (argument) => {
  const [, path, line, column] = (!existsSync(argument) && /^(.+?):(\d+)(?::(\d+))?:?$/.exec(argument)) || [];
  return path ? visitPath(expandPath(path), Number(line), Number(column ?? 1)) : visitPath(expandPath(argument));
});
