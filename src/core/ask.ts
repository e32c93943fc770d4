// Ready-made prompts.

import type { Buffer } from "./buffer";
import { recentBuffers } from "./buffers";
import { deleteBuffer } from "./delete-buffer";
import { type Prompt, type PromptOptions, prompt } from "./prompt";
import type { Source } from "./source";
import { showBuffer } from "./window";

/** `prompt`, for one item. */
export async function promptOne<T>(options: PromptOptions<T>): Promise<T> {
  return (await prompt(options))[0] as T;
}

export interface StringOptions extends Omit<PromptOptions<string>, "label" | "sources" | "raw"> {
  /** Offered below the text as typed. */
  readonly completions?: Source<string>["items"];
}

/** Asks for a line of text. Throws `Cancelled`. */
export function promptForString(label: string, { completions, ...options }: StringOptions = {}): Promise<string> {
  const sources: Source<string>[] = completions
    ? [
        { name: "As typed", search: (input) => (input && !options.validate?.(input) ? [input] : []) },
        { name: "Suggestions", items: completions },
      ]
    : [];
  return promptOne({ label, sources, raw: String, ...options });
}

/** Asks for a number, and takes nothing else. Throws `Cancelled`. */
export async function promptForNumber(label: string, options: StringOptions = {}): Promise<number> {
  const validate = (input: string): string | undefined =>
    input.trim() && Number.isFinite(Number(input)) ? options.validate?.(input) : "Type a number";
  return Number(await promptForString(label, { ...options, validate }));
}

/** Asks the user to pick one of some texts. Throws `Cancelled`. */
export function choose<T extends string>(label: string, choices: readonly T[], signal?: AbortSignal): Promise<T> {
  return promptOne({ label, sources: [{ name: "Choices", items: choices }], history: false, signal });
}

/**
 * Asks a question that `y` or `n` answers. A bare Return answers no. For a question that may come while the user types
 * something else, use `choose`, which needs Return.
 */
export async function confirm(question: string, signal?: AbortSignal): Promise<boolean> {
  const sources = [{ name: "Choices", items: ["no", "yes"] }];
  const onOpen = (open: Prompt): void => {
    open.yesOrNo = true;
  };
  return (await promptOne({ label: question, sources, history: false, signal, onOpen })) === "yes";
}

/** The open buffers, the most recently used first, with `last` at the end. */
export function bufferSource({ last }: { last?: Buffer } = {}): Source<Buffer> {
  return {
    name: "Buffers",
    items: () => recentBuffers().sort((a, b) => Number(a === last) - Number(b === last)),
    columns: [
      { name: "Title", text: ({ title }) => title },
      { name: "Location", text: ({ location }) => location },
    ],
    previews: [{ name: "Show", run: ([buffer]) => buffer && showBuffer(buffer) }],
    actions: [
      {
        name: "Close",
        run: async (buffers) => {
          for (const buffer of buffers) await deleteBuffer(buffer);
        },
      },
    ],
  };
}
