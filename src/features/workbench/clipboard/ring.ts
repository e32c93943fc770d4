import { defineSetting, readClipboard, setting, writeClipboard, z } from "keel/core";

declare module "keel/core" {
  interface FeatureSettings {
    clipboardRingSize: number;
  }
}

defineSetting({
  name: "clipboardRingSize",
  doc: "How many copied texts are remembered, until Keel exits.",
  schema: z.number().int().positive(),
  default: 100,
});

let entries: readonly string[] = [];
/** Digests, so that no secret stays in memory for the ring's sake. */
const secrets = new Set<string>();

const digest = (text: string): string => Bun.SHA256.hash(text.trim(), "base64");
const isSecret = (text: string): boolean => secrets.size > 0 && secrets.has(digest(text));

function remember(text: string, kept = entries): void {
  if (!text || isSecret(text)) return;
  entries = [text, ...kept.filter((other) => other !== text)].slice(0, setting("clipboardRingSize"));
}

/** The texts that were copied, in pages, in text buffers or in other programs. It lives in memory only. */
export const clipboardRing = {
  /** The newest first, each once. */
  get entries(): readonly string[] {
    return entries;
  },
  /** Puts text in the ring at once, and on the clipboard. With `replace` it takes the newest entry's place. */
  copy(text: string, { replace = false } = {}): Promise<void> {
    remember(text, replace ? entries.slice(1) : entries);
    return writeClipboard(text);
  },
  /** The clipboard's text, which joins the ring unless it is a secret. */
  async read(): Promise<string> {
    const text = await readClipboard();
    remember(text);
    return text;
  },
};

/** Keeps a text out of the clipboard ring for as long as Keel runs. Call it before `writeClipboard`. */
export function markSecret(text: string): void {
  secrets.add(digest(text));
  entries = entries.filter((entry) => !isSecret(entry));
}
