import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { defineSetting, expandPath, schemeOf, z } from "keel";

export interface SearchEngine {
  readonly name: string;
  /** Typed before the search terms, it picks this engine. */
  readonly shortcut: string;
  /** `%s` stands for the terms. */
  readonly url: string;
  /** Where the shortcut alone leads: by default the site's root. */
  readonly home?: string;
}

declare module "keel" {
  interface Settings {
    searchEngines: SearchEngine[];
  }
}

defineSetting({
  name: "searchEngines",
  doc: "The search engines that set-url knows. The last one is the default.",
  schema: z
    .array(
      z.object({ name: z.string(), shortcut: z.string(), url: z.string().includes("%s"), home: z.string().optional() }),
    )
    .min(1),
  default: [
    { name: "Wikipedia", shortcut: "wiki", url: "https://en.wikipedia.org/w/index.php?search=%s" },
    { name: "DuckDuckGo", shortcut: "ddg", url: "https://duckduckgo.com/?q=%s" },
  ],
});

export interface Guess {
  readonly url: string;
  /** What following it does, in a few words. */
  readonly meaning: string;
}

const knownSchemes = /^(https?|about|data|blob|view-source|mailto|tel|magnet):/i;

export function searchWith(engine: SearchEngine, terms: string): Guess {
  if (!terms) return { url: engine.home ?? `${new URL(engine.url).origin}/`, meaning: `Open ${engine.name}` };
  return {
    url: engine.url.replaceAll("%s", () => encodeURIComponent(terms.toWellFormed())),
    meaning: `Search ${engine.name}`,
  };
}

/** The URL that text without a scheme names, if it looks like an address. */
function addressOf(text: string): string | undefined {
  const url = /^[^\s/?#@]+([/?#].*)?$/.test(text) ? URL.parse(`http://${text}`) : null;
  if (!url) return undefined;
  const host = url.hostname;
  // The parser also takes "3.14" for an IP address.
  if (/^[\d.]+$/.test(host)) return text.startsWith(host) ? url.href : undefined;
  const hasPort = /^[^/?#]*:\d+([/?#]|$)/.test(text);
  if (host.startsWith("[") || /(^|\.)(localhost|local|lan|internal|test|onion)$/.test(host)) {
    return host.includes(".") || host === "localhost" || host.startsWith("[") || hasPort ? url.href : undefined;
  }
  if (!host.includes(".")) return hasPort ? url.href : undefined;
  const { parse } = require("tldts") as typeof import("tldts");
  return hasPort || parse(host).isIcann ? URL.parse(`https://${text}`)?.href : undefined;
}

/** What the user most likely means by some text, and after that what else they might. */
export function guessUrls(input: string, engines: readonly SearchEngine[]): Guess[] {
  const text = input.trim();
  if (!text) return [];
  const fallback = engines.slice(-1).map((engine) => searchWith(engine, text));
  const open = (url: string): Guess[] => [{ url, meaning: "Open" }, ...fallback];

  const hasScheme = knownSchemes.test(text) || schemeOf(text) || /^[a-z][a-z\d+.-]*:\/\//i.test(text);
  if (hasScheme && URL.canParse(text)) return open(new URL(text).href);
  if (/^(\/|~\/|~$|\.\.?\/)/.test(text) && (!/\s/.test(text) || existsSync(expandPath(text))))
    return open(pathToFileURL(expandPath(text)).href);

  const [first = ""] = text.split(/\s/);
  const engine = engines.findLast(({ shortcut }) => shortcut === first);
  if (engine) return [searchWith(engine, text.slice(first.length).trim()), ...fallback];
  const address = addressOf(text);
  return address ? open(address) : fallback;
}
