import { keysFor } from "./keel";

/** Waits until a page's question is on screen and takes an answer, and returns its text. */
export function question(keel) {
  return keel.waitFor(`currentPrompt()?.variables.get("takes-answer") && currentPrompt().title`);
}

/** Types the answer to a page's question through Keel's queue, and returns the question. */
export async function answer(keel, text = "") {
  const asked = await question(keel);
  await keel.press(`${keysFor(text)} return`);
  return asked;
}

/** Starts code in the page as if the user had clicked, without waiting. What it gives becomes `window.result`. */
export function start(keel, code) {
  return keel.page(
    `void setTimeout(async () => { window.result = await (async () => ${code})().catch((error) => error.name) })`,
  );
}

export const result = (keel, expected) => keel.waitFor(`await currentBuffer().evaluate("window.result")`, expected);

export const said = (keel, text) =>
  keel.waitFor(`listMessages().some(({ text }) => text.includes(${JSON.stringify(text)}))`);
