// Makes a patch of some lines of a diff.

import { quote } from "./bytes";
import type { FileDiff, Hunk } from "./diff";
import { interleave } from "./pairing";

interface PatchLine {
  readonly sign: string;
  /** With its line end, if it has one. */
  readonly text: string;
}

/** Whether the line at a place in the diff is wanted. */
export type Chosen = (at: number) => boolean;

type ShownLine = PatchLine & { readonly at: number };

/** A hunk's lines. In a run of changes that is only partly chosen, each new line follows the one that it replaces. */
function orderedLines(hunk: Hunk, chosen: Chosen, reverse: boolean): ShownLine[] {
  const lines = hunk.lines.flatMap((line, index): ShownLine[] => {
    const text = line.slice(1) + (hunk.lines[index + 1]?.[0] === "\\" ? "" : "\n");
    return line[0] === "\\" ? [] : [{ sign: line.charAt(0), text, at: hunk.at + 1 + index }];
  });
  const signs = lines.map(({ sign }) => sign).join("");
  return [...signs.matchAll(/ +|[-+]+/g)].flatMap(({ index, 0: { length } }) => {
    const run = lines.slice(index, index + length);
    const { "-": old, "+": now } = Object.groupBy(run, ({ sign }) => sign);
    const partly = new Set(run.map(({ at }) => chosen(at))).size > 1;
    return old && now && partly ? interleave(old, now, !reverse) : run;
  });
}

/** A hunk's lines with only the chosen changes: other removals become context, and other additions go. */
function chosenLines(hunk: Hunk, chosen: Chosen, reverse: boolean): PatchLine[] {
  const adding = reverse ? "-" : "+";
  return orderedLines(hunk, chosen, reverse).flatMap(({ sign, text, at }) => {
    if (sign !== " " && chosen(at)) return [{ sign: sign === adding ? "+" : "-", text }];
    return sign === adding ? [] : [{ sign: " ", text }];
  });
}

/** A last line with no line end needs one if the choice puts other lines after it. */
function endInnerLines(lines: readonly PatchLine[]): PatchLine[] {
  const last = lines.findLastIndex(({ sign }) => sign !== "-");
  const end = lines.some(({ text }) => text.endsWith("\r\n")) ? "\r\n" : "\n";
  return lines.flatMap(({ sign, text }, index) => {
    if (index >= last || sign === "-" || text.endsWith("\n")) return [{ sign, text }];
    return [...(sign === " " ? [{ sign: "-", text }] : []), { sign: "+", text: text + end }];
  });
}

const printed = ({ sign, text }: PatchLine): string =>
  sign + text + (text.endsWith("\n") ? "" : "\n\\ No newline at end of file\n");

/**
 * A patch that makes the chosen changes to a file, or with `reverse` takes them back. Empty if none is chosen.
 * Its line numbers are exact, since context alone does not place a hunk in text that repeats.
 */
export function makePatch(file: FileDiff, chosen: Chosen, reverse: boolean): string {
  let body = "";
  let shift = 0;
  let remaining = 0;
  for (const hunk of file.hunks) {
    const lines = endInnerLines(chosenLines(hunk, chosen, reverse));
    const before = lines.filter(({ sign }) => sign !== "+").length;
    const after = lines.filter(({ sign }) => sign !== "-").length;
    remaining += after;
    if (lines.every(({ sign }) => sign === " ")) continue;
    const start = reverse ? hunk.newStart : hunk.oldStart;
    body += `@@ -${start},${before} +${start + shift + (before === 0 ? 1 : 0)},${after} @@\n${lines.map(printed).join("")}`;
    shift += after - before;
  }
  if (!body) return "";
  const [created, deleted] = reverse ? [file.deleted, file.created] : [file.created, file.deleted];
  const [a, b] = [quote(`a/${file.path}`), quote(`b/${file.path}`)];
  const header = created
    ? `new file mode ${created}\n--- /dev/null\n+++ ${b}`
    : deleted && remaining === 0
      ? `deleted file mode ${deleted}\n--- ${a}\n+++ /dev/null`
      : `--- ${a}\n+++ ${b}`;
  return `diff --git ${a} ${b}\n${header}\n${body}`;
}
