import { isCharacter, type Key, keyName } from "../core/key";

const notKeys =
  /^(Shift|Control|Alt|AltGraph|Meta|OS|Super|Hyper|Fn|CapsLock|NumLock|ScrollLock|Dead|Compose|Process|Unidentified|Group\w+|ModeChange)$/;
const renamed: Record<string, string> = { " ": "space", Enter: "return" };
/** Unshifted and shifted, on a US layout. */
const punctuation: Record<string, string> = {
  Backquote: "`~",
  BracketLeft: "[{",
  BracketRight: "]}",
  Semicolon: ";:",
  Quote: "'\"",
  Comma: ",<",
  Period: ".>",
  Slash: "/?",
};

function physicalBase({ key, code, shiftKey }: KeyboardEvent): string | undefined {
  if (!/^\p{L}$/u.test(key) || /\p{Script=Latin}/u.test(key)) return undefined;
  return /^Key[A-Z]$/.test(code) ? code.charAt(3).toLowerCase() : punctuation[code]?.charAt(Number(shiftKey));
}

/** The key of a DOM event; nothing for modifiers, dead keys and what belongs to an input method. */
export function keyOf(event: KeyboardEvent): Key | undefined {
  const { key, code, keyCode } = event;
  if (!key || event.isComposing || keyCode === 229 || notKeys.test(key)) return undefined;
  // Some systems report AltGr as Control with Alt.
  const altGraph = event.getModifierState("AltGraph") && event.ctrlKey && event.altKey;
  const held = { control: event.ctrlKey && !altGraph, meta: event.altKey && !altGraph, super: event.metaKey };
  const name = (base: string, shift = event.shiftKey): string => keyName({ ...held, shift, base });

  const real = { code, keyCode, shift: event.shiftKey || undefined, repeat: event.repeat || undefined };

  if (isCharacter(key) && key !== " ") {
    // In a chord only Shift decides the case, so that Caps Lock does not turn C-w into C-W.
    const chord = held.control || held.meta || held.super;
    const physical = physicalBase(event);
    const capsLock = event.getModifierState("CapsLock") || undefined;
    return { name: chord ? name(key.toLowerCase()) : key, physical: physical && name(physical), capsLock, ...real };
  }
  const base = renamed[key] ?? key.replace(/^Arrow/, "").toLowerCase();
  const keypad = event.location === KeyboardEvent.DOM_KEY_LOCATION_NUMPAD;
  return { name: name(keypad ? `keypad${base === "return" ? "enter" : base}` : base), ...real };
}
