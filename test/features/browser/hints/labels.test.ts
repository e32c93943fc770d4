import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { makeLabels } from "../../../../src/features/browser/hints/labels";

test.each([
  [3, "asd", "a s d"],
  [4, "asd", "a s da ds"],
  [0, "asd", ""],
  [3, "αβ", "α βα ββ"],
])("%i labels of %s are %j", (count, alphabet, labels) => {
  expect(makeLabels(count, alphabet).join(" ")).toBe(labels);
});

test("no label begins another, and none is longer than it must be", () => {
  const holds = (count, size) => {
    const labels = makeLabels(count, "asdfghjkl".slice(0, size)).sort();
    expect(labels).toHaveLength(count);
    expect(labels.filter((label, index) => labels[index + 1]?.startsWith(label))).toEqual([]);
    expect(size ** (Math.max(...labels.map(({ length }) => length)) - 1)).toBeLessThan(count);
  };
  fc.assert(fc.property(fc.integer({ min: 2, max: 900 }), fc.integer({ min: 2, max: 9 }), holds), { seed: 1 });
});
