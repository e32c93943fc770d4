import { afterEach, expect, test } from "bun:test";
import * as fc from "fast-check";
import { run, searchHistory } from "keel";
import { countVisit, setPageTitle } from "../../../../src/features/browser/history/pages";
import { database } from "../../../../src/features/browser/history/schema";

const day = 24 * 3600 * 1000;
const titles = async (input, limit?) => (await searchHistory(input, limit)).map(({ title }) => title);
afterEach(() => run("clear-history", true));

test("pages rank by frequency and recency", async () => {
  const visits = { "long ago": [200, 201, 202, 203], "once today": [0], daily: [1, 2, 3], "last month": [30] };
  for (const [title, ages] of Object.entries(visits)) {
    for (const age of ages) countVisit(`https://rank.example/${title}`, title, Date.now() - age * day);
  }
  expect(await titles("rank")).toEqual(["daily", "once today", "last month", "long ago"]);
});

test("words match in any order with smart case in any script, and loosely if not literally", async () => {
  countVisit("https://a.example/", "Αθήνα Über 東京 100%_sure");
  countVisit("https://b.example/", "über uns");
  for (const input of ["αθήνα", "東京", "sure αθ", "Über", "%_", "a.exmple/"]) {
    expect([input, await titles(input)]).toEqual([input, expect.arrayContaining(["Αθήνα Über 東京 100%_sure"])]);
  }
  expect(await titles("Über")).not.toContain("über uns");
  expect(await titles("über")).toHaveLength(2);
  setPageTitle("https://b.example/", "renamed");
  expect(await titles("renamed")).toEqual(["renamed"]);
});

test("an old page is found behind thousands, and a site is deleted with its subdomains only", async () => {
  countVisit("https://notbig.example/?from=big.example", "qz", 1);
  database().transaction(() => {
    for (let index = 0; index < 2500; index++) countVisit(`https://w.big.example/${index}`, "big", 1000 + index);
  })();
  expect(await titles("qz example")).toEqual(["qz"]);
  expect(await titles("example", 3000)).toHaveLength(2501);
  await run("delete-site-history", "https://big.example/any");
  expect(await titles("example")).toEqual(["qz"]);
  database().run("INSERT INTO history_index (history_index, rank) VALUES ('integrity-check', 1)");
});

test("any words find the pages that have them", async () => {
  const text = fc.string({ unit: fc.constantFrom(..."abAé É%_\\*?[]^\"'-東😀"), maxLength: 8 });
  const has = (title, word) => (word === word.toLowerCase() ? title.toLowerCase() : title).includes(word);
  const pages = (await fc.sample(fc.tuple(text, text, text), { seed: 4, numRuns: 200 })).map((parts) => parts.join(""));
  for (const [index, title] of pages.entries()) countVisit(`x:${index}`, title, 1000 - index);
  const holds = async (input) => {
    const expected = pages.filter((title) => input.split(" ").every((word) => has(title, word)));
    const found = await titles(input, 500);
    if (expected.length > 0) expect(found).toEqual(expected);
  };
  const parts = fc.tuple(fc.constantFrom(...pages), fc.nat(8), fc.nat(8));
  const inputs = fc.oneof(
    text,
    parts.map(([title, from, length]) => [...title].slice(from, from + length).join("")),
  );
  await fc.assert(fc.property(inputs, holds), { seed: 4, numRuns: 300 });
});
