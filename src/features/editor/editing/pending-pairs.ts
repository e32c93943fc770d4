// The closers that came with their openers, and that the user has not typed over yet.

import { type Point, type TextBuffer, textHooks } from "keel/core";

interface Pending {
  readonly open: Point;
  readonly close: Point;
  readonly closer: string;
}

const pending = new WeakMap<TextBuffer, Pending[]>();

/** A closer belongs to the text once the point has left its pair. */
textHooks.moved.on("forget the pairs that were left", (buffer) => {
  const { ranges } = buffer.state.selection;
  const isHeld = ({ open, close }: Pending): boolean =>
    ranges.some(({ head }) => open.position <= head && head <= close.position);
  const pairs = pending.get(buffer);
  if (pairs?.length) pending.set(buffer, pairs.filter(isHeld));
});

/** Notes the closer that has just been put at a position. */
export function addPending(buffer: TextBuffer, position: number, closer: string): void {
  const [open, close] = [buffer.makePoint(position), buffer.makePoint(position, "left-inserting")];
  pending.set(buffer, [...(pending.get(buffer) ?? []), { open, close, closer }]);
}

/** The closer that waits at a position, if one does. With `isEmpty`, nothing may have been typed into its pair. */
export function pendingAt(buffer: TextBuffer, position: number, isEmpty = false): string | undefined {
  const isThere = ({ open, close, closer }: Pending): boolean =>
    close.position === position &&
    (!isEmpty || open.position === position) &&
    buffer.state.sliceDoc(position, position + closer.length) === closer;
  return pending.get(buffer)?.findLast(isThere)?.closer;
}

export const isPending = (buffer: TextBuffer, position: number): boolean => pendingAt(buffer, position) !== undefined;
