// A diff lists a run's old lines and then its new ones. To take only some of them, each needs its place among the others.

/** Above this many pairs of lines, likeness is not looked for. */
const mostPairs = 40_000;
/** Two lines are versions of each other if they are this alike, and by this lead more so than with any other. */
const [leastLikeness, leastLead] = [0.5, 0.2];

type Pair = readonly [old: number, now: number];

function bigrams(line: string): Set<string> {
  const text = ` ${line.trim().slice(0, 200).toLowerCase()} `;
  return new Set(Array.from({ length: text.length - 1 }, (_, at) => text.slice(at, at + 2)));
}

/** The index of the value that clearly leads, if one does. */
function leader(values: readonly number[]): number | undefined {
  const [best = 0, second = 0] = values.toSorted((a, b) => b - a);
  return best >= leastLikeness && best - second >= leastLead ? values.indexOf(best) : undefined;
}

/** The old and new lines that are plainly versions of each other, in order. */
function anchors(old: readonly string[], now: readonly string[]): Pair[] {
  if (old.length * now.length > mostPairs) return [];
  const others = now.map(bigrams);
  const likeness = old
    .map(bigrams)
    .map((one) => others.map((other) => (2 * one.intersection(other).size) / (one.size + other.size)));
  const pairs: Pair[] = [];
  for (const [index, row] of likeness.entries()) {
    const match = leader(row);
    if (match === undefined || match <= (pairs.at(-1)?.[1] ?? -1)) continue;
    if (leader(likeness.map((other) => other[match] ?? 0)) === index) pairs.push([index, match]);
  }
  return pairs;
}

/**
 * Puts each old line just before the new one that replaces it: one that is like it, or else the one in its place.
 * Places count from the top. With `fromBottom`, spare new lines come first: a line whose old version has been staged
 * away then still goes before the old lines that followed it.
 */
export function interleave<Line extends { readonly text: string }>(
  old: readonly Line[],
  now: readonly Line[],
  fromBottom: boolean,
): Line[] {
  const texts = (lines: readonly Line[]): string[] => lines.map(({ text }) => text);
  const ends: Pair[] = [...anchors(texts(old), texts(now)), [old.length, now.length]];
  return ends.flatMap(([oldEnd, nowEnd], index) => {
    const [oldLast, nowLast] = ends[index - 1] ?? [-1, -1];
    const [before, after] = [old.slice(oldLast + 1, oldEnd), now.slice(nowLast + 1, nowEnd)];
    const spare = after.splice(0, fromBottom ? Math.max(0, after.length - before.length) : 0);
    const paired = before.flatMap((line, at) => [line, after[at]]);
    return [...spare, ...paired, ...after.slice(before.length), old[oldEnd], now[nowEnd]].flatMap((line) => line ?? []);
  });
}
