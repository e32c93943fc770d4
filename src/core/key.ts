// Key notation. Runs in Bun, in the shell and in pages, so it imports nothing.

export interface Key {
  /** The canonical spelling: `a`, `C-x`, `C-M-shift-left`. Text from an input method has the name `text`. */
  readonly name: string;
  /** What the key would be called on a US layout, when the layout in use is not Latin. */
  readonly physical?: string;
  readonly text?: string;
  /** The name before modifiers were remapped, under which a page gets the key. */
  readonly pressed?: string;
  readonly capsLock?: boolean;
  /** What the DOM said of a real key, for replaying it. */
  readonly code?: string;
  readonly keyCode?: number;
  readonly shift?: boolean;
  readonly repeat?: boolean;
}

export interface KeyParts {
  control: boolean;
  meta: boolean;
  super: boolean;
  shift: boolean;
  base: string;
}

/** What a surface must swallow: these keys, and of the others none, all, or all that type no character. */
export interface Claims {
  readonly keys: readonly string[];
  readonly rest: "none" | "controls" | "all";
  /** Whether characters are commands, as in vi's normal state, so that an input method has no business. */
  readonly commands?: boolean;
}

const modifiers = new Map<string, Exclude<keyof KeyParts, "base">>([
  ["C", "control"],
  ["control", "control"],
  ["ctrl", "control"],
  ["M", "meta"],
  ["meta", "meta"],
  ["alt", "meta"],
  ["S", "super"],
  ["super", "super"],
  ["s", "shift"],
  ["shift", "shift"],
]);

const aliases = new Map(
  Object.entries({
    ret: "return",
    enter: "return",
    spc: "space",
    esc: "escape",
    del: "backspace",
    hyphen: "-",
    prior: "pageup",
    next: "pagedown",
    pagehome: "home",
    pageend: "end",
    keypadprior: "keypadpageup",
    keypadnext: "keypadpagedown",
    keypadreturn: "keypadenter",
  }),
);

const namedKey =
  /^((keypad)?(up|down|left|right|home|end|pageup|pagedown|insert|delete|clear)|keypadenter|return|space|tab|escape|backspace|contextmenu|pause|printscreen|f\d\d?|button\d|(browser|media|audio)[a-z]+)$/;

export function isCharacter(base: string): boolean {
  return base.length === 1 || (base.length === 2 && (base.codePointAt(0) ?? 0) > 0xffff);
}

export function keyParts(name: string): KeyParts {
  const parts: KeyParts = { control: false, meta: false, super: false, shift: false, base: name };
  for (let match = /^([a-z]+)-(.+)$/is.exec(name); match; match = /^([a-z]+)-(.+)$/is.exec(parts.base)) {
    const [, prefix = "", rest = ""] = match;
    const modifier = modifiers.get(prefix.length > 1 ? prefix.toLowerCase() : prefix);
    if (!modifier) break;
    parts[modifier] = true;
    parts.base = rest;
  }
  return parts;
}

/** Shift is part of a character (`C-W`), and a prefix only on named keys (`shift-left`). */
export function keyName({ control, meta, super: hyper, shift, base }: KeyParts): string {
  const character = isCharacter(base);
  const upper = base.toUpperCase();
  const prefix = `${control ? "C-" : ""}${meta ? "M-" : ""}${hyper ? "S-" : ""}${shift && !character ? "shift-" : ""}`;
  return prefix + (shift && character && isCharacter(upper) ? upper : base);
}

export function parseKey(spelling: string): string {
  const parts = keyParts(spelling);
  if (!isCharacter(parts.base)) {
    const lower = parts.base.replace(/^<(.+)>$/, "$1").toLowerCase();
    parts.base = aliases.get(lower) ?? lower;
    if (!isCharacter(parts.base) && !namedKey.test(parts.base)) throw new Error(`Unknown key: ${spelling}`);
  }
  return keyName(parts);
}

/** Canonical names for a sequence such as `C-x RET`. */
export function parseKeys(sequence: string): string[] {
  return sequence.split(/\s+/).filter(Boolean).map(parseKey);
}

/** The keys that type `text`, in the notation that `press` takes. */
export function keysFor(text: string): string {
  const names: Record<string, string> = { " ": "space", "\n": "return", "\t": "tab" };
  return [...text].map((character) => names[character] ?? character).join(" ");
}

/** The text that a key types, if it types any. */
export function typedText(key: Key): string | undefined {
  if (key.text !== undefined) return key.text;
  if (key.name === "space" || key.name === "shift-space") return " ";
  return isCharacter(key.name) ? key.name : undefined;
}

/** Whether a text field has a use for the key: a character, or a key that moves the caret or deletes. */
export function isFieldKey(name: string): boolean {
  const { control, meta, super: hyper, base } = keyParts(name);
  return !control && !meta && !hyper && !/^(escape|f\d+|button\d|browser.*)$/.test(base);
}

function flipCase(character: string): string {
  const lower = character.toLowerCase();
  return lower === character ? character.toUpperCase() : lower;
}

/** The names to look a key up under, best first: as it is, then without Shift or Caps Lock. */
export function keyVariants(key: Key): string[] {
  const names = key.physical ? [key.name, key.physical] : [key.name];
  const retries = names.flatMap((name) => {
    const parts = keyParts(name);
    if (isCharacter(parts.base)) return key.capsLock && name === parts.base ? [flipCase(name)] : [];
    const base = parts.base === "keypadenter" ? "return" : parts.base.replace(/^keypad/, "");
    return [
      keyName({ ...parts, base }),
      keyName({ ...parts, shift: false }),
      keyName({ ...parts, base, shift: false }),
    ];
  });
  return [...new Set([...names, ...retries])];
}

export function isClaimed(key: Key, claims: Claims): boolean {
  if (claims.rest === "all" || (claims.rest === "controls" && typedText(key) === undefined)) return true;
  return keyVariants(key).some((name) => claims.keys.includes(name));
}
