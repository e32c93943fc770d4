import { expect, test } from "bun:test";
import { homedir } from "node:os";
import * as fc from "fast-check";
import { guessUrls } from "keel";

const engines = [
  { name: "Mail", shortcut: "mail", url: "https://mail.example/inbox" },
  { name: "Wiki", shortcut: "wiki", url: "https://wiki.example/find?q=%s" },
  { name: "Search", shortcut: "s", url: "https://search.example/?q=%s" },
];
const guess = (input) => guessUrls(input, engines)[0]?.url;
const searched = (terms) => `https://search.example/?q=${encodeURIComponent(terms)}`;

test.each([
  ["example.org", "https://example.org/"],
  ["  Example.ORG/a b?c#d ", "https://example.org/a%20b?c#d"],
  ["example.org:8443/x", "https://example.org:8443/x"],
  ["localhost:3000", "http://localhost:3000/"],
  ["localhost", "http://localhost/"],
  ["nas:5000", "http://nas:5000/"],
  ["printer.local", "http://printer.local/"],
  ["192.168.1.1/admin", "http://192.168.1.1/admin"],
  ["[::1]:8080", "http://[::1]:8080/"],
  ["http://example.org", "http://example.org/"],
  ["app:start", "app:start"],
  ["аррӏе.com", "https://xn--80ak6aa92e.com/"],
  ["/tmp/a#b.html", "file:///tmp/a%23b.html"],
  ["wiki a & b", "https://wiki.example/find?q=a%20%26%20b"],
  ["wiki $&", "https://wiki.example/find?q=%24%26"],
  ["wiki", "https://wiki.example/"],
  ["mail", "https://mail.example/inbox"],
])("%s leads to %s", (input, url) => expect(guess(input)).toBe(url));

test.each([
  "two words",
  "3.14",
  "node.js",
  "ada@example.org",
  "what is example.org",
  "file: not found",
  "data: science",
  "std::vector",
  "javascript:alert(1)",
  "mail merge",
  "/usr/bin/env: no such file",
])("%s is a search", (input) => expect(guess(input)).toBe(searched(input)));

test("a path says so, and nothing is no guess", () => {
  expect(guessUrls("~/notes", engines)[0].path).toBe(`${homedir()}/notes`);
  expect(guessUrls(" \t", engines)).toEqual([]);
});

const pieces = [
  "http://",
  "file:",
  "app:",
  "wiki ",
  "/",
  "~",
  ".",
  "org",
  ":",
  "80",
  "[",
  "]",
  "%",
  "\0",
  "\ud800",
  " ",
];
const inputs = fc
  .array(fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: "binary", maxLength: 3 })))
  .map((parts) => parts.join(""));

test("any text gives URLs, the last of them a search for it, and each guessed again stays as it is", async () => {
  const holds = (input) => {
    fc.pre(input.trim() !== "");
    const guesses = guessUrls(input, engines);
    expect(new URL(guesses.at(-1).url).searchParams.get("q")).toBe(input.trim().toWellFormed());
    for (const { url } of guesses) expect(guess(url)).toBe(new URL(url).href);
  };
  await fc.assert(fc.property(inputs, holds), { seed: 4, numRuns: 2000 });
});
