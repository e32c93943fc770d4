// The kill ring is the clipboard ring, which pages share.

import { ignore } from "keel/core";
import { clipboardRing } from "../../workbench/clipboard/index";

export interface Kill {
  readonly text: string;
  /** `lines` goes in above the cursor's line, and `block` as a rectangle. */
  readonly shape?: "lines" | "block";
}

/** What was last copied here. The ring and the clipboard keep only text, and the clipboard only well-formed text. */
let own: Kill | undefined;

export function asKill(text: string): Kill {
  return text === own?.text || text === own?.text.toWellFormed() ? own : { text: text.replaceAll("\r\n", "\n") };
}

export async function addKill(entry: Kill, replace = false): Promise<void> {
  if (!entry.text) return;
  own = entry;
  await clipboardRing.copy(entry.text, { replace });
}

/** The clipboard's text, or if it has none the ring's newest. */
export async function newestKill(): Promise<Kill | undefined> {
  const text = (await clipboardRing.read().catch(ignore)) || clipboardRing.entries[0];
  return text ? asKill(text) : undefined;
}

export const lastKill = (): Kill | undefined => own;
