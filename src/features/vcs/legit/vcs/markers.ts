// Finds the conflicts in a text by their markers. Places are line numbers from 0.

export interface Conflict {
  /** The line of `<`. */
  readonly start: number;
  /** The line of `|` where the common version is shown, and otherwise the same as `middle`. */
  readonly base: number;
  /** The line of `=`. */
  readonly middle: number;
  /** The line of `>`. */
  readonly end: number;
}

/** What tells a file's conflicts from text that only looks like one. */
export interface Merged {
  readonly markerSize: number;
  /** The versions that were merged, where they are known. */
  readonly ours?: string;
  readonly theirs?: string;
}

const joined = (lines: readonly string[], from: number, to: number): string =>
  lines
    .slice(from, to)
    .map((line) => `\n${line}`)
    .join("");

const holds = (version: string | undefined, lines: string): boolean => `\n${version}\n`.includes(`${lines}\n`);

/** The conflict between two markers. A side may have a line of `=` of its own, as under a heading. */
function divide(lines: readonly string[], start: number, inner: number[], end: number, merged: Merged): Conflict[] {
  const readings = inner
    .filter((at) => lines[at]?.[0] === "=")
    .map((middle) => ({
      start,
      base: inner.find((at) => at < middle && lines[at]?.[0] === "|") ?? middle,
      middle,
      end,
    }));
  if (readings.length < 2) return readings;
  const fit = ({ base, middle }: Conflict): number =>
    Number(holds(merged.ours, joined(lines, start + 1, base))) +
    Number(holds(merged.theirs, joined(lines, middle + 1, end)));
  return readings.sort((a, b) => fit(b) - fit(a)).slice(0, 1);
}

function withMarkers(lines: readonly string[], size: number, merged: Merged): Conflict[] {
  const marker = RegExp(`^(?:(?:<{${size}}|\\|{${size}}|>{${size}})(?: .*)?|={${size}})\\r?$`, "s");
  const open: { start: number; inner: number[] }[] = [];
  let found: Conflict[] = [];
  for (const [at, line] of lines.entries()) {
    if (!marker.test(line)) continue;
    if (line[0] === "<") open.push({ start: at, inner: [] });
    else if (line[0] !== ">") open.at(-1)?.inner.push(at);
    else {
      const { start = 0, inner = [] } = open.pop() ?? {};
      const closed = divide(lines, start, inner, at, merged);
      if (closed.length > 0) found = [...found.filter((other) => other.start < start), ...closed];
    }
  }
  return found;
}

export function findConflicts(lines: readonly string[], merged: Merged): Conflict[] {
  const { markerSize, ours, theirs } = merged;
  const isQuoted = ({ start, end }: Conflict): boolean =>
    [ours, theirs].some((version) => holds(version, joined(lines, start, end + 1)));
  const found = withMarkers(lines, markerSize, merged).filter((conflict) => !isQuoted(conflict));
  // Where the sides gave a file different names, each name has one version, with markers that are one longer.
  const renamed = (ours === undefined) !== (theirs === undefined);
  return found.length === 0 && renamed ? withMarkers(lines, markerSize + 1, merged) : found;
}
