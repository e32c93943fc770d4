import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { LineError, parseHeader } from "../../../../src/features/privacy/user-scripts/header";
import { applies } from "../../../../src/features/privacy/user-scripts/protocol";
import { parseStyle } from "../../../../src/features/privacy/user-scripts/styles";

const seeded = { seed: 5, numRuns: 200 };
const header = (...lines) => ["// ==UserScript==", ...lines, "// ==/UserScript=="].join("\n");
const runsOn = (line, url) => applies(parseHeader(header(`// ${line}`)), url, true);
const gap = fc.stringMatching(/^[ \t]{0,3}$/);

test("fields are read however they are spaced", () => {
  const field = fc.tuple(
    fc.constantFrom("name", "name:fr", "version", "constructor", "__proto__"),
    fc.stringMatching(/^\S([ -~]*\S)?$/),
    gap,
    gap,
  );
  fc.assert(
    fc.property(fc.array(field), (fields) => {
      const lines = fields.map(([key, value, a, b]) => `${a}//${b}@${key} ${a}${value}${b}`);
      const expected = Map.groupBy(fields, ([key]) => key);
      expect(Object.entries(parseHeader(header(...lines)).fields)).toEqual(
        [...expected].map(([key, all]) => [key, all.map(([, value]) => value)]),
      );
    }),
    seeded,
  );
});

test("any line gives patterns that work, or an error with its number", () => {
  const part = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.constantFrom("*", "://", "https", "/", "(", "[", "*.", ":80", ".tld"),
  );
  const key = fc.constantFrom("match", "include", "exclude", "run-at", "resource", "grant");
  fc.assert(
    fc.property(key, fc.array(part, { maxLength: 6 }), fc.webUrl(), (name, parts, url) => {
      const parsed = parseHeader(header(`// @${name} ${parts.join("").replaceAll("\n", "")}`));
      expect(applies(parsed, url, true)).toBeBoolean();
      for (const problem of parsed.problems) expect([problem instanceof LineError, problem.line]).toEqual([true, 2]);
    }),
    seeded,
  );
});

test("a pattern for one site matches that site, and no URL that only mentions it", () => {
  fc.assert(
    fc.property(fc.domain(), fc.webPath(), fc.constantFrom("@match", "@include"), (domain, path, key) => {
      const line = `${key} *://*.${domain}/*`;
      expect(runsOn(line, `https://www.${domain}${path || "/"}`)).toBe(true);
      for (const url of [
        `https://x.example/a.${domain}/`,
        `https://a.${domain}.example/`,
        `https://a.${domain}@x.example/`,
        `https://not${domain}/`,
      ])
        expect(runsOn(line, url)).toBe(false);
    }),
    seeded,
  );
});

test.each([
  ["@match https://*.example.org/*", "https://example.org:8443/a#b", true],
  ["@match https://example.org/a", "https://example.org/a/b", false],
  ["@match https://a.example/watch", "https://a.example/watch?v=1", true],
  ["@match https://a.example/watch", "https://a.example/watched", false],
  ["@match https://a.example/watch?v=1", "https://a.example/watch?v=12", false],
  ["@match https://www.a.tld/*", "https://www.a.org.uk/", true],
  ["@match https://www.a.tld/*", "https://www.a.evil.com/", false],
  ["@match ftp://*/*", "https://example.org/", false],
  ["@match ftp://*/*\n// @match https://example.org/*", "https://example.org/", true],
  ["@run-at context-menu", "https://example.org/", true],
  ["@match https://bücher.example/é*", "https://xn--bcher-kva.example/%C3%A9t", true],
  ["@match file:///tmp/*", "https://file.invalid/tmp/a.html", true],
  ["@include http*://example.tld/*", "https://example.co.uk/", true],
  ["@include /^https:.*\\d$/", "https://example.org/1", true],
  ["@exclude *private*", "https://example.org/private", false],
  ["@name everywhere", "about:blank", false],
])("%s on %s: %p", (line, url, expected) => expect(runsOn(line, url)).toBe(expected));

test("a style's sections keep to their sites, whatever braces strings and comments hold", () => {
  const styles = parseStyle(`/* ==UserStyle==
    @match https://c.example/*
    ==/UserStyle== */
    @-moz-document domain(a.example), url-prefix("https://b.example/{x") { p::after { content: "}" } /* } */ }
    b { top: 0 }`);
  const on = (url) =>
    styles.filter((style) => applies(style, url, true)).map(({ css }) => css.replace(/\/\*.*?\*\//gs, "").trim());
  expect(on("https://www.a.example/")).toEqual(['p::after { content: "}" }']);
  expect(on("https://c.example/")).toEqual(["b { top: 0 }"]);
  expect(on("https://b.example/")).toEqual([]);
});
