import { fileURLToPath } from "node:url";
import type { z } from "zod";
import { moduleUrl } from "../chromium/bundle";
import { type Remote, remote } from "../chromium/messages";
import { reportError } from "../core/message";
import type { Undo } from "../core/owner";
import { listShells } from "./display";
import { type ShellWindow, shellHooks, shellInbox } from "./window";

export interface ShellModule<Methods> {
  readonly url: string;
  /** The module's methods in one window. The first call loads it there. */
  in(shell: ShellWindow): Remote<Methods>;
}

/**
 * Declares code that runs in the shell page. The file's default export takes a `ShellApi` and returns the methods.
 * With `eager` it is loaded as each window opens. With `bundled` it gets its own copy of all that it imports, which
 * suits a library of many files, or one in CommonJS.
 */
export function defineShellModule<Methods>(file: URL, { eager = false, bundled = false } = {}): ShellModule<Methods> {
  const url = moduleUrl(fileURLToPath(file), bundled);
  const load = (shell: ShellWindow): void =>
    void shell.call(url, null).catch((error) => shell.closed || reportError(error));
  if (eager) {
    shellHooks.opened.on(url, load);
    listShells().forEach(load);
  }
  return { url, in: (shell) => remote((method, args) => shell.call(url, method, args)) };
}

/** Handles what a shell module sends. */
export function onShellMessage<Data>(
  type: string,
  schema: z.ZodType<Data>,
  handle: (data: Data, shell: ShellWindow) => unknown,
): Undo {
  return shellInbox.onModule(type, schema, handle);
}
