// Lets one modifier key stand for another. Surfaces know only the keys as they are pressed.

import { z } from "zod";
import { type Key, keyName, keyParts } from "./key";
import { defineSetting, setting } from "./settings";

const modifiers = ["control", "meta", "super"] as const;
type Modifier = (typeof modifiers)[number];

declare module "./settings" {
  interface FeatureSettings {
    modifiers: Partial<Record<Modifier, Modifier>>;
  }
}

defineSetting({
  name: "modifiers",
  doc: 'What each of control, meta and super counts as: { super: "meta" } makes the Command key a second Meta.',
  schema: z.partialRecord(z.enum(modifiers), z.enum(modifiers)),
  default: {},
});

function remapName(name: string): string {
  const map = setting("modifiers");
  const pressed = keyParts(name);
  const parts = { ...pressed, control: false, meta: false, super: false };
  for (const modifier of modifiers) if (pressed[modifier]) parts[map[modifier] ?? modifier] = true;
  return keyName(parts);
}

const isRemapping = (): boolean => Object.keys(setting("modifiers")).length > 0;

/** The key that a pressed one counts as. */
export function remapKey(key: Key): Key {
  if (!isRemapping()) return key;
  return { ...key, name: remapName(key.name), physical: key.physical && remapName(key.physical), pressed: key.name };
}

/** All the keys that count as one of `names` when they are pressed. */
export function pressedAs(names: readonly string[]): readonly string[] {
  if (!isRemapping()) return names;
  return names.flatMap((name) =>
    Array.from({ length: 8 }, (_, held) =>
      keyName({ ...keyParts(name), control: !!(held & 1), meta: !!(held & 2), super: !!(held & 4) }),
    ).filter((pressed) => remapName(pressed) === name),
  );
}
