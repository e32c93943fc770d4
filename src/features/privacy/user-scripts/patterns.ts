// The patterns of script headers, as the source of regular expressions over a whole URL.

import { UserError } from "keel/core";

const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
const glob = (text: string, star: string): string => text.split(/\*+/).map(literal).join(star);
/** A `*` in a host must not run on into the path, where any site could put another's name. */
const inHost = "[^/?#@]*";
/** `.tld` at the end of a host stands for any top-level domain, or one such as `.co.uk`. */
const hostGlob = (host: string): string =>
  glob(host, inHost).replace(/\\\.tld$/, "(\\.[a-z]+|\\.(com?|org?|net?|go[bv]?|edu|ac)\\.[a-z]{2})");

export function domainPattern(domain: string): string {
  const host = /^[^/*@]+$/.test(domain) && URL.parse(`http://${domain}`)?.hostname;
  if (!host) throw new UserError(`"${domain}" is not a domain`);
  return `^https?://(${inHost}\\.)?${literal(host)}(:\\d+)?/`;
}

export function matchPattern(pattern: string): string {
  if (pattern === "<all_urls>") return "^(https?|file)://";
  const [, scheme, host = "", port, path = ""] =
    /^(\*|https?|http\*|file):\/\/(\[[^\]]*\]|[^/:@]*)(:\d+|:\*)?(\/.*)$/i.exec(pattern) ?? [];
  if (!scheme || !host !== (scheme === "file"))
    throw new UserError(`"${pattern}" is not a match pattern, such as https://*.example.org/*`);
  const name = host.replace(/^\*\./, "");
  const ascii = name.includes("*") ? name : (URL.parse(`http://${name}`)?.hostname ?? name);
  const hostSource = (name === host ? "" : `(${inHost}\\.)?`) + hostGlob(ascii);
  const portSource = !port || port === ":*" ? "(:\\d+)?" : /^:(80|443)$/.test(port) ? `(${port})?` : port;
  const pathSource = glob(
    path.replace(/[^\0-~]+/g, (text) => encodeURI(text.toWellFormed())),
    ".*",
  );
  // A pattern that says nothing of the query takes any.
  const rest = /[?#]/.test(path) ? "(#.*)?" : "([?#].*)?";
  return `^${scheme.includes("*") ? "https?" : scheme}://${hostSource}${portSource}${pathSource}${rest}$`;
}

/** For `@include` and `@exclude`: a regular expression between slashes, or a URL with `*` for anything. */
export function includePattern(pattern: string): string {
  const regex = /^\/(.+)\/i?$/.exec(pattern)?.[1];
  if (regex) return regexPattern(regex);
  const [, scheme, host, rest = ""] = /^([^:/]*):\/\/([^/]*)(\/.*)$/.exec(pattern) ?? [];
  if (scheme === undefined || host === undefined) return `^${glob(pattern, ".*")}(#.*)?$`;
  return `^${glob(scheme, "[a-z]*")}://${hostGlob(host)}${glob(rest, ".*")}(#.*)?$`;
}

export function regexPattern(source: string): string {
  try {
    return new RegExp(source, "i").source;
  } catch {
    throw new UserError(`"${source}" is not a regular expression`);
  }
}

export const prefixPattern = (prefix: string): string => `^${literal(prefix)}`;
