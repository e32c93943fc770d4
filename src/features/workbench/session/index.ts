import {
  abbreviatePath,
  currentProfile,
  defineArg,
  defineCommand,
  defineSetting,
  holdKeys,
  hooks,
  isWebBuffer,
  prompt,
  setting,
  showBuffer,
  UserError,
  webHooks,
  z,
} from "keel/core";
import { reviveBuffer } from "./buffer-state";
import { closedBuffers, keepClosed, locationOf, rememberClosed, storeClosedBuffers } from "./closed";
import { watchCrashes } from "./crashes";
import type { SavedBuffer } from "./format";
import { restoreSession } from "./restore";
import { saveLater, saveNow, saveSession, setSaving } from "./save";

export { type BufferState, defineBufferState } from "./buffer-state";
export { forgetClosedBuffers } from "./closed";
export { saveSession };

declare module "keel/core" {
  interface FeatureSettings {
    restoreSession: boolean;
  }
}

defineSetting({
  name: "restoreSession",
  doc: "Whether buffers, panes and windows are saved, and come back at the next start.",
  schema: z.boolean(),
  default: true,
});

// Runs with --script or --quit never come here.
hooks.firstBuffers.on("session", async () => {
  if (!setting("restoreSession") || currentProfile().nosave) return;
  storeClosedBuffers();
  await restoreSession();
  setSaving(true);
});

for (const hook of [hooks.layoutChanged, hooks.bufferDeleted, webHooks.navigated, webHooks.loaded]) {
  hook.on("session", saveSession);
}
hooks.bufferCreated.on("session", ({ kind }) => kind !== "prompt-buffer" && saveSession());
hooks.afterCommand.on("session", saveLater);
webHooks.titleChanged.on("session", saveLater);
watchCrashes(saveNow);

hooks.beforeExit.on("session", () => {
  saveNow();
  setSaving(false);
});

hooks.bufferDeleted.on("remember for reopen-buffer", rememberClosed);

async function askForClosed(): Promise<SavedBuffer[]> {
  if (closedBuffers().length === 0) throw new UserError("No buffer has been closed");
  const columns = [
    { name: "Title", text: (saved: SavedBuffer) => saved.title || locationOf(saved) },
    { name: "Location", text: (saved: SavedBuffer) => abbreviatePath(locationOf(saved)) },
  ];
  const source = { name: "Closed buffers", items: closedBuffers(), columns, multiple: true };
  return prompt({ label: "Reopen", history: false, sources: [source] });
}

/** A caller may give a closed buffer's URL, path or title. */
const closedSchema = z.unknown().transform((given, context) =>
  [given].flat().map((which) => {
    const found = closedBuffers().find((saved) => [saved, locationOf(saved), saved.title].includes(which as string));
    if (!found) context.addIssue({ code: "custom", message: `No closed buffer is ${which}` });
    return found ?? z.NEVER;
  }),
);

defineCommand({
  name: "reopen-buffer",
  doc: "Pick buffers that were closed, and open them again with their history.",
  args: { closed: defineArg(closedSchema, { type: "closed buffers", label: "Reopen", ask: askForClosed }) },
  run: async ({ closed }) => {
    const [first] = await holdKeys(Promise.all(closed.map(reviveBuffer)));
    keepClosed((saved) => !closed.includes(saved));
    if (first) showBuffer(first);
    if (isWebBuffer(first)) await first.load(first.url);
  },
});
