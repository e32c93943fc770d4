// A key that the page leaves alone goes on to Chromium's own shortcuts, which would close or reload Keel's window.
// Such a key therefore reaches the page only by way of Bun.

import { type Key, keyParts } from "../core/key";

/** Chords whose default action is the page's: editing, the clipboard and moving the caret. */
const pageChords =
  /^C-(shift-)?([acvxyzbiuVZ]|(keypad)?(left|right|up|down|home|end|insert|delete|enter)|backspace|return|space)$/;

export function isAccelerator({ name, physical = name }: Key): boolean {
  const { control, meta, super: hyper, base } = keyParts(physical);
  if (hyper && navigator.platform.startsWith("Mac")) return !pageChords.test(physical.replace("S-", "C-"));
  if (control) return !pageChords.test(physical);
  return meta ? /^([def]|[IT]|left|right|home|\d)$/.test(base) : /^(f\d+|browser.*|shift-escape)$/.test(physical);
}
