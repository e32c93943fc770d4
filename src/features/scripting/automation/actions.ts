import type { Element } from "happy-dom";
import {
  clickMouse,
  currentBuffer,
  type Frame,
  isTextBuffer,
  type Key,
  parseKeys,
  press,
  startsLoad,
  UserError,
} from "keel/core";
import { type AutomationOptions, type ElementTarget, Step } from "./attempt";

const stillLoading = "the page is still loading";

/** Gives input to the page, and waits for the load that it causes, if it causes one. */
async function followInput(step: Step, frame: Frame, input: () => Promise<unknown>): Promise<void> {
  const requested = await startsLoad(frame, frame.top, input);
  if (!step.buffer.deleted && requested) await step.within(step.buffer.loaded(), stillLoading);
}

async function clickAt(step: Step): Promise<void> {
  await step.show();
  const { place, frame } = await step.retry(async (page, locator, { frame }) => {
    const aimed = await page.aim(locator);
    if (!("done" in aimed)) return aimed;
    // Clicks are routed by what was last painted, and the element may be on the move.
    await page.nextTask();
    const again = await page.aim(locator);
    return Bun.deepEquals(aimed, again) ? { done: { place: aimed.done, frame } } : { wait: "it keeps moving" };
  });
  await followInput(step, frame, () => step.within(clickMouse(frame, place)));
}

export function click(target: ElementTarget, options: AutomationOptions): Promise<void> {
  return clickAt(new Step("click", target, options));
}

export async function focus(target: ElementTarget, options: AutomationOptions): Promise<void> {
  const step = new Step("focus", target, options);
  await step.show();
  await step.retry((page, locator) => page.focus(locator));
}

export interface TypingOptions extends AutomationOptions {
  /** Keep what the field holds. */
  readonly append?: boolean;
  /** Press Return afterwards, and wait for the load that it causes. */
  readonly submit?: boolean;
}

export async function type(target: ElementTarget, text: string, options: TypingOptions): Promise<void> {
  const step = new Step("type into", target, options);
  const { append = false, submit } = options;
  await step.show();
  const takesTyping = await step.retry((page, locator) => page.prepareTyping(locator, text, append));
  const frame = await step.show();
  if (takesTyping && text) await step.within(frame.cdp.send("Input.insertText", { text }));
  else if (takesTyping && !append) await step.within(step.buffer.handleKey({ name: "delete" }));
  if (submit) await followInput(step, frame, () => step.within(step.buffer.handleKey({ name: "return" })));
}

export async function pressKeys(keys: string, options: AutomationOptions): Promise<void> {
  const step = new Step(`press ${keys}`, undefined, options);
  for (const name of parseKeys(keys))
    await followInput(step, await step.show(), () => step.within(step.buffer.handleKey({ name })));
}

function keysTyping(text: string): Key[] {
  const names: Record<string, string> = { " ": "space", "\n": "return", "\t": "tab" };
  return [...text].map((character) => ({ name: names[character] ?? character }));
}

export async function typeAtFocus(text: string, options: AutomationOptions): Promise<void> {
  if (!options.buffer && isTextBuffer(currentBuffer())) {
    for (const key of keysTyping(text))
      if (!(await press([key]))) throw new UserError(`Cannot type into ${currentBuffer().title}`);
    return;
  }
  const step = new Step("type", undefined, options);
  await step.show();
  await step.retry(async () => (step.buffer.editing ? { done: null } : { wait: "no field has the keyboard" }));
  for (const key of keysTyping(text)) await step.within(step.buffer.handleKey(key));
}

export async function check(target: ElementTarget, checked: boolean, options: AutomationOptions): Promise<void> {
  const step = new Step(checked ? "check" : "uncheck", target, options);
  const [before, document] = await step.retry(async (page, locator, top) => {
    const state = await page.isChecked(locator);
    return "done" in state ? { done: [state.done, top] as const } : state;
  });
  if (before === checked) return;
  await clickAt(step);
  // A box that submits its form is gone by now.
  if (step.buffer.frame?.top !== document) return;
  await step.retry(async (page, locator) => {
    const state = await page.isChecked(locator);
    return "done" in state && state.done !== checked ? { wait: "a click did not change it" } : { done: null };
  });
}

export async function choose(target: ElementTarget, names: string[], options: AutomationOptions): Promise<void> {
  const step = new Step("choose in", target, options);
  await followInput(step, await step.show(), () => step.retry((page, locator) => page.choose(locator, names)));
}

export async function waitFor(selector: string, visible: boolean, options: AutomationOptions): Promise<Element> {
  const { readModel } = await import("./model");
  const step = new Step("find", selector, options);
  return step.retry(async (page, locator) => {
    const found = await page.find(locator, visible ? "visible" : "present");
    if (!("done" in found)) return found;
    const element = (await readModel({ buffer: step.buffer })).elements.get(found.done);
    return element ? { done: element } : { wait: "it left the page again" };
  });
}

export async function waitUntilGone(selector: string, options: AutomationOptions): Promise<void> {
  await new Step("see the last of", selector, options).retry((page, locator) => page.find(locator, "gone"));
}

export async function waitForLoad(url: string | RegExp | undefined, options: AutomationOptions): Promise<void> {
  const step = new Step(`wait for ${url ?? "the load"}`, undefined, options);
  const { buffer } = step;
  const arrived = (): boolean =>
    typeof url === "string" ? buffer.url.includes(url) : !url || buffer.url.search(url) >= 0;
  if (url) await step.retry(async () => (arrived() ? { done: null } : { wait: `the page is ${buffer.url}` }));
  await step.within(buffer.loaded(), stillLoading);
  if (buffer.failed) throw step.failure(`${buffer.url} did not load`);
}
