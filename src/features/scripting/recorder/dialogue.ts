// Turns what the user does in prompts and among hints into answers.

import { currentInvocation, type Prompt, warn } from "keel/core";
import type { Hint } from "../../browser/hints/index";
import { isSecretName, withoutPassword } from "./secrets";
import type { HintAnswer, PromptAnswer } from "./steps";

interface Doings {
  /** The commands of the prompt's own mode, each with the input that it found. */
  readonly commands: { name: string; input: string }[];
  action?: string;
}

const doings = new WeakMap<Prompt, Doings>();

export function doingsIn(prompt: Prompt): Doings {
  const found = doings.get(prompt) ?? { commands: [] };
  doings.set(prompt, found);
  return found;
}

/** The answer that a closing prompt got. That of a secret one is left to be asked for again. */
export function answerOf(open: Prompt, accepted: boolean): PromptAnswer {
  const { label: prompt, secret } = open.options;
  if (!accepted) return { prompt, input: "", cancel: true };
  // A page's own prompt cannot be secret, but says what it wants.
  if (secret || (open.sources.length === 0 && isSecretName(prompt))) return { prompt, input: undefined };
  const { commands, action } = doingsIn(open);
  const typed = { prompt, input: withoutPassword(open.input) };
  if (open.sources.length === 0) {
    const own = commands.filter(({ input }) => input === open.input).map(({ name }) => name);
    return own.length > 0 ? { ...typed, commands: own } : typed;
  }
  const pick = open.selection.flatMap(({ source, items }) =>
    // A search's rows show the text around each match, which is likely to be what changes.
    items.map((item) =>
      source.source.name === "Matches" ? source.items.indexOf(item) : withoutPassword(source.label(item)),
    ),
  );
  if (pick.length === 0 || currentInvocation()?.name === "accept-input") return typed;
  return action ? { ...typed, pick, action } : { ...typed, pick };
}

/** Elements go by role and text; a link whose text does not tell it from the others, by its address. */
export function hintAnswer(picked: readonly Hint[], offered: readonly Hint[]): HintAnswer {
  const hints = picked.map((hint) => {
    const { text, role, url } = hint;
    const first = offered.find((other) => other.role === role && other.text === text) ?? hint;
    if (url && (!text || first.url !== url)) return { text: withoutPassword(url), role };
    if (first !== hint && !url) warn(`More than one ${role} reads "${text}", and a replay takes the first`);
    return { text, role };
  });
  return { hints };
}
