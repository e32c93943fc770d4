import type { Buffer } from "../core/buffer";
import { hooks } from "../core/hooks";
import type { Undo } from "../core/owner";
import type { Pane } from "../core/pane";
import { currentPane, deletePane, listWindows, splitPane } from "../core/window";

export interface Attachment {
  readonly pane: Pane;
  readonly detach: Undo;
}

/**
 * Fixes a buffer below a pane, as an input line stays below a conversation. It goes when that pane closes or shows
 * something else, and other buffers never open in its place.
 */
export function attachBuffer(buffer: Buffer, { to = currentPane(), share = 0.2 } = {}): Attachment {
  const host = to.buffer;
  const pane = splitPane("below", { buffer, pane: to, share });
  pane.panel = true;
  const isOpen = (which: Pane): boolean => listWindows().some(({ panes }) => panes.includes(which));
  const detach = (): void => {
    stop();
    if (isOpen(pane) && pane.panel) deletePane(pane);
  };
  const stop = hooks.layoutChanged.on(() => (isOpen(pane) && isOpen(to) && to.buffer === host) || detach());
  return { pane, detach };
}
