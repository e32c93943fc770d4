import { UserError } from "../core/errors";

interface Flag {
  readonly doc: string;
  /** What help calls the flag's value, if it takes one. */
  readonly value?: string;
  /** The value may be left out, so it must follow an `=`. */
  readonly optional?: boolean;
  readonly short?: string;
}

const flags = {
  help: { short: "h", doc: "Show this text" },
  version: { short: "V", doc: "Show the version" },
  wait: { short: "w", doc: "Return when the files' buffers are closed, as $EDITOR must" },
  headless: { doc: "Run with no visible window" },
  script: { value: "FILE", doc: "Run FILE (- for standard input) with no window, then exit" },
  eval: { short: "e", value: "CODE", doc: "Evaluate TypeScript with Keel's exports in scope; print its value" },
  load: { short: "l", value: "FILE", doc: "Load FILE; each --load and --eval runs in the order given" },
  quit: { short: "q", doc: "Exit after --load and --eval, without showing a window" },
  remote: { short: "r", doc: "Run them in the running Keel; then, without --quit, a REPL" },
  config: { short: "c", value: "FILE", doc: "Load FILE in place of $XDG_CONFIG_HOME/keel/config.ts" },
  "no-config": { doc: "Load no config, inits or extensions" },
  "auto-config": { value: "FILE", doc: "Keep the settings page's values in FILE" },
  "no-auto-config": { doc: "Neither load nor save the settings page's values" },
  profile: { short: "p", value: "NAME", doc: "Use a profile: default, nosave, dev, or one of the config's" },
  "list-profiles": { doc: "List the profiles" },
  "with-file": { value: "NAME=PATH", doc: "Keep one of the profile's files, such as bookmarks, at PATH" },
  socket: { short: "s", value: "PATH", doc: "Use PATH as the control socket" },
  "no-socket": { doc: "Neither hand over to a running Keel nor take requests" },
  failsafe: { doc: "--no-config --no-auto-config --no-socket --verbose -p nosave" },
  verbose: { short: "v", doc: "Log what Keel does to standard error" },
  inspect: { value: "PORT", optional: true, doc: "Let a debugger attach, and print its address" },
  "system-information": { doc: "Show versions and paths, for a bug report" },
  register: { doc: "Make Keel a desktop application and the default browser" },
} satisfies Record<string, Flag>;

type FlagName = keyof typeof flags;

interface Given {
  readonly name: FlagName;
  /** Empty for a flag that takes none. */
  readonly value: string;
}

export interface CommandLine {
  /** Every flag, in the order given. */
  readonly given: readonly Given[];
  readonly operands: readonly string[];
  /** Each `--eval` and `--load`. */
  readonly code: readonly Given[];
  /** Each `--with-file`. */
  readonly files: readonly [name: string, path: string][];
  /** Whether Keel exits when it has done what the command line says. */
  readonly ends: boolean;
  /** The value that a flag was last given. */
  value(name: FlagName): string | undefined;
  has(name: FlagName): boolean;
}

const entries: [string, Flag][] = Object.entries(flags);

const failsafe: Given[] = [
  ...(["no-config", "no-auto-config", "no-socket", "verbose"] as const).map((name) => ({ name, value: "" })),
  { name: "profile", value: "nosave" },
];

const options = Object.fromEntries(
  entries.map(([name, { value, optional, short }]) => [
    name,
    { type: value && !optional ? "string" : "boolean", ...(short && { short }) } as const,
  ]),
);

const isKnown = (arg: string): boolean =>
  entries.some(([name, { short }]) => arg.split("=")[0] === `--${name}` || (short && arg === `-${short}`));

function checked({ name, rawName, value }: { name: string; rawName: string; value?: string }): Given {
  const flag = entries.find(([known]) => known === name)?.[1];
  if (!flag) throw new UserError(`Unknown flag ${rawName}; --help lists the flags`);
  const lacking = name === "eval" ? value === undefined : !value;
  if (flag.value && !flag.optional && lacking) throw new UserError(`${rawName} needs ${flag.value}`);
  if (!flag.value && value !== undefined) throw new UserError(`${rawName} takes no value`);
  return { name: name as FlagName, value: value ?? "" };
}

function tokenize(args: string[]): { given: Given[]; operands: string[] } {
  const given: Given[] = [];
  const operands: string[] = [];
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    // After a script, the flags that Keel does not know are the script's.
    const isScripts = given.some(({ name }) => name === "script") && !isKnown(arg);
    if (arg === "--") operands.push(...rest.splice(0));
    else if (!/^-./.test(arg) || isScripts) operands.push(arg);
    else {
      // Loaded here, as `keel URL` has no flags and no time to spare.
      const { parseArgs } = require("node:util") as typeof import("node:util");
      const { tokens } = parseArgs({ args: [arg, ...rest.slice(0, 1)], options, strict: false, tokens: true });
      for (const token of tokens) {
        if (token.kind !== "option" || token.index > 0) continue;
        given.push(checked(token));
        if (token.inlineValue === false) rest.shift();
      }
    }
  }
  return { given, operands };
}

function fileHint({ value }: Given): [string, string] {
  const [, name, path] = /^([^=]+)=(.+)$/s.exec(value) ?? [];
  if (!name || !path) throw new UserError(`--with-file needs NAME=PATH, not ${value}`);
  return [name, path];
}

export function parseCommandLine(args: string[]): CommandLine {
  const { given, operands } = tokenize(args);
  if (given.some(({ name }) => name === "failsafe")) given.unshift(...failsafe);
  const value = (name: FlagName): string | undefined => given.findLast((flag) => flag.name === name)?.value;
  const has = (name: FlagName): boolean => value(name) !== undefined;
  return {
    given,
    operands,
    code: given.filter(({ name }) => name === "eval" || name === "load"),
    files: given.filter(({ name }) => name === "with-file").map(fileHint),
    ends: (["script", "quit", "list-profiles", "system-information"] as const).some(has),
    value,
    has,
  };
}

export function usage(): string {
  const lines = entries.map(([name, { doc, value, optional, short }]) => {
    const argument = !value ? "" : optional ? `[=${value}]` : ` ${value}`;
    return `  ${`${short ? `-${short},` : "   "} --${name}${argument}`.padEnd(27)}${doc}`;
  });
  return `Usage: keel [FLAG]... [URL|FILE|DIR]...

A keyboard-driven web browser, text editor and Git porcelain.
If Keel is running already, that one opens them.

${lines.join("\n")}

KEEL_CHROMIUM names the browser to use, and KEEL_CHROMIUM_FLAGS adds to its flags.`;
}
