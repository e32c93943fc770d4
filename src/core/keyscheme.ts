import { type Bindings, Keymap } from "./keymap";
import type { Undo } from "./owner";
import { Registry } from "./registry";

export interface Keyscheme {
  readonly name: string;
  readonly doc: string;
  /** The keyscheme whose bindings apply where this one has none. */
  readonly parent?: string;
  /** Whether unbound keys are dropped, where otherwise the page or the text would get them. */
  readonly swallows?: boolean;
  /** Whether a page's field or widget that the user has entered sees bound keys first. By default, as the parent. */
  readonly yields?: boolean;
}

export const keyschemes = new Registry<Keyscheme>("keyscheme");

/** Defines a keyscheme for the `keyscheme` setting. Where it binds no key, its parent's keys apply. */
export function defineKeyscheme(keyscheme: Keyscheme): Undo {
  return keyschemes.add(keyscheme);
}

defineKeyscheme({ name: "default", doc: "The keys that cua, emacs and vi-normal have in common." });

/** A keyscheme's name, then its ancestors' names. */
export function keyschemeLineage(name: string): string[] {
  const parent = keyschemes.find(name)?.parent;
  return parent ? [name, ...keyschemeLineage(parent)] : [name];
}

/** Bindings by keyscheme. A heading may name several: `{ "cua emacs": { ... } }`. */
export type KeyTable = Readonly<Record<string, Bindings>>;

const keymaps = new Map<string, Keymap>();

/** A mode's keymap for one keyscheme. */
export function keymapOf(mode: string, keyscheme: string): Keymap {
  const name = `${mode} (${keyscheme})`;
  const keymap = keymaps.get(name) ?? new Keymap(name);
  keymaps.set(name, keymap);
  return keymap;
}

/** Binds keys in a mode. */
export function defineKeys(mode: string, table: KeyTable): Undo {
  const undos = Object.entries(table).flatMap(([names, bindings]) =>
    names.split(" ").map((keyscheme) => keymapOf(mode, keyscheme).define(bindings)),
  );
  return () => {
    for (const undo of undos) undo();
  };
}
