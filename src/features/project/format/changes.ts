import { diffChars, diffLines } from "diff";

interface Change {
  from: number;
  to: number;
  insert: string;
}

const patienceMs = 200;

function changesOf(parts: readonly { value: string; added: boolean; removed: boolean }[], start: number): Change[] {
  const changes: Change[] = [];
  let at = start;
  for (const { value, added, removed } of parts) {
    if (added || removed) {
      if (changes.at(-1)?.to !== at) changes.push({ from: at, to: at, insert: "" });
      const last = changes.at(-1) as Change;
      if (added) last.insert += value;
      else last.to += value.length;
    }
    if (!added) at += value.length;
  }
  return changes;
}

/** Small changes that make one text of another, so that what lies in the parts they share stays there. */
export function changesBetween(before: string, after: string): Change[] {
  const lines = diffLines(before, after, { timeout: patienceMs });
  const rough = lines ? changesOf(lines, 0) : [{ from: 0, to: before.length, insert: after }];
  const deadline = performance.now() + patienceMs;
  return rough.flatMap((change) => {
    const timeout = deadline - performance.now();
    const letters = timeout > 0 && diffChars(before.slice(change.from, change.to), change.insert, { timeout });
    return letters ? changesOf(letters, change.from) : [change];
  });
}

const inkIn = (text: string): number => text.replace(/\s+/g, "").length;

/** Where a position inside a changed stretch belongs: after as many visible characters of the new text as of the old. */
export function positionWithin(passed: string, insert: string): number {
  let at = 0;
  for (let left = inkIn(passed); left > 0 && at < insert.length; at++) if (/\S/.test(insert.charAt(at))) left--;
  return at;
}
