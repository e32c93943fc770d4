import { parseArgs } from "node:util";
import { UserError } from "../core/errors";

interface Flag {
  readonly doc: string;
  /** What help calls the flag's value, if it takes one. */
  readonly value?: string;
  readonly short?: string;
}

const flags = {
  help: { short: "h", doc: "Show this text" },
  version: { short: "V", doc: "Show the version" },
  headless: { doc: "Run with no visible window" },
  script: { value: "FILE", doc: "Run FILE with no window, then exit; other arguments go to it" },
  eval: { short: "e", value: "CODE", doc: "Evaluate TypeScript, with Keel's exports in scope, and print its value" },
  quit: { short: "q", doc: "Exit after --eval, without showing a window" },
  config: { short: "c", value: "FILE", doc: "Load FILE in place of $XDG_CONFIG_HOME/keel/config.ts" },
  profile: { short: "p", value: "NAME", doc: "Use a profile: default, nosave, or one that the config defines" },
} satisfies Record<string, Flag>;

type FlagName = keyof typeof flags;

export interface CommandLine {
  /** Every flag, in the order given. One that takes no value has an empty one. */
  readonly given: readonly { name: FlagName; value: string }[];
  readonly operands: readonly string[];
  /** The value that a flag was last given. */
  value(name: FlagName): string | undefined;
  has(name: FlagName): boolean;
}

const entries: [string, Flag][] = Object.entries(flags);

export function parseCommandLine(args: string[]): CommandLine {
  const options = Object.fromEntries(
    entries.map(([name, { value, short }]) => [
      name,
      { type: value ? "string" : "boolean", ...(short && { short }) } as const,
    ]),
  );
  const { tokens, positionals } = parseArgs({ args, options, strict: false, allowPositionals: true, tokens: true });
  const given = tokens.flatMap((token) => {
    if (token.kind !== "option") return [];
    const flag = entries.find(([name]) => name === token.name)?.[1];
    if (!flag) throw new UserError(`Unknown flag ${token.rawName}; --help lists the flags`);
    if (flag.value && token.value === undefined) throw new UserError(`${token.rawName} needs ${flag.value}`);
    if (!flag.value && token.value !== undefined) throw new UserError(`${token.rawName} takes no value`);
    return [{ name: token.name as FlagName, value: token.value ?? "" }];
  });
  const value = (name: FlagName): string | undefined => given.findLast((flag) => flag.name === name)?.value;
  return { given, operands: positionals, value, has: (name) => value(name) !== undefined };
}

export function usage(): string {
  const lines = entries.map(
    ([name, { doc, value = "", short }]) =>
      `  ${`${short ? `-${short},` : "   "} --${name} ${value}`.padEnd(28)}${doc}`,
  );
  return `Usage: keel [FLAG]... [URL|FILE|DIR]...

A keyboard-driven web browser, text editor and Git porcelain.

${lines.join("\n")}

KEEL_CHROMIUM names the browser to use, and KEEL_CHROMIUM_FLAGS adds to its flags.`;
}
