// Loads a grammar. Runs in Bun, for indentation, and in views, for colours.

import { type Language, LanguageSupport, StreamLanguage } from "@codemirror/language";
import type { Grammar } from "./protocol";

async function load({ name, module, rules }: Grammar): Promise<Language | LanguageSupport | undefined> {
  if (module) return (await import(module)).default;
  if (rules) {
    const { simpleMode } = await import("@codemirror/legacy-modes/mode/simple-mode");
    const start = rules.map(([source, flags, token]) => ({
      regex: new RegExp(source.replace(/^\^/, ""), flags),
      sol: source.startsWith("^"),
      token,
    }));
    // A word is passed over whole, so that no rule matches inside it.
    return StreamLanguage.define({ ...simpleMode({ start: [...start, { regex: /\w+/ }] }), indent: () => null });
  }
  if (!name) return undefined;
  const { languages } = await import("@codemirror/language-data");
  const description = languages.find((language) => language.name === name);
  if (!description) throw new Error(`@codemirror/language-data has no language "${name}"`);
  return description.load();
}

export async function loadLanguage(grammar: Grammar): Promise<Language | undefined> {
  const loaded = await load(grammar);
  return loaded instanceof LanguageSupport ? loaded.language : loaded;
}
