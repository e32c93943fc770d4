// Vim's options, as they follow from a buffer's settings.

import type { TextBuffer, z } from "keel/core";
import { spaces } from "./document/characters";
import { viOptionsSchema } from "./settings";

export interface Options extends z.output<typeof viOptionsSchema> {
  readonly number: boolean;
  readonly wrap: boolean;
  readonly tabstop: number;
  readonly shiftwidth: number;
  readonly expandtab: boolean;
  readonly pcre: boolean;
  readonly clipboard: string;
  /** The signs that `iskeyword` adds to letters and digits. */
  readonly wordSigns: string;
}

function signsOf(iskeyword: string): string {
  const sign = (part: string): string => (/^\d+$/.test(part) ? String.fromCharCode(Number(part)) : part);
  return iskeyword
    .split(",")
    .map((part) => (part === "@-@" ? "@" : part === "@" ? "" : sign(part)))
    .filter((part) => /^[^\w]$/.test(part))
    .join("");
}

export function optionsOf(buffer: TextBuffer): Options {
  const own = viOptionsSchema.parse(buffer.setting("viOptions"));
  const [tabstop, expandtab] = [buffer.setting("tabWidth"), !buffer.setting("indentWithTabs")];
  return {
    ...own,
    tabstop,
    expandtab,
    shiftwidth: (own.shiftwidth ?? (expandtab ? buffer.setting("indentWidth") : 0)) || tabstop,
    number: buffer.setting("lineNumbers"),
    wrap: buffer.setting("lineWrapping"),
    pcre: buffer.setting("viPatterns") === "javascript",
    clipboard: buffer.setting("viSharesClipboard") ? "unnamedplus" : "",
    wordSigns: signsOf(own.iskeyword),
  };
}

/** The blanks that lead from one screen column to another. */
export function blanks(
  { expandtab, tabstop }: Pick<Options, "expandtab" | "tabstop">,
  from: number,
  to: number,
): string {
  const tabs = expandtab ? 0 : Math.floor(to / tabstop) - Math.floor(from / tabstop);
  return tabs > 0 ? "\t".repeat(tabs) + spaces(to % tabstop) : spaces(to - from);
}
