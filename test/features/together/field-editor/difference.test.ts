import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { difference } from "../../../../src/features/together/field-editor/difference";

test("a difference turns one text into the other, in whole characters", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "b", "😀", "😁", "\u{10600}") });
  fc.assert(
    fc.property(text, text, (before, after) => {
      const { from, to, insert } = difference(before, after);
      const parts = [before.slice(0, from), insert, before.slice(to)];
      expect([parts.join(""), parts.every((part) => part.isWellFormed())]).toEqual([after, true]);
    }),
  );
});
