import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { isClaimed, keyName, keyParts, keysFor, keyVariants, parseKey, parseKeys, typedText } from "../../src/core/key";

test.each([
  ["C-x C-s", "C-x C-s"],
  ["RET SPC Return Space ESC", "return space return space escape"],
  ["M-C-x", "C-M-x"],
  ["C-shift-w C-shift-W C-W", "C-W C-W C-W"],
  ["s-f4 S-f4 Shift-Tab", "shift-f4 S-f4 shift-tab"],
  ["C-- C-hyphen - M-C", "C-- C-- - M-C"],
  ["PageDown keypadnext <f5>", "pagedown keypadpagedown f5"],
  ["C-😀 é", "C-😀 é"],
])("%s is %s", (spelling, canonical) => {
  expect(parseKeys(spelling).join(" ")).toBe(canonical);
});

test("a misspelt key is refused by name", () => {
  expect(() => parseKeys("C-x retrun")).toThrow("Unknown key: retrun");
  expect(() => parseKeys("Q-x")).toThrow("Unknown key: Q-x");
});

test("a miss is retried by physical key, without shift, and in the other case only under Caps Lock", () => {
  expect(keyVariants({ name: "C-shift-left" })).toEqual(["C-shift-left", "C-left"]);
  expect(keyVariants({ name: "C-д", physical: "C-l" })).toEqual(["C-д", "C-l"]);
  expect(keyVariants({ name: "J", capsLock: true })).toEqual(["J", "j"]);
  expect(keyVariants({ name: "C-y", capsLock: true })).toEqual(["C-y"]);
  expect(keyVariants({ name: "keypadenter" })).toEqual(["keypadenter", "return"]);
  expect(isClaimed({ name: "C-L" }, { keys: ["C-l"], rest: "none" })).toBe(false);
  expect(isClaimed({ name: "a" }, { keys: [], rest: "controls" })).toBe(false);
});

const character = fc.string({ unit: "binary", minLength: 1, maxLength: 1 }).filter((text) => /^\S$/u.test(text));

test("any key's name parses back to itself", () => {
  const base = fc.oneof(character, fc.constantFrom("return", "left", "f12", "space", "-"));
  const parts = fc.record({
    control: fc.boolean(),
    meta: fc.boolean(),
    super: fc.boolean(),
    shift: fc.boolean(),
    base,
  });
  fc.assert(
    fc.property(parts, (given) => {
      const name = keyName(given);
      expect(parseKey(name)).toBe(name);
      expect(keyParts(name).control).toBe(given.control);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("the keys for any text type that text", () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(character, fc.constant(" "))), (characters) => {
      const text = characters.join("");
      expect(
        parseKeys(keysFor(text))
          .map((name) => typedText({ name }))
          .join(""),
      ).toBe(text);
    }),
    { seed: 2 },
  );
});
