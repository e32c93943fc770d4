// The matches of each buffer's last search.

import type { TextBuffer, Undo } from "keel/core";
import { matches } from "../views";

export const highlights = new WeakMap<TextBuffer, { pattern: RegExp; hide?: Undo }>();

/** Colours a pattern's matches, and makes it the buffer's last search. */
export function showMatches(buffer: TextBuffer, pattern: RegExp): void {
  highlights.set(buffer, { pattern, hide: matches.enable(buffer, { source: pattern.source, flags: pattern.flags }) });
}

export function hideMatches(buffer: TextBuffer): void {
  const shown = highlights.get(buffer);
  shown?.hide?.();
  if (shown) shown.hide = undefined;
}

export function lastPattern(buffer: TextBuffer): RegExp | undefined {
  return highlights.get(buffer)?.pattern;
}
