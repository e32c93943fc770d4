// The text that takes a match's place.

import { recase } from "../document/characters";
import type { Editor } from "../editor";
import { evaluate } from "../ex/expression";
import { memory } from "../memory";
import type { Match } from "./pattern";

const controls: Readonly<Record<string, string>> = { r: "\n", n: "\0", t: "\t", b: "\b" };

/** Puts the last replacement in the place of `~`. */
export function withTilde({ options }: Editor, replacement: string): string {
  if (options.pcre || replacement.startsWith("\\=")) return replacement;
  return replacement.replace(/\\?./gs, (part) =>
    part === (options.magic ? "~" : "\\~") ? (memory.replacement ?? "") : part,
  );
}

function asJavaScript(template: string, { groups, named }: Match): string {
  return template.replace(/\\([nrt/\\&])|\$(\d\d?|[&$]|<\w+>)/g, (whole, escaped?: string, name = "") => {
    if (escaped) return { n: "\n", r: "\r", t: "\t" }[escaped] ?? escaped;
    if (name === "$") return "$";
    if (name.startsWith("<")) return named?.[name.slice(1, -1)] ?? "";
    const index = name === "&" ? 0 : Number(name);
    return index < groups.length ? (groups[index] ?? "") : whole;
  });
}

export function expand(ed: Editor, template: string, match: Match): string {
  if (template.startsWith("\\=")) return evaluate(ed, template.slice(2), match).replaceAll("\r", "\n");
  if (ed.options.pcre) return asJavaScript(template, match);
  let result = "";
  let once: "upper" | "lower" | undefined;
  let all: typeof once;
  for (const [part] of template.matchAll(/\\?./gsu)) {
    const escaped = part.length > 1 && part.startsWith("\\") ? part.slice(1) : "";
    if (/^[ul]$/.test(escaped)) once = escaped === "u" ? "upper" : "lower";
    else if (/^[ULeE]$/.test(escaped)) all = escaped === "U" ? "upper" : escaped === "L" ? "lower" : undefined;
    else {
      const group = part === (ed.options.magic ? "&" : "\\&") ? "0" : /^\d$/.test(escaped) ? escaped : undefined;
      const plain = escaped ? (controls[escaped] ?? escaped) : part === "\r" ? "\n" : part;
      const text = group ? (match.groups[Number(group)] ?? "") : plain;
      const [first = ""] = text;
      const how = once ?? all;
      result +=
        (how ? recase(first, how) : first) + (all ? recase(text.slice(first.length), all) : text.slice(first.length));
      if (text) once = undefined;
    }
  }
  return result;
}
