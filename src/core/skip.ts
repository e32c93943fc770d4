// Keys that are typed out of habit, and must do nothing: the rest of "yes" and Return, when `y` has answered.

import { type Key, parseKeys } from "./key";

/** A key that comes this long after the one before is meant. */
const habitMs = 500;
let expected: string[][] = [];

/** Has the keys of one of these sequences do nothing, if they come next and without a pause. */
export function skipKeys(...sequences: string[]): void {
  expected = sequences.map(parseKeys);
}

export function isSkipped(key: Key, pauseMs: number): boolean {
  const matching = pauseMs < habitMs ? expected.filter(([first]) => first === (key.physical ?? key.name)) : [];
  expected = matching.map((keys) => keys.slice(1));
  return matching.length > 0;
}
