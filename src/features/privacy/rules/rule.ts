// What a rule is, how it is written in the file, and which rules a URL gets.

import { errorMessage, UserError } from "keel/core";
import { type Condition, compileCondition, conditionName, kinds, type UrlCondition } from "./condition";

export interface RuleActions {
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  /** Turn off every mode that `include` does not name. */
  readonly exact?: boolean;
  /** The container that the pages load in. */
  readonly container?: string;
}

export interface Rule extends RuleActions {
  /** Its condition, as text. One rule of a name is in force. */
  readonly name: string;
  readonly condition: Condition;
}

export const header = `# Auto-rules, one on each line: a condition, then what to do with modes.
#
#   domain example.org              +blocker-mode -dark-mode
#   host a.example.org,localhost    +no-script-mode
#   url https://example.org/page    exact +dark-mode
#   regex ^https://example\\.org/a   +no-image-mode
#   scheme file                     +preview-mode
#   domain bank.example             container=bank
#
# +MODE turns a mode on, -MODE turns it off, and "exact" turns off all that the rule does not name.
# container=NAME loads the pages with that set of cookies.
`;

export function makeRule(given: UrlCondition, { include, exclude, exact, container }: RuleActions): Rule {
  const condition = compileCondition(given);
  return { name: conditionName(condition), condition, include, exclude, exact, container };
}

export const changesModes = ({ include, exclude, exact }: Rule): boolean =>
  !!(exact || include?.length || exclude?.length);

const wordsOf = (line: string): string[] =>
  line
    .replace(/(^|\s)#.*/s, "")
    .split(/\s+/)
    .filter(Boolean);

function parseLine(line: string): Rule | undefined {
  const [first, value, ...actions] = wordsOf(/^\s*(regex|url)\s/i.test(line) ? line : line.replace(/\s*,\s*/g, ","));
  if (!first) return undefined;
  const kind = first.toLowerCase();
  if (kind === "test" || !kinds.some((known) => known === kind))
    throw new UserError(`Expected domain, host, url, regex or scheme, not "${first}"`);
  if (!value || actions.length === 0) throw new UserError(`Expected a ${kind}, and then modes`);
  const include: string[] = [];
  const exclude: string[] = [];
  let container: string | undefined;
  for (const word of actions.flatMap((action) => action.split(",")).filter((word) => word && word !== "exact")) {
    if (/^container=./.test(word)) {
      container = word.slice("container=".length);
      continue;
    }
    const [, sign, mode] = /^([+-]?)(\w[^=]*)$/.exec(word) ?? [];
    if (!mode) throw new UserError(`Expected +MODE, -MODE, exact or container=NAME, not "${word}"`);
    (sign === "-" ? exclude : include).push(mode);
  }
  const values = kind === "regex" || kind === "url" ? value : value.split(",");
  return makeRule({ [kind]: values } as UrlCondition, {
    include,
    exclude,
    exact: actions.includes("exact"),
    container,
  });
}

/** The rules of a file, and what is wrong with each of its other lines. Lines count from 1. */
export function parseRules(text: string): {
  rules: (Rule & { line: number })[];
  problems: { line: number; message: string }[];
} {
  const parsed: ReturnType<typeof parseRules> = { rules: [], problems: [] };
  for (const [index, source] of text.split("\n").entries()) {
    try {
      const rule = parseLine(source);
      if (rule) parsed.rules.push({ ...rule, line: index + 1 });
    } catch (error) {
      parsed.problems.push({ line: index + 1, message: errorMessage(error) });
    }
  }
  return parsed;
}

export function formatRule({ name, include = [], exclude = [], exact, container }: Rule): string {
  const actions = [...include.map((mode) => `+${mode}`), ...exclude.map((mode) => `-${mode}`)];
  return [name, ...(exact ? ["exact"] : []), ...actions, ...(container ? [`container=${container}`] : [])].join(" ");
}

/** The file with `rule` in place of those that have its condition. Every other line stays as it is. */
export function withRule(text: string, rule: Rule): string {
  const isEmpty = !changesModes(rule) && !rule.container;
  const lines = text.replace(/\n$/, "").split("\n");
  const twins = parseRules(text).rules.flatMap(({ name, line }) => (name === rule.name ? [line - 1] : []));
  const kept = lines.filter((_, index) => !twins.includes(index));
  return `${kept.toSpliced(twins[0] ?? kept.length, 0, ...(isEmpty ? [] : [formatRule(rule)])).join("\n")}\n`;
}

/** The rules for a URL, the most specific last. Of two as specific, the later one in `rules` is the more so. */
export function matchingRules(rules: readonly Rule[], url: URL): Rule[] {
  return rules
    .map((rule) => ({ rule, rank: kinds.indexOf(rule.condition.kind), length: rule.condition.match(url) }))
    .filter(({ length }) => length > 0)
    .sort((a, b) => b.rank - a.rank || a.length - b.length)
    .map(({ rule }) => rule);
}

/** A bare or www host stands for its domain, another host for itself, and a deeper path for that page. */
export function inferCondition(url: URL): UrlCondition {
  if (!url.hostname || url.pathname !== "/" || url.search) return { url: url.href };
  const { parse } = require("tldts") as typeof import("tldts");
  const { domain, subdomain } = parse(url.hostname, { allowPrivateDomains: true });
  return domain && (!subdomain || subdomain === "www") ? { domain } : { host: url.hostname };
}
