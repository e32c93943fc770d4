/** Labels of which none begins another, as short as the alphabet allows, the shortest first. */
export function makeLabels(count: number, alphabet: string): string[] {
  const letters = [...alphabet];
  let level = letters;
  while (level.length * letters.length < count)
    level = level.flatMap((label) => letters.map((letter) => label + letter));
  // Each label that is made a prefix gives up one place and adds one for every letter.
  const kept = level.length - Math.max(0, Math.ceil((count - level.length) / (letters.length - 1)));
  const longer = level.slice(kept).flatMap((label) => letters.map((letter) => label + letter));
  return [...level.slice(0, kept), ...longer].slice(0, count);
}
