import { modes, profileFile, Registry, reportError, warn } from "keel/core";
import type { UrlCondition } from "./condition";
import { header, makeRule, parseRules, type Rule, type RuleActions, withRule } from "./rule";

const file = profileFile("auto-rules.txt");
export const configuredRules = new Registry<Rule>("auto-rule");

let loaded: { text: string | undefined; rules: Rule[] } = { text: undefined, rules: [] };
let lastFailure = "";

/** Drops what names a mode that does not exist, as that would fail on every visit. */
function load(text: string): Rule[] {
  const { rules, problems } = parseRules(text);
  const known = (line: number, names: readonly string[] = []): string[] =>
    names.filter((name) => modes.find(name) || !problems.push({ line, message: `Unknown mode: ${name}` }));
  const usable = rules.map((rule) => ({
    ...rule,
    include: known(rule.line, rule.include),
    exclude: known(rule.line, rule.exclude),
  }));
  for (const { line, message } of problems) warn(`${file.path}:${line}: ${message}`);
  return usable;
}

/** The config's rules, then the file's as it is now. If the file cannot be read, its last rules stay. */
export function allRules(): Rule[] {
  try {
    const text = file.read();
    if (text !== loaded.text) loaded = { text, rules: load(text ?? "") };
  } catch (error) {
    if (String(error) !== lastFailure) reportError(error);
    lastFailure = String(error);
  }
  return [...configuredRules.list(), ...loaded.rules];
}

/** Changes the file's rule for a condition. What `actions` leaves out stays as it is. */
export function saveRule(condition: UrlCondition, actions: RuleActions): Rule {
  const text = file.read() ?? header;
  const { name } = makeRule(condition, {});
  const old = parseRules(text).rules.findLast((rule) => rule.name === name);
  const rule = makeRule(condition, { ...old, ...actions });
  file.write(withRule(text, rule));
  return rule;
}

/** The file's path. It is made, with its instructions, if there is none. */
export function rulesPath(): string {
  if (file.read() === undefined) file.write(header);
  return file.path;
}
