// Spelling, with Hunspell. The commands are in commands.ts, which loads on first use.

import { arg, configure, defineCommand, defineKeys, defineMode, defineSetting, z } from "keel/core";

declare module "keel/core" {
  interface FeatureSettings {
    spellCheckLanguage: string;
  }
}

defineSetting({
  name: "spellCheckLanguage",
  doc: "The Hunspell dictionary to check against, or several with commas between them.",
  schema: z.string().min(1),
  default: "en_US",
});

const mode = "spell-check-mode";
const commands = (): typeof import("./commands") => require("./commands");

defineMode({
  name: mode,
  doc: "Check the spelling of words, in fields and in text buffers.",
  kind: "document-buffer",
  label: false,
  keys: { emacs: { "M-$": "spell-check-word" } },
});
// In a text buffer, the Vim emulation has the keys that begin with z.
defineKeys("document-mode", { "vi-normal": { "z =": "spell-check-word" } });
configure("document-buffer", { defaultModes: (modes) => [...modes, mode] });

defineCommand({
  name: "spell-check-word",
  doc: "Say whether a word is spelt correctly, and what else may be meant. Returns whether it is.",
  mode,
  args: { word: arg.string("Check word") },
  run: ({ word }) => commands().checkWord(word),
});

defineCommand({
  name: "spell-check-word-at-cursor",
  doc: "Check the word at the caret, and replace it with the correction that is picked.",
  mode,
  args: { correction: arg.string("Correction").optional() },
  run: ({ correction }) => commands().correct("caret", correction),
});

defineCommand({
  name: "spell-check-highlighted-word",
  doc: "Check the selected word, and replace it with the correction that is picked, or copy that.",
  mode,
  args: { correction: arg.string("Correction").optional() },
  run: ({ correction }) => commands().correct("selection", correction),
});

defineCommand({
  name: "spell-check-suggest-word",
  doc: "Type a word as it sounds, and copy the spelling that is picked.",
  mode,
  args: { word: arg.string("Word").optional() },
  run: ({ word }) => commands().suggest(word),
});

defineCommand({
  name: "spell-check-text-input",
  doc: "Type a passage, and see its misspelt words with their corrections. Returns them.",
  mode,
  args: { text: arg.string("Text").optional() },
  run: ({ text }) => commands().checkPassage(text),
});

defineCommand({
  name: "spell-check-list-languages",
  doc: "Name the dictionaries that are installed.",
  mode,
  run: () => commands().listLanguages(),
});
