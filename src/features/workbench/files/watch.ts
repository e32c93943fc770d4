// Notices when other programs change the files of buffers.

import { existsSync, type FSWatcher, realpathSync, watch } from "node:fs";
import { basename, dirname } from "node:path";
import {
  choose,
  currentBuffer,
  currentPrompt,
  detached,
  hooks,
  ignore,
  isTextBuffer,
  isVisible,
  reportError,
  type TextBuffer,
  textHooks,
  warn,
} from "keel/core";
import { stampOf } from "./read";
import { revert } from "./revert";
import { fileBuffers, stateOf } from "./state";

const settleMs = 60;
/** A question that opened while someone types would take their keys. */
const typingPauseMs = 3000;

const watchers = new Map<string, FSWatcher>();
let names = new Set<string>();
let timer: Timer | undefined;
let lastTouched = 0;

async function askAboutConflict(buffer: TextBuffer): Promise<void> {
  const answer = await choose(`${buffer.name} changed on disk, and has unsaved edits`, ["keep my edits", "reload"]);
  if (answer === "reload") revert(buffer);
}

/** Reloads a clean buffer whose file has changed, and tells of a modified one. */
export function syncWithDisk(buffer: TextBuffer): void {
  const state = stateOf(buffer);
  const stamp = buffer.file && stampOf(buffer.file);
  if (!state.followed || !buffer.file || stamp === state.stamp) {
    state.conflict = undefined;
    return;
  }
  if (stamp && !buffer.modified) {
    try {
      return revert(buffer);
    } catch (error) {
      if (state.conflict !== stamp) reportError(error);
      state.conflict = stamp;
    }
  }
  if (state.conflict === (stamp ?? "deleted")) return;
  state.conflict = stamp ?? "deleted";
  warn(`${buffer.name} ${stamp ? "changed on disk, and has unsaved edits" : "was deleted on disk"}`);
  const idle = Date.now() - lastTouched > typingPauseMs;
  if (stamp && idle && isVisible() && currentBuffer() === buffer && !currentPrompt()) {
    detached(() => askAboutConflict(buffer)).catch(reportError);
  }
}

export function syncAll(): void {
  for (const buffer of fileBuffers()) syncWithDisk(buffer);
}

function onEvent(_: string, name: string | null): void {
  if (timer || (name !== null && !names.has(name))) return;
  timer = setTimeout(() => {
    timer = undefined;
    syncAll();
  }, settleMs).unref();
}

/** Watches the folders of all open files, since many programs save by replacing the file. */
export function watchFiles(): void {
  const paths = fileBuffers().flatMap(({ file }) => (existsSync(file) ? [file, realpathSync(file)] : [file]));
  const folders = new Set(paths.map((path) => dirname(path)));
  names = new Set(paths.map((path) => basename(path)));
  for (const [folder, watcher] of watchers) if (!folders.has(folder) && watchers.delete(folder)) watcher.close();
  for (const folder of folders) {
    try {
      if (!watchers.has(folder))
        watchers.set(folder, watch(folder, { persistent: false }, onEvent).on("error", ignore));
    } catch {
      // No such folder yet, or no watches left. The file is still checked when it is shown and saved.
    }
  }
}

textHooks.moved.on("note typing", () => {
  lastTouched = Date.now();
});
hooks.bufferShown.on("check the file on disk", (buffer) => isTextBuffer(buffer) && syncWithDisk(buffer));
hooks.bufferDeleted.on("stop watching its file", (buffer) => isTextBuffer(buffer) && watchFiles());
