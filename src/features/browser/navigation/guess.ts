import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { defineSetting, expandPath, schemeOf, z } from "keel/core";

export interface SearchEngine {
  readonly name: string;
  /** Typed before the search terms, it picks this engine. */
  readonly shortcut: string;
  /** `%s` stands for the terms. Without it, as in some bookmarks, only the shortcut alone leads there. */
  readonly url: string;
  /** Where the shortcut alone leads: by default the site's root. */
  readonly home?: string;
}

declare module "keel/core" {
  interface FeatureSettings {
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
  /** The file or folder, if a path was typed. */
  readonly path?: string;
}

const knownSchemes = /^(https?|about|data|blob|view-source|mailto|tel|magnet):/i;

export function searchWith(engine: SearchEngine, terms: string): Guess {
  if (!terms) {
    const root = engine.url.includes("%s") ? URL.parse("/", engine.url)?.href : undefined;
    return { url: engine.home ?? root ?? engine.url.replaceAll("%s", ""), meaning: `Open ${engine.name}` };
  }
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
  // "file: not found" is a search.
  if (hasScheme && /^[^:]*:\S/.test(text) && URL.canParse(text)) return open(new URL(text).href);
  if (/^(\/|~\/|~$|\.\.?\/)/.test(text) && !text.includes("\0")) {
    const path = expandPath(text.toWellFormed());
    if (!/\s/.test(text) || existsSync(path))
      return [{ url: pathToFileURL(path).href, meaning: "Open", path }, ...fallback];
  }

  const [first = ""] = text.split(/\s/);
  const terms = text.slice(first.length).trim();
  const engine = engines.findLast(({ shortcut, url }) => shortcut === first && (!terms || url.includes("%s")));
  if (engine) return [searchWith(engine, terms), ...fallback];
  const address = addressOf(text);
  return address ? open(address) : fallback;
}
