// Random pairs of everyday commands, in real Vim and in Keel.

import { afterEach, expect, test } from "bun:test";
import { closeTexts } from "../../../support/text";
import { everydayCases } from "./vim/everyday";
import { differences } from "./vim/run";
import { excerpts, texts } from "./vim/texts";
import { randomCases } from "./vim/vocabulary";

afterEach(closeTexts);

const seed = Number(process.env.KEEL_TEST_SEED ?? 1);
const runs = Number(process.env.KEEL_TEST_RUNS ?? 1000);

test.each([
  ["composed commands on awkward texts", () => randomCases(seed, runs, texts)],
  ["composed commands on Vim's own files", () => randomCases(seed, runs, excerpts(seed, 200))],
  ["listed commands on both", () => everydayCases(seed, runs, [...texts, ...excerpts(seed, 24)])],
])(
  "pairs of %s",
  async (name, cases) => {
    const found = await differences(cases());
    const inText = found.filter(({ part }) => part === "text");
    if (process.env.KEEL_TEST_RUNS)
      console.log(`${name}: of ${runs}, ${inText.length} differ in text, ${found.length} in all`);
    expect(inText.length, JSON.stringify(inText, null, 1)).toBeLessThanOrEqual(runs * 0.005);
    expect(found.length, JSON.stringify(found, null, 1)).toBeLessThanOrEqual(runs * 0.015);
  },
  60_000 + 50 * runs,
);

test("the commands that count lines agree on every way for a file to end", async () => {
  const commands =
    String.raw`:sort|:%s/$/;/|:m0|:t$|:$d|:%d|:%j|:%s/\n/,/|:g/^/m0|:g/^$/d|:$pu_|:%y|:%norm A;|:$|:%>|:%!sort`.split(
      "|",
    );
  const keys = [
    ...commands.map((line) => `${line}\r`),
    ..."G dG Gdd yyGp Go Gox ix v$d Gv$d GJ Gx Gdw dap Gyl2p ddu".split(" "),
  ];
  const cases = ["b\na\n", "b\na", "b\n\n", "a\n", "a", "\n", ""].flatMap((text) =>
    keys.map((one) => ({ text, keys: one })),
  );
  expect(await differences(cases)).toEqual([]);
});
