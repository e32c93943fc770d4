// What must stay out of a recording.

import { definePageModule, ignore, type PageDocument, valueWithin, type WebBuffer } from "keel/core";
import type { Focus, FocusPage } from "./protocol";

const page = definePageModule<FocusPage>(new URL("./focus.page.ts", import.meta.url));
const answerLimitMs = 1000;

export const isSecretName = (name: string): boolean => /^pass$|passw|passphrase|pwd|secret/i.test(name);

async function focusIn(document: PageDocument): Promise<Focus> {
  const said = await valueWithin(page.in(document).focus().catch(ignore), answerLimitMs);
  return said === "field" || said === "other" ? said : "secret";
}

/** What the page's next key goes to. A page that does not say is taken to want a password. */
export async function focusOf(buffer: WebBuffer): Promise<Focus> {
  const focused = await buffer.focusedDocument().catch(ignore);
  if (!focused) return "secret";
  const found = await focusIn(focused);
  if (found !== "other") return found;
  // The focus may just have moved to an iframe.
  const others = await Promise.all([...focused.frame.documents].filter((other) => other !== focused).map(focusIn));
  return others.includes("secret") ? "secret" : others.includes("field") ? "field" : "other";
}

/** A text, or if it is an address, that without any password in it. */
export function withoutPassword(text: string): string {
  if (/\s/.test(text)) return text;
  return text
    .replace(/^([a-z][\w+.-]*:\/\/[^/:?#]*):[^/?#]*@/i, "$1@")
    .replace(/([?&]([^=&#]+)=)[^&#]*/g, (whole, start, name) => (isSecretName(name) ? start : whole));
}
