// What `:map` and its kin have defined.

import { defineKeys, keymapOf, type Undo } from "keel/core";
import { isNamed, toKey } from "./notation";

/** Normal, visual, operator-pending and insert. */
export type MapMode = "n" | "v" | "o" | "i";

export interface Mapping {
  readonly mode: MapMode;
  readonly from: readonly string[];
  readonly to: readonly string[];
  readonly remap: boolean;
  /** Both sides as they were written. */
  readonly spelling: readonly [from: string, to: string];
}

export let mappings: readonly Mapping[] = [];

let bindings: Undo[] = [];

/** Several mappings may need one binding, so all are made afresh. */
function keep(kept: readonly Mapping[]): void {
  for (const undo of bindings.reverse()) undo();
  mappings = kept;
  bindings = kept.flatMap((mapping) => bind(mapping) ?? []);
}

/** Returns whether there was any. */
export function unmap(matches: (mapping: Mapping) => boolean): boolean {
  const gone = mappings.filter(matches);
  keep(mappings.filter((mapping) => !gone.includes(mapping)));
  return gone.length > 0;
}

/** Binds a mapping's keys, unless they reach vi as it is. Of typed text only the last is bound, so the rest shows. */
function bind({ mode, from }: Mapping): Undo | undefined {
  if (mode === "o") return undefined;
  const keyscheme = mode === "i" ? "vi-insert" : "vi-normal";
  const keys = mode === "i" && from.every((key) => !isNamed(key) && key >= " ") ? from.slice(-1) : from;
  const names = keys.map((key) => toKey(key).name);
  const first = keymapOf("editor-mode", keyscheme).entries.get(names[0] ?? "");
  if (Array.isArray(first) && first[0] === "vi-keys") return undefined;
  return defineKeys("editor-mode", {
    [keyscheme]: { [names.join(" ")]: ["vi-keys", keys.map((key) => (key === "<" ? "<lt>" : key)).join("")] },
  });
}

export function map(mapping: Mapping): void {
  unmap(({ mode, from }) => mode === mapping.mode && from.join() === mapping.from.join());
  keep([...mappings, mapping]);
}
