// vi's keys are characters, with control characters for Escape, Return and the like, or names such as `<Left>`.

import { type Key, keyParts, parseKeys, typedText } from "keel/core";

export const escapeKey = "\x1b";

/** Keel's name, vi's key, and its names in Vim's notation. */
const named: readonly (readonly [keel: string, key: string, ...spellings: string[]])[] = [
  ["escape", escapeKey, "esc"],
  ["return", "\r", "cr", "enter", "return"],
  ["tab", "\t", "tab"],
  ["space", " ", "space"],
  ["backspace", "\b", "bs"],
  ["<", "<", "lt"],
  ["|", "|", "bar"],
  ["\\", "\\", "bslash", "leader"],
  ["delete", "<Del>", "del"],
  ["insert", "<Ins>", "ins", "insert"],
  ...["Left", "Right", "Up", "Down", "Home", "End", "PageUp", "PageDown"].map(
    (name) => [name.toLowerCase(), `<${name}>`, name.toLowerCase()] as const,
  ),
];

export const isNamed = (key: string): boolean => key.length > 2 && key.startsWith("<");

function fromName(name: string): string {
  const { control, meta, base } = keyParts(name);
  if (control && !meta && /^[a-z[\\\]^_]$/.test(base)) return String.fromCharCode(base.charCodeAt(0) & 31);
  return named.find(([keel]) => keel === name)?.[1] ?? typedText({ name }) ?? `<${name}>`;
}

/** A `literal` key is the character that it types. Any other goes by its place on a Latin keyboard. */
export function fromKey(key: Key, literal: boolean): string {
  return key.text ?? fromName(literal && typedText(key) ? key.name : (key.physical ?? key.name));
}

export function toKey(key: string): Key {
  const name = named.find(([, other]) => other === key)?.[0];
  if (name) return { name };
  if (key === "\n") return { name: "return" };
  if (isNamed(key)) return { name: key.slice(1, -1) };
  const code = key.charCodeAt(0);
  return { name: code < 32 ? `C-${String.fromCharCode(code + 64).toLowerCase()}` : key };
}

function spelled(name: string): string | undefined {
  const lower = name.toLowerCase();
  const known = named.find(([, , ...spellings]) => spellings.includes(lower))?.[1];
  if (known || lower === "nop") return known ?? "";
  if (!/^([csma]-|f\d)/.test(lower)) return undefined;
  try {
    return fromName(parseKeys(lower.replace(/\bc-/, "C-").replace(/\b[am]-/, "M-"))[0] ?? "");
  } catch {
    return undefined;
  }
}

/** Reads Vim's notation, as in `ciw<C-r>0<Esc>`. */
export function parseNotation(text: string): string[] {
  return (text.match(/<(?:\w-)*(?:\w+|[^\s<>])>|./gsu) ?? []).flatMap((part) => {
    const key = isNamed(part) ? spelled(part.slice(1, -1)) : part;
    return key === undefined ? [...part] : key ? [key] : [];
  });
}

/** Marks a key that has no character, in a register's text. */
const lead = "\x80";

export const keysToText = (keys: readonly string[]): string =>
  keys.map((key) => (isNamed(key) ? lead + key : key)).join("");

export function textToKeys(text: string): string[] {
  return (text.match(/\x80<.[^>]+>|./gsu) ?? []).map((key) => (key.length > 2 ? key.slice(1) : key));
}
