import {
  arg,
  currentWebBuffer,
  defineCommand,
  defineKeys,
  defineSetting,
  echo,
  isWebBuffer,
  listShells,
  promptForString,
  reportError,
  run,
  type Undo,
  UserError,
  z,
} from "keel/core";
import { toUrl } from "../../browser/navigation/index";
import { changeModes, modeChecklistArg } from "../../workbench/mode-picker/index";
import { adoptModes, isRemembered, unruledModes, watchNavigations } from "./apply";
import { compileCondition, conditionName, type UrlCondition } from "./condition";
import { formatRule, inferCondition, makeRule, matchingRules, type RuleActions } from "./rule";
import { allRules, configuredRules, rulesPath, saveRule } from "./store";

export type { UrlCondition };

declare module "keel/core" {
  interface FeatureSettings {
    applyAllAutoRules: boolean;
    autoRulesIgnore: string[];
  }
}

defineSetting({
  name: "applyAllAutoRules",
  doc: "Whether every auto-rule that matches a URL applies, and not only the most specific.",
  schema: z.boolean(),
  default: false,
});

defineSetting({
  name: "autoRulesIgnore",
  doc: "Modes that belong to a task and not to a site. Auto-rules neither save nor change them, unless they name them.",
  schema: z.array(z.string()),
  default: ["cruise-control", "expedition", "help", "kbdmacro", "process", "repeat", "visual"].map(
    (name) => `${name}-mode`,
  ),
});

export type AutoRule = UrlCondition & RuleActions;

const undos = new Map<string, Undo>();

/** Adds a rule, in place of any other from the config that has the same condition. */
export function defineAutoRule(rule: AutoRule): Undo {
  const made = makeRule(rule, rule);
  undefineAutoRule(rule);
  const undo = configuredRules.add(made);
  undos.set(made.name, undo);
  // Before the first page there is nothing to watch, and the profile may not be chosen yet.
  if (listShells().length > 0) watchNavigations().catch(reportError);
  return undo;
}

/** Takes back the config's rule that has this condition. */
export function undefineAutoRule(condition: UrlCondition): void {
  undos.get(conditionName(compileCondition(condition)))?.();
}

/** A test of URLs, from a condition as auto-rules have them. */
export function urlMatcher(condition: UrlCondition): (url: string) => boolean {
  const { match } = compileCondition(condition);
  return (url) => URL.canParse(url) && match(new URL(url)) > 0;
}

/** The containers that auto-rules name; with a URL, those of the rules for it, the most specific last. */
export function ruledContainers(url?: string): string[] {
  const rules = allRules().filter(({ container }) => container);
  const parsed = url === undefined ? undefined : URL.parse(url);
  if (parsed === null) return [];
  return (parsed ? matchingRules(rules, parsed) : rules).flatMap(({ container }) => container ?? []);
}

function askForPlace(url: string, what = "modes"): Promise<string> {
  const { origin, hostname } = new URL(url);
  const completions = [...new Set(hostname ? [`${origin}/`, url] : [url])];
  return promptForString(`Remember ${what} for`, { completions, history: false });
}

const savers: [name: string, doc: string, exact: boolean][] = [
  [
    "save-non-default-modes-for-future-visits",
    "Save a rule for how this buffer's modes differ from the defaults.",
    false,
  ],
  ["save-exact-modes-for-future-visits", "Save a rule for just the modes that this buffer has now.", true],
];

for (const [name, doc, exact] of savers) {
  defineCommand({
    name,
    doc,
    available: isWebBuffer,
    args: { url: arg.string("URL").optional() },
    async run({ url }, { interactive }) {
      const buffer = currentWebBuffer();
      if (buffer.nosave) throw new UserError("A nosave buffer saves no rules");
      const place = url ?? (interactive ? await askForPlace(buffer.url) : buffer.url);
      const defaults = buffer.setting("defaultModes");
      const on = buffer.modes.filter(isRemembered).reverse();
      const include = on.filter((mode) => exact || !defaults.includes(mode));
      const exclude = exact ? [] : defaults.filter((mode) => isRemembered(mode) && !on.includes(mode));
      const rule = saveRule(inferCondition(new URL(toUrl(place))), { include, exclude, exact });
      // The modes are the site's from now on, so they do not follow the buffer elsewhere.
      adoptModes(buffer, [...defaults, ...buffer.modes.filter((mode) => !isRemembered(mode))]);
      await watchNavigations();
      const isEmpty = formatRule(rule) === rule.name;
      echo(isEmpty ? `The modes are the defaults, so ${rule.name} has no rule` : `Saved: ${formatRule(rule)}`);
    },
  });
}

defineCommand({
  name: "save-container-for-future-visits",
  doc: "Save a rule that opens this site in this buffer's container.",
  available: isWebBuffer,
  args: { url: arg.string("URL").optional() },
  async run({ url }, { interactive }) {
    const { nosave, container, url: here } = currentWebBuffer();
    if (nosave) throw new UserError("A nosave buffer saves no rules");
    const place = url ?? (interactive ? await askForPlace(here, "the container") : `${new URL(here).origin}/`);
    const rule = saveRule(inferCondition(new URL(toUrl(place))), { container });
    echo(container ? `Saved: ${formatRule(rule)}` : `No rule gives ${rule.name} a container`);
  },
});

defineCommand({
  name: "reload-with-modes",
  doc: "Choose modes and load this page again with them, whatever its auto-rules say.",
  mode: "document-mode",
  args: { modes: modeChecklistArg("Reload with") },
  async run({ modes }) {
    const buffer = currentWebBuffer();
    adoptModes(buffer, [...unruledModes(buffer)], buffer.url);
    const unwanted = buffer.modes.filter((name) => isRemembered(name) && !modes.includes(name));
    await changeModes(buffer, modes, unwanted);
    await buffer.reload();
  },
});

defineCommand({
  name: "edit-auto-rules",
  doc: "Open the file of auto-rules. What is saved there counts from the next page on.",
  run: () => run("find-file", rulesPath()),
});

defineKeys("document-mode", { "cua emacs vi-normal": { "C-R": "reload-with-modes" } });
