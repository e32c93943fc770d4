import {
  background,
  currentTextBuffer,
  defineCommand,
  defineKeys,
  defineSetting,
  endsWithin,
  holdKeys,
  reportError,
  type TextBuffer,
  textHooks,
  z,
} from "keel/core";
import type { Formatter } from "./hooks";

export { type Formatter, formatHooks } from "./hooks";

declare module "keel/core" {
  interface FeatureSettings {
    formatter: Formatter | "auto" | false;
    formatOnSave: boolean;
  }
}

defineSetting({
  name: "formatter",
  doc: "What formats a mode's buffers: a program with its arguments, a function, false, or auto for the language's usual one.",
  schema: z.union([
    z.array(z.string()).min(1),
    z.custom<Formatter>((value) => typeof value === "function"),
    z.literal(["auto", false]),
  ]),
  default: "auto",
});
defineSetting({
  name: "formatOnSave",
  doc: "Whether a buffer is formatted before it is saved.",
  schema: z.boolean(),
  default: false,
});

const formatting = (): typeof import("./format") => require("./format");

/** Keys wait for a quick formatter. A slow one lets them go on, and loses to what they type. */
async function briefly(work: Promise<void>): Promise<void> {
  return (await holdKeys(endsWithin(work, 1500))) ? work : background(work);
}

/** Formats a buffer, by default with its own formatter, as one step of undo. Cursors stay with their text. */
export function formatBuffer(buffer: TextBuffer, formatter?: Formatter): Promise<void> {
  return briefly(formatting().format(buffer, formatter));
}

defineCommand({
  name: "format-current-buffer",
  doc: "Lay this buffer out with the formatter of its mode.",
  mode: "editor-mode",
  run: () => formatBuffer(currentTextBuffer()),
});

defineKeys("editor-mode", {
  cua: { "M-F": "format-current-buffer" },
  emacs: { "C-c M-f": "format-current-buffer" },
  "vi-normal": { "\\ =": "format-current-buffer" },
});

const failures = new WeakMap<TextBuffer, unknown>();

textHooks.beforeSave.on("format", async (buffer) => {
  failures.delete(buffer);
  if (!buffer.setting("formatOnSave") || buffer.readOnly) return;
  const { formatterOf, format } = formatting();
  const work = formatterOf(buffer).then((formatter) => formatter && format(buffer, formatter));
  await briefly(work).catch((error) => failures.set(buffer, error));
});

// Said only now, or the word that the file was saved would hide it.
textHooks.afterSave.on("report a failure to format", (buffer) => {
  if (failures.has(buffer)) reportError(failures.get(buffer), "Saved as typed");
});
