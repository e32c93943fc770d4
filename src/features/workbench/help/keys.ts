import { type Binding, keymapOf, keyschemes, modes } from "keel/core";

export interface KeyUse {
  readonly mode: string;
  readonly sequence: string;
  readonly binding: Binding;
}

/** The keyschemes that a buffer can be in. */
export const usableKeyschemes = (): string[] =>
  keyschemes.list().flatMap(({ name }) => (name === "default" ? [] : [name]));

/** A mode's keys under a keyscheme, with those that the keyscheme inherits and does not hide. */
export function keysOfMode(mode: string, keyscheme: string | undefined): KeyUse[] {
  if (!keyscheme) return [];
  const own = keymapOf(mode, keyscheme);
  const inherited = keysOfMode(mode, keyschemes.find(keyscheme)?.parent);
  return [
    ...[...own.entries].map(([sequence, binding]) => ({ mode, sequence, binding })),
    ...inherited.filter(({ sequence }) => !own.entries.has(sequence) && !own.isPrefix(sequence)),
  ];
}

/** The keys of all modes under a keyscheme, by the command that they run. */
export function keysOfCommands(keyscheme: string): Map<string, KeyUse[]> {
  const uses = modes.list().flatMap(({ name }) => keysOfMode(name, keyscheme));
  return Map.groupBy(uses, ({ binding }) => (typeof binding === "string" ? binding : ""));
}

export const sequencesOf = (uses: readonly KeyUse[] = []): string[] => [
  ...new Set(uses.map(({ sequence }) => sequence)),
];
