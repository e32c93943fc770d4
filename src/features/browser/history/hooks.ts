import { Hook, type WebBuffer } from "keel/core";
import type { HistoryEntry } from "./pages";

/** The hooks of the browsing history. */
export const historyHooks = {
  visited: new Hook<[entry: HistoryEntry, buffer: WebBuffer]>("A visit was stored. Nosave buffers have none."),
  deleted: new Hook<[urls: readonly string[]]>("Pages were deleted from the history. Forget what you keep of them."),
};
