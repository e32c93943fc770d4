// One run of a command, which all the code that it calls can find.

import { AsyncLocalStorage } from "node:async_hooks";
import type { Key } from "./key";

export interface RunOptions {
  /** The numeric prefix. */
  readonly count?: number;
  /** The last key of the sequence that ran the command. */
  readonly key?: Key;
  /** Whether a person ran it, by key, button or `execute-command`. */
  readonly interactive?: boolean;
  /** Ask for the optional arguments too. */
  readonly askAll?: boolean;
}

export interface Invocation extends RunOptions {
  readonly name: string;
  /** The arguments as the caller gave them. */
  readonly given: readonly unknown[];
  /** Empty until all arguments have been given or asked for. */
  args: Record<string, unknown>;
  /** The command that called this one. */
  readonly caller: Invocation | undefined;
}

export const running = new AsyncLocalStorage<Invocation>();

/** The innermost command whose code is calling. */
export function currentInvocation(): Invocation | undefined {
  return running.getStore();
}

export function outsideCommands<T>(body: () => T): T {
  return running.exit(body);
}
