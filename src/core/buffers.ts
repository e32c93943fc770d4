import { Buffer } from "./buffer";
import { hooks } from "./hooks";
import { removeFrom } from "./owner";
import { redraw } from "./redraw";

const created: Buffer[] = [];
const recent: Buffer[] = [];

/** Starts a new buffer and lists it, without showing it. */
export function addBuffer<B extends Buffer>(buffer: B, modes?: readonly string[]): B {
  created.push(buffer);
  recent.push(buffer);
  buffer.start(modes);
  redraw();
  return buffer;
}

/** The open buffers, oldest first. */
export function listBuffers(): Buffer[] {
  return [...created];
}

/** The open buffers, the most recently shown first. */
export function recentBuffers(): Buffer[] {
  return [...recent];
}

/** The open buffers, each followed by those that were opened from it. */
export function bufferTree(): { buffer: Buffer; depth: number }[] {
  const children = Map.groupBy(created, (buffer) => (buffer.opener?.deleted ? undefined : buffer.opener));
  const walk = (parent: Buffer | undefined, depth: number): { buffer: Buffer; depth: number }[] =>
    (children.get(parent) ?? []).flatMap((buffer) => [{ buffer, depth }, ...walk(buffer, depth + 1)]);
  return walk(undefined, 0);
}

/** Finds an open buffer by its id, title or location. */
export function findBuffer(which: unknown): Buffer | undefined {
  if (which instanceof Buffer) return which.deleted ? undefined : which;
  return recent.find(({ id, title, location }) => id === which || title === which || location === which);
}

/** Puts a buffer first among the recent ones. */
export function markRecent(buffer: Buffer): void {
  if (!recent.includes(buffer)) return;
  removeFrom(recent, buffer);
  recent.unshift(buffer);
}

/** Takes a buffer off the lists, and returns whether it was on them. */
export function unlistBuffer(buffer: Buffer): boolean {
  if (!created.includes(buffer)) return false;
  removeFrom(created, buffer);
  removeFrom(recent, buffer);
  hooks.bufferDeleted.emit(buffer);
  for (const child of created) if (child.opener === buffer) child.opener = buffer.opener;
  return true;
}
