import type { z } from "zod";
import { reportError } from "../core/message";
import { currentOwner, type Undo } from "../core/owner";
import { Registry } from "../core/registry";
import { moduleMark } from "../page/protocol";

interface Listener<Sender> {
  /** Its owner. */
  readonly name: string;
  receive(data: unknown, sender: Sender): unknown;
}

type Handler<Data, Sender> = (data: Data, sender: Sender) => unknown;

/**
 * Messages from Chromium, by type. One that is malformed, unknown or fails its schema is dropped.
 * The types that Keel's own scripts send are apart from those of modules, which can neither hear nor send them.
 */
export class Inbox<Sender> {
  readonly #reserved = new Map<string, Registry<Listener<Sender>>>();
  readonly #open = new Map<string, Registry<Listener<Sender>>>();

  /** Handles what Keel's own script sends. */
  on<Data>(type: string, schema: z.ZodType<Data>, handle: Handler<Data, Sender>): Undo {
    return this.#add(this.#reserved, type, schema, handle);
  }

  /** Handles what a module sends. Each file that asks gets the message, through the last handler that it gave. */
  onModule<Data>(type: string, schema: z.ZodType<Data>, handle: Handler<Data, Sender>): Undo {
    return this.#add(this.#open, type, schema, handle);
  }

  /** A message's type, if anything listens for it, found without reading the rest. */
  typeOf(payload: string): string | undefined {
    const type = /^\["([^"\\]{1,200})"/.exec(payload)?.[1] ?? "";
    return this.#listeners(type).length > 0 ? type : undefined;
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
    if (typeof type !== "string") return;
    for (const { receive } of this.#listeners(type)) Promise.try(receive, data, sender).catch(reportError);
  }

  #add<Data>(
    table: Map<string, Registry<Listener<Sender>>>,
    type: string,
    schema: z.ZodType<Data>,
    handle: Handler<Data, Sender>,
  ): Undo {
    const listeners = table.get(type) ?? new Registry("listener");
    table.set(type, listeners);
    return listeners.add({
      name: currentOwner() ?? "",
      receive: (data, sender) => {
        const parsed = schema.safeParse(data);
        return parsed.success && handle(parsed.data, sender);
      },
    });
  }

  #listeners(type: string): Listener<Sender>[] {
    const listeners = type.startsWith(moduleMark)
      ? this.#open.get(type.slice(moduleMark.length))
      : (this.#reserved.get(type) ?? this.#open.get(type));
    return listeners?.list() ?? [];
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
