import { isCharacter, type Key, keyParts } from "../core/key";
import type { CDPSession } from "./browser";

const named: Record<string, [key: string, keyCode: number]> = {
  backspace: ["Backspace", 8],
  tab: ["Tab", 9],
  return: ["Enter", 13],
  enter: ["Enter", 13],
  escape: ["Escape", 27],
  space: [" ", 32],
  pageup: ["PageUp", 33],
  pagedown: ["PageDown", 34],
  end: ["End", 35],
  home: ["Home", 36],
  left: ["ArrowLeft", 37],
  up: ["ArrowUp", 38],
  right: ["ArrowRight", 39],
  down: ["ArrowDown", 40],
  insert: ["Insert", 45],
  delete: ["Delete", 46],
  contextmenu: ["ContextMenu", 93],
};

function describe(base: string): { key: string; keyCode: number; code: string } {
  const upper = base.toUpperCase();
  if (/^[a-z\d]$/i.test(base))
    return { key: base, keyCode: upper.charCodeAt(0), code: `${/\d/.test(base) ? "Digit" : "Key"}${upper}` };
  if (/^f\d+$/.test(base)) return { key: upper, keyCode: 111 + Number(base.slice(1)), code: upper };
  const [key, keyCode] = named[base.replace(/^keypad/, "")] ?? [base, 0];
  return { key, keyCode, code: key === " " ? "Space" : keyCode ? key : "" };
}

/** Sends a key to whatever has focus in the window. Chromium's own shortcuts ignore such a key. */
export async function dispatchKey(cdp: CDPSession, pressed: Key): Promise<void> {
  if (pressed.text !== undefined) return void (await cdp.send("Input.insertText", { text: pressed.text }));
  const { control, meta, super: hyper, shift, base } = keyParts(pressed.pressed ?? pressed.name);
  if (/^button\d$/.test(base)) return;
  const { key, keyCode, code } = describe(base);
  const shifted = shift || pressed.shift || (isCharacter(base) && base !== base.toLowerCase());
  const event = {
    key,
    code: pressed.code ?? code,
    windowsVirtualKeyCode: pressed.keyCode ?? keyCode,
    modifiers: (meta ? 1 : 0) | (control ? 2 : 0) | (hyper ? 4 : 0) | (shifted ? 8 : 0),
    isKeypad: base.startsWith("keypad"),
    // A time before the page began reaches it as a `timeStamp` of 0, by which its surface knows a replayed key.
    timestamp: 1,
  };
  const text = control || meta || hyper ? undefined : key === "Enter" ? "\r" : isCharacter(key) ? key : undefined;
  await Promise.all([
    cdp.send("Input.dispatchKeyEvent", {
      ...event,
      type: text ? "keyDown" : "rawKeyDown",
      text,
      autoRepeat: pressed.repeat,
    }),
    cdp.send("Input.dispatchKeyEvent", { ...event, type: "keyUp" }),
  ]);
}
