// With no window, a prompt is answered by a script's `press` or not at all.

import { UserError } from "../core/errors";
import { hooks } from "../core/hooks";
import type { Invocation } from "../core/invocation";
import type { Prompt } from "../core/prompt";
import { setting } from "../core/settings";
import { listWindows } from "../core/window";

function callers(invocation: Invocation | undefined): Invocation[] {
  return invocation ? [invocation, ...callers(invocation.caller)] : [];
}

const isQuitting = (invocation: Invocation | undefined): boolean =>
  callers(invocation).some(({ name }) => name === "quit");

const openPrompt = (): Prompt | undefined =>
  listWindows()
    .flatMap(({ prompts }) => prompts)
    .at(-1);

function unanswerable({ title, invocation }: Prompt): UserError {
  const advice = isQuitting(invocation)
    ? "; save first, or call exit()"
    : invocation && `; give ${invocation.name} its arguments, or answer with press()`;
  return new UserError(`Nobody can answer "${title}"${advice ?? ""}`);
}

/**
 * Calls `fail` when the run is stuck: at once if the process has nothing left to wait for, and otherwise when a prompt
 * has lain untouched too long. After `scriptRuns` turns false someone may yet answer from outside, so only the question
 * of a `quit` counts.
 */
export function watchUnattended(scriptRuns: () => boolean, fail: (error: unknown) => unknown): void {
  let timer: Timer | undefined;
  const expire = (): void => {
    const prompt = openPrompt();
    const chain = callers(prompt?.invocation);
    // `press` resolves when its prompt opens, so nothing is waiting for a prompt that a key opened.
    if (!prompt || chain.some(({ interactive }) => interactive)) return;
    if (!scriptRuns() && !isQuitting(prompt.invocation)) return;
    // A page's or a handler's question: going on without an answer is what a person's Escape would do.
    if (chain.length === 0) prompt.cancel();
    else fail(unanswerable(prompt));
  };
  const restart = (): void => {
    clearTimeout(timer);
    if (openPrompt()) timer = setTimeout(expire, setting("unattendedPromptSeconds") * 1000).unref();
  };
  for (const hook of [hooks.promptOpened, hooks.promptClosed, hooks.key, hooks.beforeCommand]) {
    hook.on("unattended prompts", restart);
  }
  process.on("beforeExit", () => {
    const prompt = openPrompt();
    fail(prompt ? unanswerable(prompt) : new UserError("The script awaits something that can never happen"));
  });
}
