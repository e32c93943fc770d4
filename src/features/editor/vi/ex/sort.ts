// `:sort`.

import { UserError } from "keel/core";
import type { Editor } from "../editor";
import { memory } from "../memory";
import { Pattern, splitPattern } from "../patterns/pattern";
import type { ExCall, ExCommand } from "./command";

const numerals: Readonly<Record<string, [digits: RegExp, radix: number]>> = {
  n: [/-?\d+/, 10],
  x: [/-?(0x)?[\da-f]+/i, 16],
  o: [/-?[0-7]+/, 8],
  b: [/-?[01]+/, 2],
};

function split(argument: string): { flags: string; source?: string; length: number } {
  const [lead = "", delimiter] = /^[a-z\s]*(?=([^|"])?)/i.exec(argument) ?? [];
  if (!delimiter) return { flags: lead, length: lead.length };
  const [source, rest] = splitPattern(argument.slice(lead.length + 1), delimiter);
  if (rest === undefined) throw new UserError(`The pattern lacks its closing ${delimiter}`);
  const [more = ""] = /^[^|]*/.exec(rest) ?? [];
  return { flags: lead + more, source, length: argument.length - rest.length + more.length };
}

function sort(ed: Editor, { first, last, force, argument }: ExCall): void {
  const { flags, source } = split(argument);
  if (/[^\silrunfxob]/.test(flags)) throw new UserError(`Invalid argument: ${argument}`);
  const query = source ? { source } : memory.query;
  if (source === "" && !query) throw new UserError("There is no earlier pattern");
  if (first === last) return;
  const pattern = source !== undefined && query ? new Pattern(ed, { ...query, exactCase: true }) : undefined;
  const fold = (text: string): string =>
    flags.includes("i") ? text.replace(/[A-Z]+/g, (run) => run.toLowerCase()) : text;
  const [digits, radix] = numerals[/[nxob]/.exec(flags)?.[0] ?? ""] ?? [];
  const keyOf = (text: string, line: number): string | number => {
    const match = pattern?.match(line);
    const part = !pattern
      ? text
      : !match
        ? ""
        : flags.includes("r")
          ? (match.groups[0] ?? "")
          : text.slice(match.end.col);
    if (flags.includes("f")) return part.trim() ? Number.parseFloat(part) || 0 : -Infinity;
    const number = digits?.exec(part)?.[0];
    return !digits ? fold(part) : number ? Number.parseInt(number, radix) : -Infinity;
  };
  const old = ed.lines.range(first, last);
  const keyed = old.map((text, index) => ({ text, key: keyOf(text, first + index) }));
  const byLocale = flags.includes("l") && !digits;
  keyed.sort(({ key: a }, { key: b }) => (byLocale ? String(a).localeCompare(String(b)) : a < b ? -1 : Number(a > b)));
  if (force) keyed.reverse();
  const sorted = keyed
    .map(({ text }) => text)
    .filter((text, index, all) => !flags.includes("u") || index === 0 || fold(text) !== fold(all[index - 1] ?? ""));
  if (sorted.join("\n") !== old.join("\n"))
    ed.lines.replace({ line: first, col: 0 }, ed.lines.endOf(last), sorted.join("\n"));
  ed.editedApart();
  ed.moveTo(ed.firstNonBlank(first));
}

export const sortCommand: ExCommand = {
  spelling: "sor[t]",
  whole: true,
  length: (argument) => split(argument).length,
  run: sort,
};
