import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { compileCondition, conditionName } from "../../../../src/features/privacy/rules/condition";
import {
  formatRule,
  header,
  inferCondition,
  makeRule,
  matchingRules,
  parseRules,
  withRule,
} from "../../../../src/features/privacy/rules/rule";

const seeded = { seed: 5, numRuns: 200 };
const mode = fc.stringMatching(/^[a-z]{1,8}-mode$/);
const condition = fc.oneof(
  fc.record({ domain: fc.array(fc.domain(), { minLength: 1, maxLength: 3 }) }),
  fc.record({ host: fc.domain() }),
  fc.record({ url: fc.webUrl({ withQueryParameters: true, withFragments: true }) }),
  fc.record({ scheme: fc.constantFrom("http", "file", "app") }),
  fc.record({ regex: fc.constantFrom("^https://a/(b|c){1,2}", "x#y$", "\\.org/") }),
);
const actions = fc.record({ include: fc.array(mode, { minLength: 1 }), exclude: fc.array(mode), exact: fc.boolean() });
const rule = fc.tuple(condition, actions).map(([given, what]) => makeRule(given, what));
const junk = fc
  .array(
    fc.oneof(
      fc.string({ unit: "binary" }),
      fc.constantFrom("domain", "regex", "url", "exact", "+a", "-", "(", "#", ","),
    ),
  )
  .map((words) => words.join(" ").replaceAll("\n", ""));

test("a rule that is written reads back the same, whatever lines surround it", () => {
  fc.assert(
    fc.property(rule, junk, junk, (written, before, after) => {
      const read = parseRules([before, formatRule(written), after].join("\n")).rules.find(({ line }) => line === 2);
      expect(read).toMatchObject({
        name: written.name,
        include: written.include,
        exclude: written.exclude,
        exact: written.exact,
      });
    }),
    seeded,
  );
});

test("every line is a rule, a problem or a comment", () => {
  fc.assert(
    fc.property(junk, (line) => {
      const { rules, problems } = parseRules(line);
      expect(rules.length + problems.length).toBe(/^\s*(#|$)/.test(line) ? 0 : 1);
    }),
    seeded,
  );
});

test("saving replaces the rule of the same condition, and no other line", () => {
  fc.assert(
    fc.property(condition, actions, actions, junk, (given, first, second, other) => {
      const text = `${header}?${other}\n`;
      const saved = withRule(withRule(text, makeRule(given, first)), makeRule(given, second));
      expect(saved).toBe(`${text}${formatRule(makeRule(given, second))}\n`);
      expect(withRule(saved, makeRule(given, {}))).toBe(text);
    }),
    seeded,
  );
});

test("the order of specificity does not depend on the order of lines", () => {
  const names = [
    "scheme https",
    "domain example.org",
    "domain a.example.org",
    "host a.example.org",
    "url https://a.example.org/x",
    "regex x$",
  ];
  fc.assert(
    fc.property(fc.shuffledSubarray(names, { minLength: names.length }), (lines) => {
      const { rules } = parseRules(lines.map((line) => `${line} +a`).join("\n"));
      expect(matchingRules(rules, new URL("https://a.example.org/x")).map(({ name }) => name)).toEqual(names);
    }),
    seeded,
  );
});

test.each([
  ["domain example.org", "https://notexample.org/", false],
  ["domain example.org", "https://example.org.other.example/", false],
  ["Domain Example.ORG", "https://a.example.org./", true],
  ["domain a.example , bücher.example", "https://xn--bcher-kva.example/", true],
  ["host example.org", "https://www.example.org/", false],
  ["host localhost:3000", "http://localhost:3001/", false],
  ["host [::1]", "http://[::1]:80/", true],
  ["url https://example.org", "https://example.org/#top", true],
])("%s on %s: %p", (line, url, expected) => {
  expect(matchingRules(parseRules(`${line} +a # why`).rules, new URL(url)).length === 1).toBe(expected);
});

test.each([
  ["https://www.example.co.uk/", "domain example.co.uk"],
  ["https://example.org/", "domain example.org"],
  ["https://docs.example.org/", "host docs.example.org"],
  ["https://example.org/a#b", "url https://example.org/a"],
])("saving for %s gives %s", (url, name) => {
  expect(conditionName(compileCondition(inferCondition(new URL(url))))).toBe(name);
});
