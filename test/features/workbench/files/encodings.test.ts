// Short comments in source files, in every common legacy encoding. The sentences are GTK's translations.

import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { currentBuffer, currentPrompt, press, run, runForUser } from "keel";
import { decode, isBinary } from "../../../../src/features/workbench/files/encoding";
import { unmarkedUtf16 } from "../../../../src/features/workbench/files/utf16";
import { lastMessage, useScratchBuffer } from "../../../support/in-process";
import { scratch } from "../../../support/scratch";
import { until } from "../../../support/wait";

useScratchBuffer();

/** Forty sentences of a language, spread over its catalogue, that an encoding can hold. */
function sentences(language, encoding) {
  const catalogue = readFileSync(`/usr/share/locale/${language}/LC_MESSAGES/gtk30.mo`);
  const all = Array.from({ length: catalogue.readUInt32LE(8) }, (_, index) => {
    const entry = catalogue.readUInt32LE(16) + 8 * index;
    const start = catalogue.readUInt32LE(entry + 4);
    return catalogue.toString("utf8", start, start + catalogue.readUInt32LE(entry));
  }).filter(
    (text) =>
      /^[^%_\p{Cc}]+$/u.test(text) &&
      Buffer.byteLength(text) >= 24 &&
      /[^\0-\x7f\P{L}]/u.test(text) &&
      iconv.decode(iconv.encode(text, encoding), encoding) === text,
  );
  expect(all.length).toBeGreaterThanOrEqual(40);
  return Array.from({ length: 40 }, (_, index) => all[Math.floor((index * all.length) / 40)]);
}

const program = (comment) => `# ${comment}\ndef add(a, b):\n    return a + b\n`;
const open = async (bytes) => {
  await run("find-file", join(scratch({ "a.py": bytes }), "a.py"));
  return currentBuffer();
};

const pairs =
  `ru:windows-1251 ru:koi8-r ru:cp866 ru:iso-8859-5 uk:windows-1251 uk:koi8-u bg:windows-1251 el:windows-1253
  el:iso-8859-7 he:windows-1255 ar:windows-1256 th:windows-874 tr:windows-1254 pl:windows-1250 pl:iso-8859-2
  cs:windows-1250 cs:iso-8859-2 hu:windows-1250 lt:windows-1257 de:windows-1252 fr:windows-1252 es:windows-1252
  pt:windows-1252 sv:windows-1252 de:cp850 fr:macintosh zh_CN:gbk zh_TW:big5 ja:shift_jis ja:euc-jp ko:euc-kr`
    .split(/\s+/)
    .map((pair) => pair.split(":"));

test("one sentence reads as written 95 times in 100, and fewer than 1 in 100 are wrong without a word", () => {
  const results = pairs.flatMap(([language, encoding]) =>
    sentences(language, encoding).map((sentence) => {
      const { text, doubts } = decode(iconv.encode(program(sentence), encoding));
      return { pair: `${language}:${encoding}`, right: text === program(sentence), unsure: !!doubts?.length };
    }),
  );
  const share = (wanted) => results.filter(wanted).length / results.length;
  expect(share(({ right }) => right)).toBeGreaterThan(0.95);
  expect(share(({ right, unsure }) => !right && !unsure)).toBeLessThan(0.01);
});

test.each(pairs)("a file of comments in %s and %s reads as written", (language, encoding) => {
  const text = sentences(language, encoding).map(program).join("");
  expect(decode(iconv.encode(text, encoding)).text).toBe(text);
});

test.each([
  ["windows-1251", "Вычисляет сумму двух чисел"],
  ["gbk", "计算两个数的和"],
])("a comment in %s is not outweighed by the code around it", async (encoding, comment) => {
  for (const text of [program(comment), `${program("Adds.").repeat(500)}${program(comment)}`])
    expect((await open(iconv.encode(text, encoding))).text).toBe(text);
});

test.each([
  ["cp866", "#!/usr/bin/env python\n# -*- coding: cp866 -*-\nx = 'да'\n"],
  ["iso-8859-15", "# coding=iso-8859-15\nprice = '5 €'\n"],
  ["iso-8859-2", ";;; -*- coding: iso-8859-2-unix -*-\n; ż\n"],
  ["koi8-r", "int x; /* я */\n/* vim: set fileencoding=koi8-r : */\n"],
  ["windows-1253", '<?xml version="1.0" encoding="windows-1253"?>\n<a>π</a>\n'],
  ["big5", '<!doctype html>\n<meta charset="Big5"><p>中\n'],
  ["euc-kr", '@charset "EUC-KR";\n/* 한 */\n'],
])("a declaration of %s is obeyed", (encoding, text) => {
  expect(decode(iconv.encode(text, encoding))).toEqual({ encoding, bom: false, text });
});

test("a declaration counts while the file is still ASCII, and is doubted once the file is UTF-8", () => {
  expect(decode(Buffer.from("# coding: latin-1\n")).encoding).toBe("iso-8859-1");
  expect(decode(Buffer.from("# coding: latin-1\n# déjà\n"))).toMatchObject({
    encoding: "utf-8",
    doubts: ["iso-8859-1"],
  });
});

test("a doubtful guess is announced, and the candidates are offered with how each reads", async () => {
  const buffer = await open(iconv.encode("да\n", "koi8-r"));
  expect(lastMessage()).toMatch(/a\.py is read as .*a guess; reload-with-encoding offers/);
  const reloading = runForUser("reload-with-encoding");
  await until(() => currentPrompt()?.title, "Encoding");
  await currentPrompt().ready();
  expect(currentPrompt().options.sources[0].columns[1].text("koi8-r").trim()).toBe("да");
  await press("k o i 8 - r return");
  await reloading;
  expect(buffer.text).toBe("да\n");
});

describe("UTF-16 with no mark", () => {
  test.each(["zh_CN", "zh_TW", "ja", "ko", "ru", "el", "ar", "th"])("opens in %s", (language) => {
    for (const encoding of ["utf-16le", "utf-16be"]) {
      for (const text of sentences(language, encoding).flatMap((sentence) => [`${sentence}\n`, sentence])) {
        const bytes = iconv.encode(text, encoding);
        expect([isBinary(bytes), decode(bytes).text]).toEqual([false, text]);
      }
    }
  });

  test("is not seen in programs or pictures", () => {
    for (const path of [Bun.which("git"), join(import.meta.dir, "../../../../docs/screenshot.png")]) {
      const bytes = readFileSync(path);
      for (let at = 0; at < Math.min(bytes.length, 400_000); at += 1000) {
        const piece = bytes.subarray(at, at + 64);
        if (piece.includes(0) && !/(.\0){4}/s.test(piece.toString("latin1")))
          expect(unmarkedUtf16(piece), piece.toHex()).toBeUndefined();
      }
    }
  });
});
