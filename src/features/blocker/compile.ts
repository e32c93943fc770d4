// Turns lists into one engine. It runs in a worker, so it imports nothing of Keel.

import { domainToASCII } from "node:url";
import type { CosmeticFilter } from "@ghostery/adblocker";
import { adblocker } from "./engine";

const { Config, FiltersEngine, parseFilters } = adblocker;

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
  /** The `$popup` filters, which the engine lacks, as filters for documents. */
  readonly popups: string;
  readonly reports: readonly ListReport[];
}

const config = new Config({ loadExtendedSelectors: true, loadPreprocessors: true, enableCompression: false });
const environment = new Map(["env_chromium", "ext_ublock", "cap_user_stylesheet"].map((name) => [name, true]));

const hostsLine = /^[ \t]*(?:\d+(?:\.\d+){3}|[\da-f]*:[\da-f:]*:[\da-f]*(?:%\w+)?)[ \t]+([^#\n]*)/im;
const hostName = /^[\p{L}\d_]([\p{L}\d_-]*\.)+[\p{L}\d_-]+$/u;
const requestTypes = /^(doc|(sub)?document|frame|script|image|media|xhr|xmlhttprequest|other|websocket|stylesheet)$/;
const ownNames = /^(localhost(\.localdomain)?|local|broadcasthost|ip6-.*|0\.0\.0\.0)$/i;

/** A line as filters: none for a comment, and nothing if it is not a filter at all. */
function filtersOf(line: string, isHostsFile: boolean): string[] | undefined {
  const hosts = hostsLine.exec(line)?.[1]?.trim().split(/\s+/);
  const names = hosts ?? [line.replace(/\s+#.*/, "").replace(/\.$/, "")];
  const listed = names.filter((name) => !ownNames.test(name));
  if (listed.every((name) => hostName.test(name))) return listed.map((name) => `||${domainToASCII(name) || name}^`);
  // Adblock Plus has its own spelling for selectors that the engine knows.
  if (/#@?\?#/.test(line))
    return [
      line
        .replace(/(#@?)\?#/, "$1#")
        .replaceAll(":-abp-contains(", ":has-text(")
        .replaceAll(":-abp-has(", ":has("),
    ];
  if (/^#(?![#@?$%])|^#+(\s|$)/.test(line) || (isHostsFile && line.startsWith("#"))) return [];
  // The engine would take any words for a pattern, which could never match.
  return hosts || /^[^![/#$]*\s[^#$]*$/.test(line) ? undefined : [line];
}

/** Splits a filter into what it says of popups, and what it says of other requests. */
function splitPopup(filter: string): { popup?: string; rest?: string } {
  const at = filter.includes("popup") && !filter.includes("##") ? filter.lastIndexOf("$") : -1;
  const options = at < 0 ? [] : filter.slice(at + 1).split(",");
  if (!options.includes("popup")) return { rest: filter };
  const others = options.filter((option) => option !== "popup");
  const general = others.filter((option) => !requestTypes.test(option));
  const withOptions = (list: string[]): string => `${filter.slice(0, at)}$${list.join(",")}`;
  return {
    popup: withOptions(["document", ...general]),
    rest: others.length > general.length ? withOptions(others) : undefined,
  };
}

/** The list in the engine's syntax, with the number of the line that each of its lines came from. */
function normalise(text: string): { lines: string[]; origins: number[]; bad: number[]; popups: string[] } {
  const isHostsFile = hostsLine.test(text.slice(0, 20_000));
  const result = { lines: [] as string[], origins: [] as number[], bad: [] as number[], popups: [] as string[] };
  let continued = false;
  for (const [index, line] of text.split("\n").entries()) {
    const filters = continued || line.endsWith(" \\") ? [line] : filtersOf(line.trim(), isHostsFile);
    continued = line.endsWith(" \\");
    if (!filters) result.bad.push(index);
    for (const { popup, rest } of filters?.map(splitPopup) ?? []) {
      if (popup && !popup.startsWith("!")) result.popups.push(popup);
      if (!rest) continue;
      result.lines.push(rest);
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
    const { lines, origins, bad, popups } = normalise(text);
    const { networkFilters, cosmeticFilters, preprocessors, notSupportedFilters } = parseFilters(
      lines.join("\n"),
      config,
    );
    const refused = notSupportedFilters.map(({ lineNumber }) => origins[lineNumber] ?? 0);
    const skipped = [...bad, ...refused].sort((a, b) => a - b);
    const source = text.split("\n");
    const problems = skipped.slice(0, 500).map((at) => ({ line: at + 1, text: source[at]?.slice(0, 200) ?? "" }));
    const cosmetics = trusted ? cosmeticFilters : cosmeticFilters.filter(isHarmless);
    const filters = networkFilters.length + cosmetics.length + popups.length;
    const report = { name, filters, skipped: skipped.length, problems };
    return { networkFilters, cosmetics, preprocessors, popups, report };
  });
  const engine = new FiltersEngine({
    config,
    networkFilters: parsed.flatMap(({ networkFilters }) => networkFilters),
    cosmeticFilters: parsed.flatMap(({ cosmetics }) => cosmetics),
    preprocessors: parsed.flatMap(({ preprocessors }) => preprocessors),
  });
  engine.resources = stock.resources;
  engine.updateEnv(environment);
  return {
    bytes: engine.serialize(),
    popups: parsed.flatMap(({ popups }) => popups).join("\n"),
    reports: parsed.map(({ report }) => report),
  };
}
