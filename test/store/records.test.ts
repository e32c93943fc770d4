import { expect, test } from "bun:test";
import { readFileSync, writeFileSync } from "node:fs";
import * as fc from "fast-check";
import { recordFile } from "keel";

let files = 0;
function records(text?) {
  const file = recordFile(`records-${++files}.rec`, "A header", (fields) => {
    if (!fields.name) throw new Error("no name");
    return fields;
  });
  if (text !== undefined) writeFileSync(file.path, text);
  return file;
}

test("a change keeps comments, unknown fields and the spelling of other lines", () => {
  const file = records(
    "# Mine\n\nName:   a\ncolour: red\n\nname: b\nsize: 1\n\n# About c\nname: c\n\n\nname: d\nnote: x\n+ y",
  );
  const edits = { a: { size: "2" }, b: null, c: null, d: { name: "d", note: "" } };
  file.change(({ name }) => edits[name], [{ name: "e", note: "one\n\n  two" }]);
  expect(readFileSync(file.path, "utf8")).toBe(
    "# Mine\n\nName:   a\ncolour: red\nsize: 2\n\n# About c\n\n\nname: d\n\nname: e\nnote: one\n+\n+   two\n",
  );
});

test.each([
  ["name: a\n\nstray words\n", ':3: expected "name: value"'],
  ["name: a\nhttps://example.org\n", ':2: expected "name: value"'],
  ["name: a\nname: b\n", ':2: a second "name"'],
  ["name: a\n\n\nsize: 1\n", ":4: no name"],
])("%j is refused with its line, and never overwritten", (text, message) => {
  const file = records(text);
  expect(() => file.list()).toThrow(file.path + message);
  expect(() => file.change(() => null, [{ name: "z" }])).toThrow(message);
  expect(readFileSync(file.path, "utf8")).toBe(text);
});

test("any value comes back, but for white space at the ends of its lines", async () => {
  const pieces = fc.constantFrom("\n", "\r", "\u2028", "#", "+", " ", ":", "//", "name: x", "é", "\\", '"');
  const value = fc.array(pieces).map((parts) => `<${parts.join("")}>`);
  const roundTrip = (note) => {
    const file = records();
    file.change(() => undefined, [{ name: "a", note }]);
    const expected = note.split(/\r\n?|\n/).map((line) => line.trimEnd());
    expect(records(readFileSync(file.path)).list()).toEqual([{ name: "a", note: expected.join("\n") }]);
  };
  await fc.assert(fc.property(value, roundTrip), { seed: 4, numRuns: 60 });
});
