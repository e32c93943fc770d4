// A page chooses when it asks, so its question must not catch keys that were meant for something else.

import {
  Cancelled,
  currentPrompt,
  currentWindow,
  echo,
  endsWithin,
  hooks,
  ignore,
  isVisible,
  type Prompt,
  pendingInput,
  type Undo,
  type WebBuffer,
  webHooks,
} from "keel/core";

/** A question waits until the user has not typed for this long, and takes no answer for as long after it shows. */
const pauseMs = 400;

let lastKeyAt = Number.NEGATIVE_INFINITY;
let asking = false;
const watchers: (() => void)[] = [];

function changed(): void {
  for (const wake of watchers.splice(0)) wake();
}

hooks.key.on("page questions", () => {
  lastKeyAt = performance.now();
  changed();
});
hooks.layoutChanged.on("page questions", changed);
hooks.promptClosed.on("page questions", changed);

export interface PageQuestionOptions {
  /** The user's own command caused the question, so it does not wait for its buffer to be shown. */
  readonly now?: boolean;
  readonly signal?: AbortSignal;
}

/** How long ago the user last typed, as far as Keel or the page saw. */
async function sinceTyping({ frame }: WebBuffer): Promise<number> {
  let inPage = Number.POSITIVE_INFINITY;
  const asked = frame?.unresponsive || frame?.navigating ? undefined : frame?.focused?.sinceGesture();
  const noted = asked?.then((time) => {
    inPage = time;
  }, ignore);
  if (noted) await endsWithin(noted, pauseMs);
  return Math.min(inPage, performance.now() - lastKeyAt);
}

async function awaitTurn(buffer: WebBuffer, now: boolean, signal: AbortSignal): Promise<void> {
  const isFree = (): boolean =>
    now || (!asking && currentWindow().buffer === buffer && !currentPrompt() && !pendingInput().sequence);
  while (!signal.aborted) {
    if (!isFree()) {
      await new Promise<void>((wake) => watchers.push(wake));
      continue;
    }
    const wait = isVisible() ? pauseMs - (await sinceTyping(buffer)) : 0;
    if (wait > 0) await Bun.sleep(wait);
    else if (isFree()) break;
  }
}

/** Runs `ask`. A key that comes too soon to be an answer withdraws it and goes where it would have gone. */
async function attempt<T>(
  ask: () => Promise<T>,
  now: boolean,
  signal: AbortSignal,
): Promise<{ answer?: T } | undefined> {
  const { prompts } = currentWindow();
  const depth = prompts.length;
  const withdraw = (): void => {
    for (const prompt of prompts.slice(depth).reverse()) prompt.cancel();
  };
  let tooSoon = false;
  let guarded = isVisible();
  const stopGuarding = hooks.key.on(({ name }) => {
    if (!guarded || name === "escape" || name === "C-g") return;
    // The keys that follow may be for a prompt that this one opens.
    [tooSoon, guarded] = [true, false];
    withdraw();
  });
  signal.addEventListener("abort", withdraw);
  const answer = ask();
  const prompt: Prompt | undefined = prompts[depth];
  if (prompt && !isVisible()) echo(`Waiting for an answer: ${prompt.title}`);
  if (prompt) prompt.yesOrNo &&= now;
  const arm = (): void => {
    guarded = false;
    prompt?.variables.set("takes-answer", true);
  };
  const timer = setTimeout(arm, guarded ? pauseMs : 0);
  try {
    return { answer: await answer };
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    return tooSoon ? undefined : {};
  } finally {
    clearTimeout(timer);
    stopGuarding();
    signal.removeEventListener("abort", withdraw);
  }
}

/**
 * Puts a page's question to the user, once its buffer is current, no prompt is open and typing has paused. `ask` must
 * open its first prompt at once, and may be called again. Resolves to nothing if the user cancels or the page goes.
 */
export async function askForPage<T>(
  buffer: WebBuffer,
  ask: () => Promise<T>,
  { now = false, signal: given }: PageQuestionOptions = {},
): Promise<T | undefined> {
  const gone = new AbortController();
  const signal = given ? AbortSignal.any([given, gone.signal]) : gone.signal;
  signal.addEventListener("abort", changed);
  const stops: (Undo | undefined)[] = [
    buffer.frame?.closing.on(() => gone.abort()),
    hooks.bufferDeleted.on((other) => other === buffer && gone.abort()),
    webHooks.navigated.on((other, { sameDocument }) => other === buffer && !sameDocument && gone.abort()),
  ];
  try {
    for (;;) {
      await awaitTurn(buffer, now, signal);
      if (signal.aborted) return undefined;
      if (asking && !now) continue;
      const before = asking;
      asking = true;
      const outcome = await attempt(ask, now, signal).finally(() => {
        asking = before;
        changed();
      });
      if (outcome) return outcome.answer;
    }
  } finally {
    for (const stop of stops) stop?.();
  }
}

/** The site that a question is from, in a form that cannot pose as another. */
export function siteOf(url: string): string {
  const parsed = URL.parse(url.replace(/^blob:/, ""));
  if (!parsed?.host || parsed.hostname.endsWith(".invalid")) return "This page";
  return parsed.protocol === "https:" ? parsed.host : parsed.origin;
}
