import { expect, test } from "bun:test";
import iconv from "iconv-lite";
import { decodeText } from "keel";

const text = "title = “Café” €5\nurl = x\n";

test.each([
  ["utf-8", false],
  ["utf-8", true],
  ["utf-16le", true],
  ["utf-16be", true],
  ["utf-16le", false],
  ["utf-16be", false],
  ["windows-1252", false],
])("%s, with a mark: %p, and any line ends", (encoding, addBOM) => {
  for (const end of ["\n", "\r\n", "\r"]) {
    expect(decodeText(iconv.encode(text.replaceAll("\n", end), encoding, { addBOM }))).toBe(text);
  }
});

test("a legacy line does not garble the others", () => {
  expect(decodeText(Buffer.concat([Buffer.from("\ufeff日本\n"), Buffer.from("café", "latin1")]))).toBe("日本\ncafé");
});

test.each([
  ["café", [0xff], "ÿ"],
  ["naïve 日本語 ", [0xe9], "é"],
  ["é\n日本 ", [0xe6, 0x9c], "æœ"],
])("a stray byte does not garble the UTF-8 of its own line: %j", (text, stray, shown) => {
  expect(decodeText(Buffer.concat([Buffer.from(text), Buffer.from(stray), Buffer.from("!")]))).toBe(`${text}${shown}!`);
});

test("legacy text that has a UTF-8 sequence by chance stays legacy", () => {
  expect(decodeText(iconv.encode("“CAFÉ” à côté", "windows-1252"))).toBe("“CAFÉ” à côté");
});

test("an empty file is empty", () => {
  expect(decodeText(new Uint8Array())).toBe("");
});
