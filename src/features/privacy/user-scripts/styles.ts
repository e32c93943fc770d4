import { errorMessage } from "keel/core";
import { LineError, parseHeader } from "./header";
import { domainPattern, matchPattern, prefixPattern, regexPattern } from "./patterns";
import type { Style } from "./protocol";

const conditions: Record<string, (value: string) => string> = {
  domain: domainPattern,
  url: (url) => `${prefixPattern(url)}(#.*)?$`,
  "url-prefix": prefixPattern,
  regexp: (source) => regexPattern(`^(?:${source.replaceAll("\\\\", "\\")})$`),
};
const quoted = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/.source;
const tokens = new RegExp(`/\\*[^]*?\\*/|${quoted}|@-moz-document\\b((?:${quoted}|[^{"'])*)\\{|[{}]`, "g");
const condition = new RegExp(`(domain|url-prefix|url|regexp)\\(\\s*(${quoted}|[^)]*?)\\s*\\)`, "g");

/** A style's `@-moz-document` sections, each for its own sites, and the rest for those that its header names. */
export function parseStyle(text: string): Style[] {
  const scope = parseHeader(text, "UserStyle");
  const sections: Style[] = [];
  let rest = "";
  let from = 0;
  let depth = 0;
  let include: string[] | undefined;
  for (const { 0: token, 1: sites, index } of text.matchAll(tokens)) {
    if (sites !== undefined && depth === 0) {
      try {
        include = [...sites.matchAll(condition)].flatMap(
          ([, name = "", value = ""]) => conditions[name]?.(value.replace(/^["']|["']$/g, "")) ?? [],
        );
      } catch (error) {
        throw new LineError(text.slice(0, index).split("\n").length, errorMessage(error));
      }
      rest += text.slice(from, index);
      from = index + token.length;
    }
    if (token === "{" || sites !== undefined) depth++;
    if (token !== "}" || --depth > 0 || !include) continue;
    sections.push({ include, exclude: scope.exclude, css: text.slice(from, index) });
    from = index + 1;
    include = undefined;
  }
  if (include) sections.push({ include, exclude: scope.exclude, css: text.slice(from) });
  else rest += text.slice(from);
  return [{ include: scope.include, exclude: scope.exclude, noFrames: scope.noFrames, css: rest }, ...sections];
}

export function configuredStyle({ match, css }: { match: string | string[]; css: string }): Style {
  const include = [match].flat().map((site) => (/:\/\/|^</.test(site) ? matchPattern(site) : domainPattern(site)));
  return { include, exclude: [], css };
}
