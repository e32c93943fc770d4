// What other people's configs and scripts can depend on, as this Keel has it.

import * as keel from "keel";
import { usage } from "../../src/cli/flags";

const optional = (schema) => (schema.safeParse(undefined).success ? "?" : "");

/** Each command's methods, as `name@mode(first, second?)`. */
export function commandSignatures() {
  return keel.listCommands().flatMap(({ methods }) =>
    methods.map(({ name, mode, args = {} }) => {
      const list = Object.entries(args).map(([arg, schema]) => arg + optional(schema));
      return `${name}${mode ? `@${mode}` : ""}(${list.join(", ")})`;
    }),
  );
}

const names = (registry) =>
  registry
    .list()
    .map(({ name }) => name)
    .sort();

export const surface = () => ({
  exports: Object.keys(keel).sort(),
  commands: commandSignatures(),
  modes: names(keel.modes),
  settings: names(keel.settings),
  flags: [...new Set(usage().match(/(?<![\w-])--?[a-zA-Z][\w-]*/g))].sort(),
  pages: names(keel.pages),
  schemes: names(keel.schemes),
});
