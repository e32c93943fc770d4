import { z } from "zod";
import { type SourceLocation, stackLocations, UserError } from "./errors";
import { hooks } from "./hooks";
import { type Bindings, Keymap } from "./keymap";
import { currentOwner, own, removeFrom, type Undo } from "./owner";
import { redraw } from "./redraw";
import { Registry } from "./registry";

/** The types of the built-in settings. A feature adds its own with `declare module "keel/core"`. */
export interface FeatureSettings {
  defaultModes: string[];
  overrideMap: Bindings;
  keyTranslation: boolean;
}

// Apart from FeatureSettings: TypeScript loses members of an interface that is added to through two modules.
/** Every setting's type. Add one of your own with `declare module "keel" { interface Settings { ... } }`. */
export interface Settings extends FeatureSettings {}

export type SettingName = keyof Settings;

/** New values. A function in a value's place gets the value that would apply without it. */
export type SettingValues = { [Name in SettingName]?: Settings[Name] | Updater<Settings[Name]> };

/** Where a function is itself a value, none is an updater. */
type Updater<Value> = [Extract<Value, (...given: never[]) => unknown>] extends [never]
  ? (value: Value) => Value
  : never;

export interface SettingSpec<Name extends SettingName = SettingName> {
  readonly name: Name;
  readonly doc: string;
  readonly schema: z.ZodType<Settings[Name]>;
  readonly default: Settings[Name];
}

/** A buffer kind, a mode's name, or one buffer. */
export type Scope = string | object;

interface Layer {
  readonly scope: Scope;
  readonly owner: string | undefined;
  readonly update: (previous: unknown) => unknown;
}

export const globalScope = "global";
export const settings = new Registry<SettingSpec>("setting");
const sites = new WeakMap<object, Error>();
const layers = new Map<string, Layer[]>();

/** Defines a setting, which `configure` changes and `setting` reads. Add its type to `Settings`. */
export function defineSetting<Name extends SettingName>(spec: SettingSpec<Name>): Undo {
  sites.set(spec, new Error());
  return settings.add(spec);
}

/** Where a setting was defined. */
export function settingSource(name: string): SourceLocation | undefined {
  return stackLocations(sites.get(settings.get(name))?.stack)[1];
}

/** A setting's value under `scopes`, which run from the most general to the most specific. */
export function resolveSetting<Name extends SettingName>(name: Name, scopes: readonly Scope[]): Settings[Name] {
  let value: unknown = settings.get(name).default;
  const configured = layers.get(name) ?? [];
  for (const scope of [globalScope, ...scopes]) {
    for (const layer of configured) if (layer.scope === scope) value = layer.update(value);
  }
  return value as Settings[Name];
}

/** A setting's global value. `buffer.setting` gives the one for a buffer. */
export function setting<Name extends SettingName>(name: Name): Settings[Name] {
  return resolveSetting(name, []);
}

function addLayer(scope: Scope, name: string, given: unknown): Undo {
  const spec = settings.get(name);
  const isUpdater = typeof given === "function" && !spec.schema.safeParse(given).success;
  const update = isUpdater ? (given as Layer["update"]) : (): unknown => given;
  const { error } = spec.schema.safeParse(update(resolveSetting(spec.name, [scope])));
  if (error) throw new UserError(`Setting ${name}: ${describeIssue(error)}`);

  const layer = { scope, owner: currentOwner(), update };
  const hidden = (other: Layer): boolean => !isUpdater && other.scope === scope && other.owner === layer.owner;
  const changed = (): void => {
    hooks.settingChanged.emit(name);
    redraw();
  };
  layers.set(name, [...(layers.get(name) ?? []).filter((other) => !hidden(other)), layer]);
  changed();
  return own(() => {
    removeFrom(layers.get(name) ?? [], layer);
    changed();
  });
}

export function describeIssue({ issues: [issue] }: z.ZodError): string {
  return issue?.path.length ? `${issue.message} at ${issue.path.join(".")}` : (issue?.message ?? "Invalid value");
}

/**
 * Changes settings, for everything or for one scope. From weakest to strongest, values come from: the default,
 * the global scope, the buffer's kinds, its modes (oldest first), the buffer itself.
 */
export function configure(...given: [values: SettingValues] | [scope: Scope, values: SettingValues]): Undo {
  const [scope, values] = given.length === 2 ? given : [globalScope, given[0]];
  const undos = Object.entries(values).map(([name, value]) => addLayer(scope, name, value));
  return () => {
    for (const undo of undos) undo();
  };
}

/** The scopes in which a setting is configured, each with the file that did it, if one did. */
export function settingOrigins(name: SettingName): { scope: Scope; file: string | undefined }[] {
  return (layers.get(name) ?? []).map(({ scope, owner }) => ({ scope, file: owner }));
}

/** Takes back what one file made of a setting in one scope. */
export function forgetSetting(name: SettingName, scope: Scope, file: string): void {
  const others = layers.get(name)?.filter((layer) => layer.scope !== scope || layer.owner !== file);
  layers.set(name, others ?? []);
  hooks.settingChanged.emit(name);
  redraw();
}

export function forgetScope(scope: Scope): void {
  for (const [name, list] of layers) {
    layers.set(
      name,
      list.filter((layer) => layer.scope !== scope),
    );
  }
}

defineSetting({
  name: "defaultModes",
  doc: "The modes that a new buffer starts with. Later ones take precedence.",
  schema: z.array(z.string()),
  default: [],
});

defineSetting({
  name: "overrideMap",
  doc: "Bindings that come before those of every mode, in every keyscheme.",
  // Making the keymap throws on a key that is misspelt, and names it.
  schema: z.custom<Bindings>((value) => typeof value === "object" && !!new Keymap("", value as Bindings)),
  default: {},
});

defineSetting({
  name: "keyTranslation",
  doc: "Whether a key without a binding is tried again without Shift or Caps Lock, and after a prefix without Control.",
  schema: z.boolean(),
  default: true,
});
