// Does the steps of a recording again.

import {
  background,
  Cancelled,
  currentBuffer,
  currentWebBuffer,
  endsWithin,
  errorMessage,
  isWebBuffer,
  press,
  promptForString,
  runWith,
  UserError,
  webHooks,
} from "keel/core";
import { pressInPage, typeText, waitForLoad } from "../automation/index";
import { answering } from "./answering";
import { focusOf } from "./secrets";
import { optionsOf, type Step } from "./steps";

/** The load may have been a coincidence, so one that does not begin is no error. */
const loadStartMs = 10_000;

export async function awaitingLoad<T>(start: () => Promise<T>): Promise<T> {
  const arrived = Promise.withResolvers<void>();
  const undo = webHooks.navigated.on((buffer, { sameDocument }) => {
    if (buffer === currentBuffer() && !sameDocument) arrived.resolve();
  });
  try {
    const result = await start();
    await background(endsWithin(arrived.promise, loadStartMs));
    if (isWebBuffer(currentBuffer())) await waitForLoad();
    return result;
  } finally {
    undo();
  }
}

export async function enterPassword(origin: string, given: string | undefined): Promise<void> {
  const buffer = currentWebBuffer();
  const password = given ?? (await promptForString(`Password for ${origin}`, { secret: true }));
  const deadline = Date.now() + buffer.setting("automationTimeout");
  await buffer.show();
  while (!buffer.editing || (await focusOf(buffer)) !== "secret") {
    if (Date.now() > deadline) throw new UserError("No password field has the keyboard");
    await background(Bun.sleep(50));
  }
  if (URL.parse(buffer.url)?.origin !== origin)
    throw new UserError(`The password is for ${origin}, and this page is not`);
  await buffer.handleKey({ name: "text", text: password });
}

async function act(step: Step): Promise<unknown> {
  const { act } = step;
  if (act.type === "command") return runWith(optionsOf(step), act.name, ...act.args);
  if (act.type === "text") return typeText(act.text);
  if (act.type === "password") return enterPassword(act.origin, undefined);
  if (act.type === "page keys") return pressInPage(act.keys);
  if (!(await press(act.keys))) throw new UserError(`${act.keys} failed`);
  return undefined;
}

export async function replay(steps: readonly Step[]): Promise<void> {
  for (const [index, step] of steps.entries()) {
    const answered = (): Promise<unknown> =>
      step.answers.length > 0 ? answering(step.answers, () => act(step)) : act(step);
    try {
      await (step.loads ? awaitingLoad(answered) : answered());
    } catch (error) {
      if (error instanceof Cancelled || !(error instanceof UserError)) throw error;
      throw new UserError(`The replay stopped at step ${index + 1} of ${steps.length}: ${errorMessage(error)}`);
    }
  }
}
