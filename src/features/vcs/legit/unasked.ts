import { detached, outsideCommands } from "keel/core";

/** Runs work that no command asked for: it holds up no key, and never asks whether to trust a project. */
export function unasked<T>(work: () => T): T {
  return outsideCommands(() => detached(work));
}
