import { z } from "zod";
import type { Buffer } from "./buffer";
import { type Claims, isFieldKey, type Key, keyName, keyParts, keyVariants, parseKey } from "./key";
import { type Binding, Keymap } from "./keymap";
import { keymapOf, keyschemeLineage, keyschemes } from "./keyscheme";
import { defineSetting } from "./settings";

declare module "./settings" {
  interface FeatureSettings {
    reservedKeys: string[];
  }
}

function isKey(spelling: string): boolean {
  try {
    return !!parseKey(spelling);
  } catch {
    return false;
  }
}

defineSetting({
  name: "reservedKeys",
  doc: "The keys whose bindings come first even in a page's field or widget. A page never sees them.",
  schema: z.array(z.string().refine(isKey, { error: ({ input }) => `Not a single key: ${input}` })),
  default: ["C-space", "C-l", "C-j", "C-t", "C-w", "C-tab", "f6", "C-q"],
});

/** Keel's commands for these work by giving the page the same key. */
const relayedKeys = /^C-[acvxzZ]$/;

export interface BoundKey {
  readonly sequence: string;
  readonly binding: Binding;
  readonly keymap: Keymap;
}

/** What a sequence leads to. Without a binding, it is a prefix. */
export interface Lookup {
  readonly sequence: string;
  readonly binding?: Binding;
  readonly keymap: Keymap;
}

/** The keymaps in force in a buffer, in the order in which they are asked. */
export function activeKeymaps(buffer: Buffer): Keymap[] {
  const modes = buffer.modeLineage.filter((mode) => mode.keysWhen?.(buffer) ?? true);
  const exclusive = modes.find((mode) => mode.exclusive);
  return [
    new Keymap("override map", buffer.setting("overrideMap")),
    ...keyschemeLineage(buffer.keyscheme).flatMap((keyscheme) =>
      (exclusive ? [exclusive] : modes).map(({ name }) => keymapOf(name, keyscheme)),
    ),
  ];
}

export function swallowsUnbound(buffer: Buffer): boolean {
  return keyschemes.find(buffer.keyscheme)?.swallows === true && !buffer.modeLineage.some((mode) => mode.exclusive);
}

/** While a page's text field has focus, the keys that it types with are its own. */
function belongsToField(buffer: Buffer, name: string): boolean {
  if (!buffer.editing || !isFieldKey(name) || swallowsUnbound(buffer)) return false;
  return !buffer.modeLineage.some((mode) => mode.fieldKeys?.includes(name));
}

/** Whether a field or a widget may have a key before its binding does. `name` is what the key was found under. */
export function yieldsKey(buffer: Buffer, name: string): boolean {
  const yields = keyschemeLineage(buffer.keyscheme).map((scheme) => keyschemes.find(scheme)?.yields);
  if (!yields.find((given) => given !== undefined) || relayedKeys.test(name) || /button\d$/.test(name)) return false;
  if (buffer.setting("reservedKeys").map(parseKey).includes(name)) return false;
  if (buffer.modeLineage.some((mode) => mode.exclusive || mode.fieldKeys?.includes(name))) return false;
  return !activeKeymaps(buffer).some((keymap) => keymap.isUsers(name));
}

function find(keymaps: readonly Keymap[], sequence: string): Lookup | undefined {
  for (const keymap of keymaps) {
    const binding = keymap.entries.get(sequence);
    if (binding !== undefined || keymap.isPrefix(sequence)) return { sequence, binding, keymap };
  }
  return undefined;
}

/** Looks `key` up after `prefix`, a sequence that an earlier lookup returned. */
export function lookupKey(buffer: Buffer, key: Key, prefix = ""): Lookup | undefined {
  if (!prefix && belongsToField(buffer, key.name)) return undefined;
  const keymaps = activeKeymaps(buffer);
  const translates = buffer.setting("keyTranslation");
  const variants = translates ? keyVariants(key) : [key.name, key.physical ?? key.name];
  if (prefix && translates) variants.push(...variants.map((name) => keyName({ ...keyParts(name), control: false })));
  for (const name of variants) {
    const found = find(keymaps, prefix ? `${prefix} ${name}` : name);
    if (found) return found;
  }
  return undefined;
}

/** Every binding that keys can reach in a buffer; those that others hide are left out. */
export function activeBindings(buffer: Buffer): BoundKey[] {
  const keymaps = activeKeymaps(buffer);
  const reachable = (sequence: string, keymap: Keymap): boolean =>
    sequence.split(" ").every((_, index, keys) => {
      const found = find(keymaps, keys.slice(0, index + 1).join(" "));
      return index === keys.length - 1 ? found?.keymap === keymap : found?.binding === undefined;
    });
  return keymaps.flatMap((keymap) =>
    [...keymap.entries].flatMap(([sequence, binding]) =>
      reachable(sequence, keymap) ? [{ sequence, binding, keymap }] : [],
    ),
  );
}

/** The sequences that run each command in a buffer, the keyscheme's own first. */
export function keysByCommand(buffer: Buffer): Map<string, string[]> {
  const keys = new Map<string, string[]>();
  const reached = new Map(activeBindings(buffer).map(({ sequence, binding }) => [sequence, binding]));
  const keymaps = activeKeymaps(buffer);
  // The override map comes last, and a key that it merely repeats keeps its place in the keyscheme.
  for (const { entries } of [...keymaps.slice(1), ...keymaps.slice(0, 1)]) {
    for (const [sequence, binding] of entries) {
      if (typeof binding !== "string" || reached.get(sequence) !== binding) continue;
      keys.set(binding, [...(keys.get(binding) ?? []), sequence]);
      reached.delete(sequence);
    }
  }
  return keys;
}

/** The keys that a surface must hand over while `buffer` has the keyboard. */
export function claimsOf(buffer: Buffer): Claims {
  const all = swallowsUnbound(buffer) || buffer.modeLineage.some((mode) => mode.unboundKey);
  const rest = all ? "all" : buffer.claimsUnbound;
  if (rest === "all") return { keys: [], rest };
  const first = activeKeymaps(buffer).flatMap(({ entries }) =>
    [...entries.keys()].map((keys) => keys.split(" ")[0] ?? ""),
  );
  return { keys: [...new Set(first)].filter((name) => !belongsToField(buffer, name)), rest };
}
