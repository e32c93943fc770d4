import {
  currentProfile,
  defineCommand,
  defineTables,
  hooks,
  type Invocation,
  type Prompt,
  promptOne,
  runWith,
  UserError,
} from "keel/core";
import { promptCommand } from "./define";

const keptPerHistory = 200;
const resumable = 20;

const database = defineTables("prompt-history", [
  "CREATE TABLE prompt_history (history TEXT NOT NULL, input TEXT NOT NULL, UNIQUE (history, input))",
]);

function historyOf({ options: { history, label, secret } }: Prompt): string | false {
  return !secret && (history ?? label);
}

/** A list of strings that lasts from one session to the next, the latest first and each once. */
export interface PromptHistory {
  list(): string[];
  add(input: string): void;
  remove(input: string): void;
}

/** The history that prompts with this `history` option, or else this label, add to. */
export function promptHistory(name: string): PromptHistory {
  return {
    list: () =>
      database()
        .query<{ input: string }, [string]>("SELECT input FROM prompt_history WHERE history = ? ORDER BY rowid DESC")
        .all(name)
        .map(({ input }) => input),
    add(input) {
      database().run("INSERT OR REPLACE INTO prompt_history VALUES (?, ?)", [name, input]);
      database().run(
        `DELETE FROM prompt_history WHERE rowid IN
          (SELECT rowid FROM prompt_history WHERE history = ? ORDER BY rowid DESC LIMIT -1 OFFSET ?)`,
        [name, keptPerHistory],
      );
    },
    remove: (input) => void database().run("DELETE FROM prompt_history WHERE history = ? AND input = ?", [name, input]),
  };
}

hooks.promptClosed.on("prompt history", (prompt, accepted) => {
  const history = historyOf(prompt);
  if (!accepted || !history || !prompt.input || (prompt.nosave && !currentProfile().nosave)) return;
  promptHistory(history).add(prompt.input);
});

promptCommand("prompt-history", "Pick something that was typed into this prompt before.", async (prompt) => {
  const items = promptHistory(historyOf(prompt) || "").list();
  if (items.length === 0) throw new UserError("This prompt has no history");
  prompt.line.set(await promptOne({ label: "Earlier input", history: false, sources: [{ name: "History", items }] }));
});

interface Closed {
  readonly label: string;
  readonly input: string;
  readonly position: number;
  /** The first column of the marked rows, by source. */
  readonly marks: readonly string[][];
  readonly invocation: Invocation;
}

let closed: Closed[] = [];

hooks.promptClosed.on("remember for resume-prompt", (prompt) => {
  const { title: label, input, position, invocation, sources, window } = prompt;
  // Only a prompt that its command opens first can be reached again by running the command.
  if (!invocation || !historyOf(prompt) || window.prompts.length > 0 || invocation.name === "resume-prompt") return;
  const marks = sources.map((source) => [...source.marks.values()].map((item) => source.label(item)));
  const others = closed.filter((other) => other.label !== label || other.input !== input);
  closed = [{ label, input, position, marks, invocation }, ...others].slice(0, resumable);
});

async function restore(prompt: Prompt, { input, position, marks }: Closed): Promise<void> {
  prompt.line.set(marks.flat().length > 0 ? "" : input);
  await prompt.ready();
  for (const [index, source] of prompt.sources.entries()) {
    for (const item of source.items) if (marks[index]?.includes(source.label(item))) source.setMark(item, true);
  }
  prompt.line.set(input);
  await prompt.ready();
  prompt.highlight(position);
}

defineCommand({
  name: "resume-prompt",
  doc: "Pick an earlier prompt, and go on from its input, marks and highlight.",
  run: async () => {
    if (closed.length === 0) throw new UserError("There is no earlier prompt");
    const columns = [
      { name: "Prompt", text: ({ label }: Closed) => label },
      { name: "Input", text: ({ input }: Closed) => input },
    ];
    const chosen = await promptOne({
      label: "Resume",
      history: false,
      sources: [{ name: "Earlier prompts", items: closed, columns }],
    });
    const stop = hooks.promptOpened.on((prompt) => {
      if (prompt.title !== chosen.label) return undefined;
      stop();
      return restore(prompt, chosen);
    });
    const { name, given, count } = chosen.invocation;
    await runWith({ count, interactive: true }, name, ...given).finally(stop);
  },
});
