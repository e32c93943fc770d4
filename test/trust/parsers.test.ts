// Seeded properties of the parsers that have none beside their own tests.

import { expect, test } from "bun:test";
import { applyPatch, createTwoFilesPatch } from "diff";
import * as fc from "fast-check";
import { decodeText, fromFrameUrl, schemeOf, toFrameUrl } from "keel";
import { lineReader } from "../../src/cli/socket/protocol";
import { decode, encode, quote, unquote } from "../../src/features/vcs/legit/vcs/bytes";
import { parseDiff } from "../../src/features/vcs/legit/vcs/diff";
import { makePatch } from "../../src/features/vcs/legit/vcs/patch";
import { isMacroName, parseMacros, withMacro } from "../../src/features/workbench/command-macros/format";

const holds = (...property) => fc.assert(fc.property(...property), { seed: 10, numRuns: 300 });
const anyText = fc.string({ unit: "grapheme" });
/** Lines that look like parts of a diff. */
const line = fc.constantFrom("a", "b", "", "-- a/x", "++ b/x", "@@ -1 +1 @@", "diff --git a/x b/x", "\\ x", "Index: y");
const file = fc
  .tuple(fc.array(line, { minLength: 1, maxLength: 30, size: "max" }), fc.constantFrom("", "\n"))
  .map(([lines, end]) => `${lines.join("\n")}.${end}`);

test("the diff of any two files is read so that its patch leads from each to the other", () => {
  holds(file, file, (before, after) => {
    fc.pre(before !== after);
    const hunks = createTwoFilesPatch("a/f", "b/f", before, after).replace(/^=+\n/, "");
    const { files } = parseDiff(`diff --git a/f b/f\n${hunks}`);
    expect(files.map(({ path }) => path)).toEqual(["f"]);
    expect(
      applyPatch(
        before,
        makePatch(files[0], () => true, false),
      ),
    ).toBe(after);
    expect(
      applyPatch(
        after,
        makePatch(files[0], () => true, true),
      ),
    ).toBe(before);
  });
});

test("any lines are read as a diff whose parts know their places", () => {
  holds(
    fc.array(
      fc.oneof(
        line,
        line.map((text) => `+${text}`),
        anyText,
      ),
      { size: "medium" },
    ),
    (given) => {
      const { lines, files } = parseDiff(given.join("\n"));
      for (const hunk of files.flatMap(({ hunks }) => hunks))
        expect(lines.slice(hunk.at + 1, hunk.at + 1 + hunk.lines.length)).toEqual(hunk.lines);
    },
  );
});

test("any bytes survive as a file name in a diff", () => {
  holds(fc.uint8Array({ minLength: 1 }), (bytes) => {
    const name = `x${decode(Buffer.from(bytes))}`;
    expect([...encode(unquote(quote(name))).subarray(1)]).toEqual([...bytes]);
    expect(parseDiff(`diff --git ${quote(`a/${name}`)} ${quote(`b/${name}`)}\n`).files[0].path).toBe(name);
  });
});

test("any URL of a scheme stays at that scheme's origin, and comes back", () => {
  const rest = fc.array(fc.oneof(fc.constantFrom("/", "\\", "@", "..", "#", "?", ":", "app.invalid"), anyText));
  holds(fc.constantFrom("app:", "file:///"), rest, (start, parts) => {
    const url = start + parts.join("");
    const scheme = schemeOf(url);
    expect(new URL(toFrameUrl(url)).origin).toBe(`https://${scheme.name}.invalid`);
    expect(fromFrameUrl(toFrameUrl(url), scheme)).toBe(url);
  });
});

test("any macro is read as it was written, and any text gives macros or numbered problems", () => {
  const step = fc.record({
    command: fc.constantFrom("a", "set-url"),
    args: fc.dictionary(fc.constantFrom("x", "y"), anyText),
  });
  holds(anyText.filter(isMacroName), fc.array(step), (name, steps) => {
    expect(parseMacros(withMacro("# Mine\n", name, steps))).toMatchObject({ macros: [{ name, steps }], problems: [] });
  });
  holds(fc.array(fc.oneof(anyText, fc.constantFrom("m:", "a {", "a {}", ":"))), (lines) => {
    for (const problem of parseMacros(lines.join("\n")).problems) expect(problem).toMatch(/^\d+: /);
  });
});

test("the control socket reads the same lines however they are cut", () => {
  holds(fc.array(anyText), fc.integer({ min: 1, max: 9 }), (lines, size) => {
    const bytes = Buffer.from(lines.map((text) => `${text}\n`).join(""));
    const read = [];
    const take = lineReader((text) => read.push(text));
    for (let at = 0; at < bytes.length; at += size) take(bytes.subarray(at, at + size));
    expect(read).toEqual(lines);
  });
});

test("one stray byte in any UTF-8 text changes no other character", () => {
  holds(anyText, anyText, fc.integer({ min: 0xa0, max: 0xff }), (before, after, stray) => {
    const bytes = Buffer.concat([Buffer.from(`a${before}`), Buffer.of(stray), Buffer.from(after)]);
    expect(decodeText(bytes)).toBe(`a${before}${String.fromCharCode(stray)}${after}`);
  });
});
