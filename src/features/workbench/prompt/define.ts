import {
  type ArgSchemas,
  type Args,
  currentPrompt,
  defineCommand,
  type Prompt,
  type SourceState,
  UserError,
} from "keel/core";

export function openPrompt(): Prompt {
  const prompt = currentPrompt();
  if (!prompt) throw new UserError("No prompt is open");
  return prompt;
}

/** Defines a command of the open prompt. */
export function promptCommand<Schemas extends ArgSchemas>(
  name: string,
  doc: string,
  run: (prompt: Prompt, args: Args<Schemas>) => unknown,
  args?: Schemas,
): void {
  defineCommand({ name, doc, args, mode: "prompt-buffer-mode", run: (given) => run(openPrompt(), given) });
}

/** Defines a command that acts on the highlighted row, once that is the right one for the input. */
export function rowCommand(
  name: string,
  doc: string,
  run: (prompt: Prompt, source: SourceState, item: unknown) => unknown,
): void {
  promptCommand(name, doc, async (prompt) => {
    await prompt.ready();
    const row = prompt.current;
    return row && run(prompt, row.source, row.item);
  });
}
