// A key that the page leaves alone goes on to Chromium's own shortcuts, which would close or reload Keel's window.

import { type Key, keyParts } from "../core/key";

/** Chords whose default action is the page's: editing, the clipboard and moving the caret. */
const pageChords =
  /^C-(shift-)?([acvxyzbiuVZ]|(keypad)?(left|right|up|down|home|end|insert|delete|enter)|backspace|return|space)$/;

function isAccelerator({ name, physical = name }: Key): boolean {
  const { control, meta, super: hyper, base } = keyParts(physical);
  if (hyper && navigator.platform.startsWith("Mac")) return !pageChords.test(physical.replace("S-", "C-"));
  if (control) return !pageChords.test(physical);
  return meta ? /^([def]|[IT]|left|right|home|\d)$/.test(base) : /^(f\d+|browser.*|shift-escape)$/.test(physical);
}

/** Cancels the default action of such a key, but only after the page's handlers, which may ignore a cancelled event. */
export function disarm(event: KeyboardEvent, key: Key): void {
  if (!isAccelerator(key)) return;
  const done = new AbortController();
  const afterHandlers = (seen: Event): void => {
    if (seen.cancelBubble || (seen.currentTarget === window && seen.eventPhase === Event.BUBBLING_PHASE))
      seen.preventDefault();
  };
  for (const target of event.composedPath()) {
    for (const capture of [true, false])
      target.addEventListener("keydown", afterHandlers, { capture, signal: done.signal });
  }
  setTimeout(() => done.abort());
}
