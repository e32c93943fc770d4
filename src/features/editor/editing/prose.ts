// What prose and its sentences are.

import type { TextBuffer } from "keel/core";
import { languageOf } from "./languages/define";

/** The source of a pattern for the marks that end a sentence, with the quotes and brackets that they close. */
export const fullStop = `[.?!…][\\]"'”’)}»]*`;

export function isProse(buffer: TextBuffer): boolean {
  const { comment, settings } = languageOf(buffer) ?? {};
  return !comment || settings?.lineWrapping === true || comment.block?.[0] === "<!--";
}

export function spacesTwice(buffer: TextBuffer): boolean {
  return buffer.keyscheme === "emacs" && buffer.setting("sentenceEndDoubleSpace");
}

export function sentenceEnds(buffer: TextBuffer): RegExp {
  return new RegExp(`${fullStop}(?=${spacesTwice(buffer) ? " ?\\n|\\t|  " : "\\s"})|[。？！]+`, "g");
}
