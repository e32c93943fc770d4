// The buffers that reopen-buffer offers.

import { type Buffer, setting } from "keel/core";
import { describeBuffer } from "./buffer-state";
import { parseBuffers, readRow, type SavedBuffer, writeRow } from "./format";

const kept = 100;
let closed: SavedBuffer[] | undefined;
let isStored = false;

export const locationOf = ({ url, file }: SavedBuffer): string => url ?? file ?? "";

/** From now on the list is the profile's. Until then, as in a script, it is this process's alone. */
export function storeClosedBuffers(): void {
  isStored = true;
  closed = undefined;
}

function stored(): SavedBuffer[] {
  const json = readRow("closed") ?? "[]";
  try {
    return parseBuffers(json);
  } catch {
    return [];
  }
}

/** The most recently closed first. */
export function closedBuffers(): SavedBuffer[] {
  closed ??= isStored ? stored() : [];
  return closed;
}

export function keepClosed(keep: (saved: SavedBuffer) => boolean, added: readonly SavedBuffer[] = []): void {
  closed = [...added, ...closedBuffers().filter(keep)].slice(0, kept);
  if (isStored) writeRow("closed", JSON.stringify(closed));
}

export function addClosed(saved: SavedBuffer): void {
  keepClosed((other) => locationOf(other) !== locationOf(saved) || other.container !== saved.container, [saved]);
}

export function rememberClosed(buffer: Buffer): void {
  const saved = describeBuffer(buffer);
  const isPassing = saved?.url === setting("newBufferUrl") || saved?.url?.startsWith("app:history-tree");
  if (saved && !isPassing) addClosed(saved);
}

/** Takes pages out of what reopen-buffer offers. */
export function forgetClosedBuffers(urls: readonly string[]): void {
  const forgotten = new Set(urls);
  const keep = (saved: SavedBuffer): boolean => !forgotten.has(locationOf(saved));
  keepClosed(keep);
  if (!isStored) writeRow("closed", JSON.stringify(stored().filter(keep)));
}
