import type { z } from "zod";
import { reportError } from "../core/message";
import type { Undo } from "../core/owner";
import { Registry } from "../core/registry";

interface Listener<Sender> {
  readonly name: string;
  receive(data: unknown, sender: Sender): unknown;
}

/** Messages from Chromium, by type. One that is malformed, unknown or fails its schema is dropped. */
export class Inbox<Sender> {
  readonly #listeners = new Registry<Listener<Sender>>("message");

  on<Data>(type: string, schema: z.ZodType<Data>, handle: (data: Data, sender: Sender) => unknown): Undo {
    return this.#listeners.add({
      name: type,
      receive: (data, sender) => {
        const parsed = schema.safeParse(data);
        return parsed.success && handle(parsed.data, sender);
      },
    });
  }

  /** A message's type, if anything listens for it, found without reading the rest. */
  typeOf(payload: string): string | undefined {
    return this.#listeners.find(/^\["([^"\\]{1,200})"/.exec(payload)?.[1] ?? "")?.name;
  }

  deliver(payload: string, sender: Sender): void {
    let message: unknown;
    try {
      message = JSON.parse(payload);
    } catch {
      return;
    }
    if (!Array.isArray(message)) return;
    const [type, data] = message;
    Promise.try(() => this.#listeners.find(type)?.receive(data, sender)).catch(reportError);
  }
}

/** A module's methods as Bun calls them. */
export type Remote<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

export function remote<Methods>(call: (method: string, args: unknown[]) => Promise<unknown>): Remote<Methods> {
  const get = (_: object, method: string): unknown =>
    method === "then" ? undefined : (...args: unknown[]) => call(method, args);
  return new Proxy({}, { get }) as Remote<Methods>;
}

/** An argument list as JavaScript source. Unlike JSON, it keeps an `undefined` argument from becoming `null`. */
export function argumentSource(args: readonly unknown[]): string {
  return `[${args.map((value) => JSON.stringify(value) ?? "undefined").join(",")}]`;
}
