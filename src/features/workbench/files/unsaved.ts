// Guards unsaved edits: with a question when a buffer or Keel closes, and with a journal against a kill.

import { existsSync, readdirSync } from "node:fs";
import {
  arg,
  currentProfile,
  defineCommand,
  detached,
  echo,
  hooks,
  isTextBuffer,
  isVisible,
  profilePath,
  reportError,
  runForUser,
  runWith,
  type TextBuffer,
  textHooks,
  UserError,
  warn,
} from "keel/core";
import { isUnsaved, unsavedBuffers } from "./state";

let loaded: typeof import("./journal") | undefined;

function journal(): typeof import("./journal") {
  loaded ??= require("./journal") as typeof import("./journal");
  return loaded;
}

/** Only the Keel that holds the profile keeps journals, so any that it finds at its start were left behind. */
let journalling = false;
/** The texts that the user let go of on quitting. */
let abandoned = new Map<TextBuffer, unknown>();

/** Whether the user has saved the buffers, or let their edits go. A hook's handler that threw would count as a yes. */
async function settled(buffers: readonly TextBuffer[]): Promise<boolean> {
  if (buffers.length === 0) return true;
  try {
    await runWith({ interactive: true }, "save-some-buffers", buffers);
    return true;
  } catch (error) {
    reportError(error);
    return false;
  }
}

hooks.mayDeleteBuffer.on(
  "unsaved changes",
  (buffer) => !isTextBuffer(buffer) || !isUnsaved(buffer) || settled([buffer]),
);

hooks.mayQuit.on("unsaved changes", async () => {
  if (!(await settled(unsavedBuffers()))) return false;
  abandoned = new Map(unsavedBuffers().map((buffer) => [buffer, buffer.state.doc]));
  return true;
});

hooks.firstBuffers.on("journal unsaved edits", () => {
  journalling = !currentProfile().nosave;
});

textHooks.changed.on("journal", (buffer, { changes }) => {
  if (journalling && !buffer.temporary && !buffer.nosave) journal().note(buffer, changes);
});
textHooks.afterSave.on("drop its journal", () => loaded?.flush());
hooks.bufferDeleted.on("drop its journal", () => queueMicrotask(() => loaded?.flush()));
hooks.beforeExit.on("write the journals", () =>
  loaded?.flush(unsavedBuffers().filter((buffer) => abandoned.get(buffer) === buffer.state.doc)),
);

hooks.afterStartup.on("offer unsaved edits back", () => {
  const folder = journalling && profilePath("journal");
  if (!folder || !existsSync(folder) || readdirSync(folder).length === 0 || journal().orphans().length === 0) return;
  if (isVisible()) void detached(() => runForUser("recover-files"));
  else warn("There are unsaved edits from an earlier run; recover-files brings them back");
});

defineCommand({
  name: "recover-files",
  doc: "Offer back the edits that were unsaved when Keel was killed.",
  args: { all: arg.boolean("Recover all without asking").optional() },
  run: ({ all = false }) => {
    if (!journalling) throw new UserError("Journals are kept only by a Keel that stays open, on a profile that saves");
    return journal().orphans().length > 0 ? journal().recover(all) : echo("There are no unsaved edits to recover");
  },
});
