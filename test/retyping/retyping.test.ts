// A seeded sample of what `npm run retype` measures.

import { expect, test } from "bun:test";
import { retype } from "./retype";

const seed = Number(process.env.KEEL_TEST_SEED ?? 1);

for (const language of ["TypeScript", "Python"]) {
  test.each([
    ["in place", true, 10, 40],
    ["from the top", true, 2, 200],
    ["from the top", false, 2, 200],
  ])(`${language}, retyped %s (pairs: %p), is indented as it was`, async (way, pairing, files, lines) => {
    const tally = await retype(language, { way, pairing, files, lines, seed });
    expect(tally.lines).toBeGreaterThan(50);
    expect(tally.wrong.length / tally.lines, tally.wrong.join("\n")).toBeLessThanOrEqual(0.02);
    expect(tally.blockEnds / tally.lines).toBeLessThan(0.1);
    expect(tally.garbled).toEqual([]);
  });
}
