// The settings that a server is given.

const isGroup = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** `own` laid over `base`. Lists are joined. */
export function merged(base: unknown, own: unknown): unknown {
  if (Array.isArray(base) && Array.isArray(own)) return [...base, ...own];
  if (!isGroup(base) || !isGroup(own)) return own === undefined ? base : own;
  return Object.fromEntries(Object.keys({ ...base, ...own }).map((key) => [key, merged(base[key], own[key])]));
}

/** Makes groups of names that are written as in VS Code, such as `css.lint.emptyRules`. */
export function nested(settings: Readonly<Record<string, unknown>> = {}): unknown {
  return Object.entries(settings)
    .map(([name, value]) => name.split(".").reduceRight((inner, key) => ({ [key]: inner }), value))
    .reduce(merged, {});
}

/** A whole group that is not set is empty, not null: servers that were written for VS Code count on that. */
export function sectionOf(settings: unknown, name: string | undefined): unknown {
  const keys = name ? name.split(".") : [];
  return keys.reduce((value, key) => Object(value)[key], settings) ?? (keys.length > 1 ? null : {});
}
