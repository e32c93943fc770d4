// Turns lists into one engine. It runs in a worker, so it imports nothing of Keel.

import { domainToASCII } from "node:url";
import type { CosmeticFilter } from "@ghostery/adblocker";
import { parse } from "tldts";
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
  /** The `@@…$document` filters, as filters that match the pages on which nothing is blocked. */
  readonly allowed: string;
  readonly reports: readonly ListReport[];
}

const config = new Config({ loadExtendedSelectors: true, loadPreprocessors: true, enableCompression: false });
const environment = new Map(["env_chromium", "ext_ublock", "cap_user_stylesheet"].map((name) => [name, true]));

const hostsLine = /^[ \t]*(?:\d+(?:\.\d+){3}|[\da-f]*:[\da-f:]*:[\da-f]*(?:%\w+)?)[ \t]+([^#\n]*)/im;
const hostName = /^[\p{L}\d_]([\p{L}\d_-]*\.)+[\p{L}\d_-]+$/u;
const requestTypes =
  /^~?(all|doc|(sub)?document|frame|script|image|media|font|object|ping|xhr|xmlhttprequest|other|websocket|css|stylesheet)$/;
/** The options that only say when a filter applies. Others, such as `csp`, make it do something else than block. */
const conditions = /^(~?(third-party|first-party|[13]p)|match-case|important|badfilter|(domain|from|denyallow)=.*)$/;
const privateDomains = /\.(example|test|invalid|localhost|local|localdomain|lan|home|internal|onion|i2p)$/i;
const ownNames = /^(localhost(\.localdomain)?|local|broadcasthost|ip6-.*|0\.0\.0\.0)$/i;

/** Alone on a line, `ads.example.org` is a host, but `_ad.png` and `banner.gif` are parts of addresses. */
function isDomain(name: string): boolean {
  const { isIcann, isIp } = parse(domainToASCII(name) || name, { validateHostname: false });
  return !name.startsWith("_") && (!!isIcann || !!isIp || privateDomains.test(name));
}

/** A line as filters: none for a comment, and nothing if it is not a filter at all. */
function filtersOf(line: string, isHostsFile: boolean): string[] | undefined {
  const hosts = hostsLine.exec(line)?.[1]?.trim().split(/\s+/);
  const names = hosts ?? [line.replace(/\s+#.*/, "").replace(/\.$/, "")];
  const listed = names.filter((name) => !ownNames.test(name));
  if (listed.every((name) => hostName.test(name) && (hosts || isDomain(name))))
    return listed.map((name) => `||${domainToASCII(name) || name}^`);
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

interface Split {
  /** What the engine is given. */
  readonly requests: string[];
  readonly popup?: string;
  /** Matches the pages on which nothing is to be blocked. */
  readonly allowed?: string;
}

/** Splits a filter into what it says of popups, of whole pages, and of other requests. */
function split(filter: string): Split {
  const at = /popup|all|doc/.test(filter) && !/^!|#[@?$%]*#/.test(filter) ? filter.lastIndexOf("$") : -1;
  const options = at < 0 ? [] : filter.slice(at + 1).split(",");
  const has = (pattern: RegExp): boolean => options.some((option) => pattern.test(option));
  if (!has(/^(~?popup|all|doc|document)$/)) return { requests: [filter] };
  const others = options.filter((option) => !/^~?popup$/.test(option));
  const general = others.filter((option) => !requestTypes.test(option));
  const withOptions = (list: string[]): string =>
    `${filter.slice(0, at)}${list.length > 0 ? "$" : ""}${list.join(",")}`;
  const forDocuments = withOptions(["document", ...general]);
  const isPlain = general.every((option) => conditions.test(option));
  const isException = filter.startsWith("@@");
  const requests = others.length > general.length || !has(/^popup$/) ? [withOptions(others)] : [];
  // The engine cannot tell a filter that names every type from one that names none, which refuses no page.
  if (isPlain && !isException && has(/^(all|image)$/) && has(/^(all|doc|document)$/)) requests.push(forDocuments);
  return {
    requests,
    popup: has(/^(popup|all)$/) && (isPlain || !has(/^all$/)) ? forDocuments : undefined,
    allowed: isPlain && isException && has(/^doc(ument)?$/) ? forDocuments.slice(2) : undefined,
  };
}

interface Normalised {
  readonly lines: string[];
  readonly origins: number[];
  readonly bad: number[];
  readonly popups: string[];
  readonly allowed: string[];
}

/** The list in the engine's syntax, with the number of the line that each of its lines came from. */
function normalise(text: string): Normalised {
  const isHostsFile = hostsLine.test(text.slice(0, 20_000));
  const result: Normalised = { lines: [], origins: [], bad: [], popups: [], allowed: [] };
  let continued = false;
  for (const [index, line] of text.split("\n").entries()) {
    const filters = continued || line.endsWith(" \\") ? [line] : filtersOf(line.trim(), isHostsFile);
    continued = line.endsWith(" \\");
    if (!filters) result.bad.push(index);
    for (const { requests, popup, allowed } of filters?.map(split) ?? []) {
      if (popup) result.popups.push(popup);
      if (allowed) result.allowed.push(allowed);
      result.lines.push(...requests);
      result.origins.push(...requests.map(() => index));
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
    const { lines, origins, bad, popups, allowed } = normalise(text);
    const { networkFilters, cosmeticFilters, preprocessors, notSupportedFilters } = parseFilters(
      lines.join("\n"),
      config,
    );
    const refused = notSupportedFilters.map(({ lineNumber }) => origins[lineNumber] ?? 0);
    const skipped = [...new Set([...bad, ...refused])].sort((a, b) => a - b);
    const source = text.split("\n");
    const problems = skipped.slice(0, 500).map((at) => ({ line: at + 1, text: source[at]?.slice(0, 200) ?? "" }));
    const cosmetics = trusted ? cosmeticFilters : cosmeticFilters.filter(isHarmless);
    const filters = networkFilters.length + cosmetics.length + popups.length;
    const report = { name, filters, skipped: skipped.length, problems };
    // In uBlock Origin's own lists, an exception for a document only lets that page itself load.
    const isUBlocks = /^! *Title: *uBlock/m.test(text.slice(0, 2000));
    return { networkFilters, cosmetics, preprocessors, popups, allowed: isUBlocks ? [] : allowed, report };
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
    allowed: parsed.flatMap(({ allowed }) => allowed).join("\n"),
    reports: parsed.map(({ report }) => report),
  };
}
