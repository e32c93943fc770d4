import { errorMessage, listBuffers, recentBuffers, reportError } from "keel/core";
import { describeBuffer } from "./buffer-state";
import { strikesOf } from "./crashes";
import { type SavedBuffer, type SavedSession, writeRow } from "./format";
import { describeWindows } from "./layout";

/** Files of the last session that have no buffer yet. They are part of every save until they do. */
export const waitingFiles = new Set<SavedBuffer>();

let isSaving = false;
let scheduled = false;
let written: string | undefined;
let lastFault = "";

/** Nothing is saved before the last session is back, or a start that fails would replace it with nothing. */
export function setSaving(on: boolean): void {
  isSaving = on;
}

function describeSession(): SavedSession {
  const kept = listBuffers().flatMap((buffer) => {
    const saved = describeBuffer(buffer);
    return saved ? [{ buffer, saved }] : [];
  });
  const places = new Map(kept.map(({ buffer }, index) => [buffer, index]));
  const buffers = kept.map(({ buffer, saved }) => ({
    ...saved,
    opener: buffer.opener && places.get(buffer.opener),
    strikes: strikesOf(buffer),
  }));
  return {
    buffers: [...buffers, ...waitingFiles],
    recent: recentBuffers().flatMap((buffer) => places.get(buffer) ?? []),
    windows: describeWindows(places),
  };
}

export function saveNow(): void {
  if (!isSaving) return;
  try {
    const json = JSON.stringify(describeSession());
    if (json !== written) writeRow("open", json);
    written = json;
  } catch (error) {
    if (errorMessage(error) !== lastFault) reportError(error, "Cannot save the session");
    lastFault = errorMessage(error);
  }
}

/** Says that something that the session holds has changed. Calls in one turn of the event loop cost one save. */
export function saveSession(): void {
  if (scheduled || !isSaving) return;
  scheduled = true;
  setImmediate(() => {
    scheduled = false;
    saveNow();
  });
}

let timer: Timer | undefined;

/** For what changes often and matters little, such as a title or the point. */
export function saveLater(): void {
  if (timer || !isSaving) return;
  timer = setTimeout(() => {
    timer = undefined;
    saveNow();
  }, 2000).unref();
}
