import { reportError } from "./message";
import { own, removeFrom, type Undo } from "./owner";

/**
 * - `all`: every handler runs.
 * - `until-failure`: stops at the first that returns `false`.
 * - `until-success`: stops at the first that returns something truthy.
 * - `composed`: each gets the previous result as its first argument; returning nothing stops.
 */
export type Combination = "all" | "until-failure" | "until-success" | "composed";

export type HookFunction<Args extends unknown[], Result> = (
  ...args: Args
) => Result | undefined | Promise<Result | undefined>;

export interface Handler<Args extends unknown[], Result> {
  readonly name: string;
  readonly run: HookFunction<Args, Result>;
  enabled: boolean;
}

type Registration<Args extends unknown[], Result> =
  [run: HookFunction<Args, Result>] | [name: string, run: HookFunction<Args, Result>];

let anonymous = 0;

function named<Args extends unknown[], Result>(
  given: Registration<Args, Result>,
): [string, HookFunction<Args, Result>] {
  return given.length === 2 ? given : [`handler-${++anonymous}`, given[0]];
}

/** A list of named handlers that run when something happens. `on` adds one, and `run` calls them. */
export class Hook<Args extends unknown[] = [], Result = unknown> {
  readonly handlers: Handler<Args, Result>[] = [];

  constructor(
    readonly doc: string,
    readonly combination: Combination = "all",
  ) {}

  /** Adds a handler, in place of any that has the same name. */
  on(...given: Registration<Args, Result>): Undo {
    const [name, run] = named(given);
    const handler = { name, run, enabled: true };
    const twin = this.handlers.findIndex((other) => other.name === name || (given.length === 1 && other.run === run));
    const replaced = this.handlers.splice(twin >= 0 ? twin : this.handlers.length, 1, handler);
    // A handler that a config file replaced comes back when the file no longer does.
    own(() => {
      const index = this.handlers.indexOf(handler);
      if (index >= 0) this.handlers.splice(index, 1, ...replaced);
    });
    return () => removeFrom(this.handlers, handler);
  }

  /** `on`, for a handler that must run before those that are there. */
  first(...given: Registration<Args, Result>): Undo {
    const [name, run] = named(given);
    const remove = this.on(name, run);
    this.handlers.unshift(
      ...this.handlers.splice(
        this.handlers.findIndex((other) => other.name === name),
        1,
      ),
    );
    return remove;
  }

  once(...given: Registration<Args, Result>): Undo {
    const [name, run] = named(given);
    const remove: Undo = this.on(name, (...args) => {
      remove();
      return run(...args);
    });
    return remove;
  }

  remove(which: string | HookFunction<Args, Result>): void {
    const index = this.handlers.findIndex(({ name, run }) => name === which || run === which);
    const removed = index < 0 ? [] : this.handlers.splice(index, 1);
    own(() => void this.handlers.splice(index, 0, ...removed));
  }

  disable(name: string): void {
    this.#switch(name, false);
  }

  enable(name: string): void {
    this.#switch(name, true);
  }

  #switch(name: string, enabled: boolean): void {
    const handler = this.handlers.find((other) => other.name === name);
    if (!handler || handler.enabled === enabled) return;
    handler.enabled = enabled;
    own(() => {
      handler.enabled = !enabled;
    });
  }

  get active(): Handler<Args, Result>[] {
    return this.handlers.filter(({ enabled }) => enabled);
  }

  /** Tells every handler now, and waits for none. */
  emit(...args: Args): void {
    for (const { name, run } of this.active) {
      try {
        const result = run(...args);
        if (result instanceof Promise) result.catch((error) => reportError(error, name));
      } catch (error) {
        reportError(error, name);
      }
    }
  }

  /** Runs the handlers in turn, as the combination says. One that throws is reported and skipped. */
  async run(...args: Args): Promise<Result | undefined> {
    for (const { name, run } of this.active) {
      try {
        const returned = run(...args);
        const result = returned instanceof Promise ? await returned : returned;
        if (this.combination === "until-failure" && result === false) return result;
        if (this.combination === "until-success" && result) return result;
        if (this.combination === "composed") {
          if (result === undefined) return undefined;
          args[0] = result;
        }
      } catch (error) {
        reportError(error, name);
      }
    }
    return this.combination === "composed" ? (args[0] as Result) : undefined;
  }
}
