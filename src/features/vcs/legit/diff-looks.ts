// How a diff looks: one line of the buffer for each of its lines, with the changed words marked.

import { diffArrays } from "diff";
import { type Content, defineFace } from "keel/core";
import { tint } from "./page";
import { readable } from "./vcs/bytes";
import { type Diff, type Hunk, hunkEnd } from "./vcs/diff";

/** How long one diff may spend on words. The rest of it gets whole lines only. */
const wordBudgetMs = 100;
const longestRun = 20_000;
const shownLines = 100_000;

defineFace("legit-added", tint("success", 12));
defineFace("legit-removed", tint("error", 11));
defineFace("legit-added-word", `${tint("success", 28)}; border-radius: 2px`);
defineFace("legit-removed-word", `${tint("error", 26)}; border-radius: 2px`);
defineFace("legit-hunk", `${tint("accent", 9)}; color: var(--accent)`);

export interface WordMark {
  /** A line of the diff, and columns in it. */
  readonly at: number;
  readonly from: number;
  readonly to: number;
  readonly face: string;
}

function lineFaceOf(line: string, { signs }: Hunk): string {
  const sign = line.slice(0, signs);
  if (sign === "++" && /^([<>|=])\1{6,}( |\r?$)/.test(line.slice(signs))) return "legit-hunk";
  return sign.includes("+") ? "legit-added" : sign.includes("-") ? "legit-removed" : sign[0] === "\\" ? "muted" : "";
}

export function diffContent({ lines, files }: Diff): Content[] {
  const shown = lines.slice(0, shownLines);
  const faces = shown.map((line): string =>
    /^(commit|changeset) /.test(line) ? "bold" : /^\w+: /.test(line) ? "muted" : "",
  );
  for (const file of files) {
    faces.fill("muted", file.at, file.hunks[0]?.at ?? file.end).fill("bold", file.at, file.at + 1);
    for (const hunk of file.hunks.filter(({ at }) => at < shown.length)) {
      faces[hunk.at] = "legit-hunk";
      // Carriage returns are shown only where they are what differs.
      const crlf = hunk.lines.every(
        (line, index) => line.endsWith("\r") || line[0] === "\\" || hunk.lines[index + 1]?.[0] === "\\",
      );
      for (let at = hunk.at + 1; at < Math.min(hunkEnd(hunk), shown.length); at++) {
        const line = shown[at] ?? "";
        faces[at] = lineFaceOf(line, hunk);
        if (crlf) shown[at] = line.replace(/\r$/, "");
      }
    }
  }
  const content: Content[] = [];
  for (let from = 0, to = 1; from < shown.length; from = to++) {
    while (to < shown.length && faces[to] === faces[from]) to++;
    const text = `${readable(shown.slice(from, to).join("\n"))}\n`;
    content.push(faces[from] ? { text, properties: { lineFace: faces[from] } } : text);
  }
  if (lines.length > shown.length) content.push(`… and ${lines.length - shown.length} more lines`);
  return content;
}

interface Word {
  readonly text: string;
  readonly at: number;
  readonly from: number;
}

function wordsOf(lines: readonly string[], first: number, end: number): Word[] {
  return lines.slice(first, end).flatMap((line, index) =>
    [...line.slice(1).matchAll(/[\p{L}\p{N}_]+|\s+|./gu)].map((match) => ({
      text: match[0],
      at: first + index,
      from: match.index + 1,
    })),
  );
}

/** The words that differ between some removed lines and the added ones after them. */
function markRun(
  lines: readonly string[],
  removed: [number, number],
  added: [number, number],
  timeout: number,
): WordMark[] {
  if (lines.slice(removed[0], added[1]).join("").length > longestRun) return [];
  const parts =
    diffArrays(wordsOf(lines, ...removed), wordsOf(lines, ...added), {
      comparator: (a, b) => a.text === b.text,
      timeout,
    }) ?? [];
  // Where nothing but spaces is in common, the lines' own colour says it all.
  if (!parts.some((part) => !part.added && !part.removed && part.value.some(({ text }) => text.trim()))) return [];
  return parts.flatMap((part) => {
    if (!part.added && !part.removed) return [];
    const face = part.added ? "legit-added-word" : "legit-removed-word";
    return [...Map.groupBy(part.value, ({ at }) => at)].map(([at, words]) => {
      const from = words[0]?.from ?? 0;
      return { at, from, to: words.reduce((end, { text }) => end + text.length, from), face };
    });
  });
}

export function wordMarks({ lines, files }: Diff): WordMark[] {
  const deadline = performance.now() + wordBudgetMs;
  const marks: WordMark[] = [];
  for (const hunk of files
    .flatMap(({ hunks }) => hunks)
    .filter((one) => one.signs === 1 && hunkEnd(one) <= shownLines)) {
    const signs = hunk.lines.map((line) => line[0]).join("");
    for (const { index, 0: run, 1: removed = "", 2: added = "" } of signs.matchAll(/(-+)\\?(\+*)/g)) {
      const [start, left] = [hunk.at + 1 + index, deadline - performance.now()];
      if (left <= 0) return marks;
      const end = start + run.length;
      if (added) marks.push(...markRun(lines, [start, start + removed.length], [end - added.length, end], left));
    }
  }
  return marks;
}
