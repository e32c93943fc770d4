import type { Element } from "happy-dom";
import {
  background,
  currentWebBuffer,
  definePageModule,
  endsWithin,
  type Frame,
  type PageDocument,
  type Remote,
  UserError,
  type WebBuffer,
} from "keel/core";
import type { Attempt, AutomationPage, Locator } from "./protocol";

/** A CSS selector, or an element of a `documentModel`. */
export type ElementTarget = string | Element;

export interface AutomationOptions {
  /** By default the current buffer, or the one that the element came from. */
  readonly buffer?: WebBuffer;
  /** In milliseconds. By default, the `automationTimeout` setting. */
  readonly timeout?: number;
}

const retryMs = 40;

export const pageModule = definePageModule<AutomationPage>(new URL("./automation.page.ts", import.meta.url));

/** Where each element of a model is in its page. */
export const origins = new WeakMap<Element, { buffer: WebBuffer; document: PageDocument; id: number }>();

/** One step of a script, in one buffer, with one deadline. */
export class Step {
  readonly buffer: WebBuffer;
  readonly #timeout: number;
  readonly #deadline: number;
  #obstacle = "the page does not answer";

  constructor(
    private readonly action: string,
    private readonly target: ElementTarget | undefined,
    { buffer, timeout }: AutomationOptions,
  ) {
    const origin = typeof target === "object" ? origins.get(target) : undefined;
    if (typeof target === "object" && !origin)
      throw new UserError(`Cannot ${action} what is not from a document model`);
    this.buffer = origin?.buffer ?? buffer ?? currentWebBuffer();
    this.#timeout = timeout ?? this.buffer.setting("automationTimeout");
    this.#deadline = performance.now() + this.#timeout;
  }

  failure(cause: string): UserError {
    const { action, target } = this;
    const name = typeof target === "object" ? `<${target.localName}>` : target;
    return new UserError(`Cannot ${action}${name === undefined ? "" : ` ${name}`}: ${cause}`);
  }

  /** Waits for `work`, but not past the deadline. */
  async within<T>(work: Promise<T>, obstacle = this.#obstacle): Promise<T> {
    const left = Math.min(this.#deadline - performance.now(), 2 ** 31 - 1);
    if (await background(endsWithin(work, Math.max(left, retryMs)))) return work;
    throw this.failure(`${obstacle}, after ${this.#timeout} ms`);
  }

  /** Chromium gives input to, and paints, only a page that is on show. */
  show(): Promise<Frame> {
    return this.within(this.buffer.show());
  }

  /** Tries until it works, across navigations. */
  async retry<T>(
    act: (page: Remote<AutomationPage>, locator: Locator, document: PageDocument) => Promise<Attempt<T>>,
  ): Promise<T> {
    const { target, buffer } = this;
    const origin = typeof target === "object" ? origins.get(target) : undefined;
    const once = async (): Promise<Attempt<T>> => {
      if (buffer.deleted) return { refusal: "its buffer is closed" };
      const { top } = await buffer.ready();
      if (!top) return { wait: "the page has no document" };
      if (origin && origin.document !== top) return { refusal: "it belongs to an earlier page" };
      return act(pageModule.in(top), origin?.id ?? String(target), top).catch((error) => {
        // A navigation destroys the document under a call.
        if (/^(Protocol|TargetClose)Error$/.test(error?.name)) return { wait: "the page keeps changing" };
        throw error;
      });
    };
    for (;;) {
      const result = await this.within(once());
      if ("done" in result) return result.done;
      if ("refusal" in result) throw this.failure(result.refusal);
      this.#obstacle = result.wait;
      if (performance.now() >= this.#deadline) throw this.failure(`${result.wait}, after ${this.#timeout} ms`);
      await Bun.sleep(retryMs);
    }
  }
}
