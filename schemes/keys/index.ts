// Keeps every buffer in the mode of its keyscheme.

import { type Buffer, defineSetting, hooks, keyschemes, listBuffers, modes } from "keel/core";
import { z } from "zod";
import "./cua";
import "./emacs";
import "./vi";

declare module "keel/core" {
  interface FeatureSettings {
    keyscheme: "cua" | "emacs" | "vi" | (string & Record<never, never>);
  }
}

/** The mode that puts a buffer into a keyscheme. With vi, prompts open in the typing state. */
function modeFor(keyscheme: string, buffer?: Buffer): string | undefined {
  const name = keyscheme !== "vi" ? keyscheme : buffer?.kind === "prompt-buffer" ? "vi-insert" : "vi-normal";
  return keyschemes.find(name) && modes.list().find((mode) => mode.keyscheme === name)?.name;
}

defineSetting({
  name: "keyscheme",
  doc: "The family of keys to use: cua, emacs, vi, or a keyscheme of your own.",
  schema: z.string().refine(modeFor, { error: ({ input }) => `Expected cua, emacs or vi, not "${input}"` }),
  default: "cua",
});

const applied = new WeakMap<Buffer, string>();
const hasKeyscheme = (buffer: Buffer): boolean => buffer.modeLineage.some((mode) => mode.keyscheme);

async function apply(buffer: Buffer, keyscheme: string): Promise<void> {
  const mode = modeFor(keyscheme, buffer);
  if (mode) await buffer.enableMode(mode);
}

hooks.bufferCreated.first("keyscheme", (buffer) => {
  const behind = buffer.kind === "prompt-buffer" ? buffer.opener : undefined;
  const configured = buffer.setting("keyscheme");
  applied.set(buffer, configured);
  // A prompt follows the buffer behind it, unless prompts are configured apart.
  const follows = behind && configured === behind.setting("keyscheme");
  return hasKeyscheme(buffer) || apply(buffer, follows ? behind.keyscheme.replace(/^vi-.*/, "vi") : configured);
});

hooks.settingChanged.on("keyscheme", (name) => {
  if (name !== "keyscheme") return undefined;
  return Promise.all(
    listBuffers().map((buffer) => {
      const configured = buffer.setting("keyscheme");
      return applied.get(buffer) !== configured && applied.set(buffer, configured) && apply(buffer, configured);
    }),
  );
});

hooks.modeDisabled.on("keyscheme", (mode, buffer) => {
  if (buffer.deleted || !modes.find(mode)?.keyscheme || hasKeyscheme(buffer)) return undefined;
  const configured = buffer.setting("keyscheme");
  return apply(buffer, mode === "vi-insert-mode" ? "vi-normal" : modeFor(configured) === mode ? "cua" : configured);
});
