import { setImmediate as nextTurn } from "node:timers/promises";
import {
  type Buffer,
  currentBuffer,
  errorMessage,
  hooks,
  ignore,
  isVisible,
  isWebBuffer,
  markRecent,
  reportError,
  shellOf,
  warn,
  webHooks,
} from "keel/core";
import { reviveBuffer, reviveWebBuffer } from "./buffer-state";
import { addClosed } from "./closed";
import { watchRestored } from "./crashes";
import { parseSession, readRow, type SavedBuffer, type SavedSession, writeRow } from "./format";
import { heldBuffers, reviveWindows } from "./layout";
import { saveSession, waitingFiles } from "./save";

/** How long hidden files wait, after the window has opened, for the first page or text to be drawn. */
const firstPageMs = 2000;
const firstTextMs = 300;

function readSession(): SavedSession | undefined {
  const json = readRow("open");
  try {
    return json === undefined ? undefined : parseSession(json);
  } catch {
    writeRow("unreadable", json ?? "");
    warn('The saved session is damaged. It is kept in the row "unreadable" of the table session in keel.sqlite');
    return undefined;
  }
}

/** A file may be on a disk that is not mounted now, so one that fails stays within reach of reopen-buffer. */
async function reviveFile(saved: SavedBuffer): Promise<Buffer | undefined> {
  try {
    return await reviveBuffer(saved);
  } catch (error) {
    addClosed(saved);
    warn(`Not restored: ${errorMessage(error)}`);
    return undefined;
  }
}

/** Reads the files that no pane holds, one at a time, once the window has what it shows. */
async function reviveHiddenFiles(): Promise<void> {
  if (isVisible()) {
    await new Promise<unknown>((resolve) => {
      shellOf().then(() => setTimeout(resolve, isWebBuffer(currentBuffer()) ? firstPageMs : firstTextMs), ignore);
      webHooks.loaded.once(resolve);
      hooks.key.once(resolve);
    });
  }
  for (const saved of waitingFiles) {
    await nextTurn();
    await reviveFile(saved);
    waitingFiles.delete(saved);
  }
  saveSession();
}

export async function restoreSession(): Promise<void> {
  const session = readSession();
  if (!session) return;
  const held = heldBuffers(session.windows);
  const buffers = new Map<number, Buffer>();
  for (const [index, saved] of session.buffers.entries()) {
    if (saved.file !== undefined && !held.has(index)) {
      waitingFiles.add({ ...saved, opener: undefined });
      continue;
    }
    const buffer = saved.file === undefined ? reviveWebBuffer(saved) : await reviveFile(saved);
    if (!buffer) continue;
    buffer.opener = buffers.get(saved.opener ?? -1);
    buffers.set(index, buffer);
    if (isWebBuffer(buffer)) watchRestored(buffer, saved.strikes);
  }
  reviveWindows(session.windows, buffers);
  for (const buffer of session.recent.toReversed().flatMap((index) => buffers.get(index) ?? [])) markRecent(buffer);
  if (waitingFiles.size > 0) hooks.afterStartup.once(() => void reviveHiddenFiles().catch(reportError));
}
