import { UserError } from "keel/core";

type Values = string | readonly string[];

/** Which URLs something is for. A list means any of its values. */
export type UrlCondition =
  | { readonly regex: RegExp | Values }
  | { readonly url: Values }
  | { readonly host: Values }
  | { readonly domain: Values }
  | { readonly scheme: Values }
  | { readonly test: (url: URL) => boolean };

/** From the most specific to the least. */
export const kinds = ["regex", "url", "host", "domain", "scheme", "test"] as const;
export type Kind = (typeof kinds)[number];

export interface Condition {
  readonly kind: Kind;
  readonly values: readonly string[];
  /** The length of the value that matches, by which the narrower of two domains wins; 0 if none does. */
  match(url: URL): number;
}

const withoutFragment = ({ href }: URL): string => href.replace(/#.*/s, "");

function normalise(kind: Kind, value: string): string {
  const refuse = (): never => {
    throw new UserError(`"${value}" is not a ${kind === "url" ? "URL" : kind}`);
  };
  if (kind === "url") return withoutFragment(URL.parse(value) ?? refuse());
  if (kind === "scheme") return /^[a-z][a-z\d+.-]*(?=(:(\/\/)?)?$)/i.exec(value)?.[0].toLowerCase() ?? refuse();
  const [, name = "", port = ""] = /^([^/?#@*:\\]+?|\[[\da-f:.]+\])\.?(:\d+)?$/i.exec(value) ?? refuse();
  if (port && kind === "domain") refuse();
  return (URL.parse(`http://${name}`)?.hostname ?? refuse()) + port;
}

function matches(kind: Kind, value: string, url: URL): boolean {
  if (kind === "url") return withoutFragment(url) === value;
  if (kind === "scheme") return url.protocol === `${value}:`;
  const host = url.hostname.replace(/\.$/, "");
  if (kind === "domain") return host === value || host.endsWith(`.${value}`);
  return host === value || `${host}:${url.port || (url.protocol === "https:" ? 443 : 80)}` === value;
}

function toRegex(source: string | RegExp): RegExp {
  try {
    // Without these flags a pattern keeps no state between URLs.
    return typeof source === "string" ? new RegExp(source) : new RegExp(source, source.flags.replace(/[gy]/g, ""));
  } catch {
    throw new UserError(`"${source}" is not a regular expression`);
  }
}

/** Checks a condition, and throws with the cause if it is bad. */
export function compileCondition(given: UrlCondition): Condition {
  const [kind, second] = kinds.filter((name) => name in given);
  if (!kind || second) throw new UserError(`A condition needs one of ${kinds.join(", ")}`);
  if ("test" in given) return { kind, values: [String(given.test)], match: (url) => Number(!!given.test(url)) };
  if ("regex" in given) {
    const patterns = [given.regex].flat().map(toRegex);
    const match = ({ href }: URL): number => Number(patterns.some((pattern) => pattern.test(href)));
    return { kind, values: patterns.map(({ source }) => source), match };
  }
  const values = [(given as Record<Kind, Values>)[kind]].flat().map((value) => normalise(kind, value));
  const match = (url: URL): number =>
    Math.max(0, ...values.filter((value) => matches(kind, value, url)).map(({ length }) => length));
  return { kind, values, match };
}

export const conditionName = ({ kind, values }: Condition): string => `${kind} ${values.join(",")}`;
