// Turns lists into one engine. It runs in a worker, so it imports nothing of Keel.

import { Config, type CosmeticFilter, FiltersEngine, parseFilters } from "@ghostery/adblocker";

export interface List {
  readonly name: string;
  readonly text: string;
  /** Whether it may use the scriptlets that can do anything to a page. */
  readonly trusted: boolean;
}

export interface ListReport {
  readonly name: string;
  readonly filters: number;
  readonly skipped: number;
  /** The first of the skipped lines. */
  readonly problems: readonly { line: number; text: string }[];
}

export interface Compiled {
  readonly bytes: Uint8Array;
  readonly reports: ListReport[];
}

const config = new Config({ loadExtendedSelectors: true, loadPreprocessors: true, enableCompression: false });
const environment = new Map(["env_chromium", "ext_ublock", "cap_user_stylesheet"].map((name) => [name, true]));

const hostsLine = /^[ \t]*(?:\d+(?:\.\d+){3}|[\da-f]*:[\da-f:]*:[\da-f]*(?:%\w+)?)[ \t]+([^#\n]*)/im;
const hostName = /^[\p{L}\d_]([\p{L}\d_-]*\.)+[\p{L}\d_-]+$/u;
const ownNames = /^(localhost(\.localdomain)?|local|broadcasthost|ip6-.*|0\.0\.0\.0)$/i;

/** A line as filters: none for a comment, and nothing if it is not a filter at all. */
function filtersOf(line: string, isHostsFile: boolean): string[] | undefined {
  const hosts = hostsLine.exec(line)?.[1]?.trim().split(/\s+/);
  const names = hosts ?? [line.replace(/\s+#.*/, "").replace(/\.$/, "")];
  const listed = names.filter((name) => !ownNames.test(name));
  if (listed.every((name) => hostName.test(name))) return listed.map((name) => `||${name.toLowerCase()}^`);
  if (/^#(?![#@?$%])|^#+(\s|$)/.test(line) || (isHostsFile && line.startsWith("#"))) return [];
  // The engine would take any words for a pattern, which could never match.
  return hosts || /^[^![/#$]*\s[^#$]*$/.test(line) ? undefined : [line];
}

/** The list in the engine's syntax, with the number of the line that each of its lines came from. */
function normalise(text: string): { lines: string[]; origins: number[]; bad: number[] } {
  const isHostsFile = hostsLine.test(text.slice(0, 20_000));
  const result = { lines: [] as string[], origins: [] as number[], bad: [] as number[] };
  let continued = false;
  for (const [index, line] of text.split("\n").entries()) {
    const filters = continued || line.endsWith(" \\") ? [line] : filtersOf(line.trim(), isHostsFile);
    continued = line.endsWith(" \\");
    if (!filters) result.bad.push(index);
    for (const filter of filters ?? []) {
      result.lines.push(filter);
      result.origins.push(index);
    }
  }
  return result;
}

export function compile(lists: readonly List[], resources: string | undefined): Compiled {
  const stock = FiltersEngine.empty(config);
  if (resources) stock.updateResources(resources, "resources");
  const needTrust = new Set(stock.resources.scriptlets.filter((one) => one.requiresTrust).map(({ name }) => name));
  const isHarmless = (filter: CosmeticFilter): boolean => {
    const call = filter.isScriptInject() && filter.parseScript();
    if (!call) return true;
    // The engine puts arguments between backquotes as they are.
    const name = stock.resources.getScriptletCanonicalName(call.name) ?? "";
    return !needTrust.has(name) && !call.args.some((argument) => argument.includes("`"));
  };
  const parsed = lists.map(({ name, text, trusted }) => {
    const { lines, origins, bad } = normalise(text);
    const { networkFilters, cosmeticFilters, preprocessors, notSupportedFilters } = parseFilters(
      lines.join("\n"),
      config,
    );
    const refused = notSupportedFilters.map(({ lineNumber }) => origins[lineNumber] ?? 0);
    const skipped = [...bad, ...refused].sort((a, b) => a - b);
    const source = text.split("\n");
    const problems = skipped.slice(0, 500).map((at) => ({ line: at + 1, text: source[at]?.slice(0, 200) ?? "" }));
    const cosmetics = trusted ? cosmeticFilters : cosmeticFilters.filter(isHarmless);
    const report = { name, filters: networkFilters.length + cosmetics.length, skipped: skipped.length, problems };
    return { networkFilters, cosmetics, preprocessors, report };
  });
  const engine = new FiltersEngine({
    config,
    networkFilters: parsed.flatMap(({ networkFilters }) => networkFilters),
    cosmeticFilters: parsed.flatMap(({ cosmetics }) => cosmetics),
    preprocessors: parsed.flatMap(({ preprocessors }) => preprocessors),
  });
  engine.resources = stock.resources;
  engine.updateEnv(environment);
  return { bytes: engine.serialize(), reports: parsed.map(({ report }) => report) };
}
