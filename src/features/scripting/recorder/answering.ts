// Answers a command's questions as the user did.

import {
  Cancelled,
  currentInvocation,
  detached,
  endsWithin,
  hooks,
  type Invocation,
  isVisible,
  type Prompt,
  parseKeys,
  press,
  run,
  type SourceState,
  UserError,
} from "keel/core";
import { hintHooks } from "../../browser/hints/index";
import type { Answer, HintAnswer, PromptAnswer } from "./steps";

/** How long a page's dialog may come after the click that causes it. */
const lateMs = 2000;
const searchLimitMs = 10_000;

const isUsers = (call: Invocation | undefined): boolean => !!call && (!!call.interactive || isUsers(call.caller));

interface Place {
  readonly source: SourceState;
  readonly index: number;
}

function findRow({ sources }: Prompt, wanted: string | number): Place | undefined {
  for (const source of sources.filter(({ stale }) => !stale)) {
    const index = source.items.findIndex((item, at) => wanted === at || wanted === source.label(item));
    if (index >= 0) return { source, index };
  }
  return undefined;
}

async function waitForRow(prompt: Prompt, wanted: string | number): Promise<Place> {
  for (const deadline = Date.now() + searchLimitMs; ; await Bun.sleep(10)) {
    const found = findRow(prompt, wanted);
    if (found) return found;
    if (Date.now() > deadline || !prompt.sources.some(({ searching }) => searching))
      throw new UserError(
        `"${prompt.title}" does not offer ${typeof wanted === "number" ? `row ${wanted + 1}` : wanted}`,
      );
  }
}

async function answerPrompt(
  prompt: Prompt,
  { input = "", commands = [], pick = [], action, cancel }: PromptAnswer,
): Promise<void> {
  if (cancel) return prompt.cancel();
  prompt.line.set(input);
  for (const name of commands) if (!prompt.deleted) await run(name);
  if (prompt.deleted) return;
  if (pick.length === 0) {
    prompt.acceptInput();
    if (!prompt.deleted) throw new UserError(`"${prompt.title}": ${prompt.problem}`);
    return;
  }
  for (const source of prompt.sources) source.marks.clear();
  for (const wanted of pick) {
    const { source, index } = await waitForRow(prompt, wanted);
    if (pick.length > 1) source.setMark(source.items[index], true);
    prompt.highlight(prompt.offsetOf(source) + index);
  }
  const chosen = prompt.current?.source.source.actions?.find(({ name }) => name === action);
  if (action && !chosen) throw new UserError(`"${prompt.title}" has no action ${action}`);
  await prompt.accept(chosen);
}

export async function answering<T>(answers: readonly Answer[], start: () => Promise<T>): Promise<T | undefined> {
  const left = answers.flatMap((answer): Answer[] =>
    "keys" in answer ? parseKeys(answer.keys).map((keys) => ({ keys })) : [answer],
  );
  const allUsed = Promise.withResolvers<void>();
  const work: Promise<unknown>[] = [];
  let failure: unknown;
  let acted = false;
  const isAttended = isVisible() || isUsers(currentInvocation());
  const take = <Kind extends Answer>(fits: (answer: Answer) => boolean): Kind | undefined => {
    const index = left.findIndex(fits);
    const [answer] = index < 0 ? [] : left.splice(index, 1);
    if (left.length === 0) allUsed.resolve();
    return answer as Kind | undefined;
  };
  const respond = async (prompt: Prompt): Promise<void> => {
    // By label, so that a yes never goes to another question than it was given to.
    const answer = take<PromptAnswer>((one) => "prompt" in one && one.prompt === prompt.options.label);
    acted ||= !!answer?.action;
    // The prompt is still opening.
    await Promise.resolve();
    try {
      if (answer?.input !== undefined) await answerPrompt(prompt, answer);
      else if (!isAttended) throw new UserError(`Nobody can answer "${prompt.title}"`);
    } catch (error) {
      failure ??= error;
      prompt.cancel();
    }
  };
  const undos = [
    hooks.promptOpened.on((prompt) => void work.push(detached(() => respond(prompt)))),
    hintHooks.picking.on(() => take<HintAnswer>((one) => "hints" in one)?.hints),
    hooks.readingKey.on(() => {
      const answer = take<{ keys: string }>((one) => "keys" in one);
      if (answer) void detached(() => press(answer.keys));
    }),
  ];
  try {
    const result = await start();
    if (left.length > 0) await endsWithin(allUsed.promise, lateMs);
    await Promise.all(work);
    if (failure) throw failure;
    return result;
  } catch (error) {
    if (failure || !acted || !(error instanceof Cancelled)) throw failure ?? error;
    return undefined;
  } finally {
    for (const undo of undos) undo();
  }
}
