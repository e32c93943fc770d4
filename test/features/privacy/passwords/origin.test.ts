import { expect, test } from "bun:test";
import { siteMatches } from "../../../../src/features/privacy/passwords/origin";
import { parseEntry } from "../../../../src/features/privacy/passwords/pass";

test.each([
  ["https://example.org/login", "https://example.org", true],
  ["example.org", "https://www.example.org", true],
  ["localhost:3000", "http://localhost:3000", true],
  ["bücher.example", "https://xn--bcher-kva.example", true],
  ["example.org", "http://example.org", false],
  ["example.org", "https://example.org:8443", false],
  ["example.org", "https://pages.example.org", false],
  ["example.org", "https://example.org.evil.test", false],
  ["https://example.org", "https://www.example.org", false],
  ["ada@example.org", "https://example.org", false],
  ["file:///", "null", false],
])("a login for %s, on %s: %p", (site, origin, matches) => expect(siteMatches(site, origin)).toBe(matches));

test.each([
  ["web/example.org/ada.lovelace.com", "pw\n", "ada.lovelace.com", ["example.org"]],
  ["example.org", "\uFEFFpw\r\nLogin: ada \r\nURL: https://id.example.org\r\n", "ada", ["https://id.example.org"]],
  ["mail/ada@example.org", "pw", "", []],
])("pass entry %s", (name, text, username, sites) =>
  expect(parseEntry(name, text)).toEqual({ name, password: "pw", username, sites }),
);
