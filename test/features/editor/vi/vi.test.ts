import { afterEach, expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { currentBuffer, defineMode, listMessages, lookupKey, press, readClipboard, run, writeClipboard } from "keel";
import { scratch } from "../../../support/scratch";
import { closeTexts, markedText, openText } from "../../../support/text";
import { typed, vi } from "./typed";

afterEach(closeTexts);

test.each([
  ["|one two three", "w", "one |two three"],
  ["|one two three", "2dw", "|three"],
  ["|one two three", "d2w", "|three"],
  ["|a b c", "dw.", "|c"],
  ["|a\nb\nc", "jddp", "a\nc\n|b"],
  ["|a\nb\nc", "Gkgg2G", "a\n|b\nc"],
  ["|abcdefghijkl", "10l", "abcdefghij|kl"],
  ["f(a, |b)", "ci(x{escape}", "f(|x)"],
  ['say "a|b" now', 'di"', 'say "|" now'],
  ["|one two", "cwab{backspace}c{escape}w.", "ac a|c"],
  ["|one two", "cwuno\ndos{escape}u", "|one two"],
  ["|one two", "xxu", "|ne two"],
  ["|one", "xu{C-r}", "|ne"],
  ["|a", "3ix{escape}", "xx|xa"],
  ["|a", "Ab{escape}oc{escape}Od{escape}", "ab\n|d\nc"],
  ["|one two", '"ayiwwviw"ap', "one on|e"],
  ["|abc", "vld", "|c"],
  ["|a\nb\nc", "Vjd", "|c"],
  ["|ab\ncd", "{C-v}jd", "|b\nd"],
  ["|ab\ncd", "{C-v}jI-{escape}", "|-ab\n-cd"],
  ["|abc", "Rxy{escape}", "x|yc"],
  ["|abc", "rx~", "X|bc"],
  ["|a,b,c", "f,;", "a,b|,c"],
  ["|a\nb", "J", "a| b"],
  ["|a\nb", ">j", "  |a\n  b"],
  ["|9", "{C-a}", "1|0"],
  ["|(a [b])", "%", "(a [b]|)"],
  ["|a\nb\nc", "jmxG'x", "a\n|b\nc"],
  ["|ab cd ab cd", "/cd\nn", "ab cd ab |cd"],
  ["|ab cd ef", "d/ef\n", "|ef"],
  ["|ab cd", "/cd{escape}x", "|b cd"],
  ["|ab x ab", "*", "ab x |ab"],
  ["|a a\na", ":%s/a/b/g\nu", "|a a\na"],
  ["|a a\na", ":%s/a/b/g\ngg", "|b b\nb"],
  ["|a a a", ":s/a/b/gc\nyny0", "|b a b"],
  ["|a\nb\na", ":g/a/d\ngg", "|b"],
  ["|a\nb\nc", ":3\n", "a\nb\n|c"],
  ["|c\nb\na\n", "Vj:!sort\ngg", "|b\nc\na\n"],
  ["|a b", ":uppercase-word\n", "A| b"],
  ["|a\nb\nc\nd", "qqA!{escape}jq9@qgg", "|a!\nb!\nc!\nd!"],
  ["|aq\naq", "qwfq:s/a/b/\nj0q@wgg", "|bq\nbq"],
  ["|one", "A two{C-w}x{C-o}0y{escape}", "|yone x"],
  ["|ab", "d{escape}x", "|b"],
  ["|", "i<b>{escape}", "<b|>"],
  ["|a b c", "cwx{escape}wyiw.", "x |x c"],
  ["one t|wo", "yiwP", "one tw|otwo"],
  ["o|ne\ntwo", "dk", "o|ne\ntwo"],
  ["one\nt|wo", "djj", "one\nt|wo"],
  ["o|ne\ntwo\nthree", "d+", "|three"],
  ["o|ne", "dfzd%d;", "o|ne"],
  ['a "|b" c', 'da"', "a |c"],
  ["a |{ b", "ciWx{escape}", "a |x b"],
  ["a\n  |b", "Oc{escape}", "a\n  |c\n  b"],
  ["|ab", "r😀l.", "😀|😀"],
  ["|😀b", "r😁", "|😁b"],
  ["|a😀b", "dt😀", "|😀b"],
  ["|😀😀c", "Rab{escape}", "a|bc"],
  ["|a <b> c", "di<", "a <|> c"],
  ["|a b-c]", "/b\\-c]{return}", "a |b-c]"],
  ["|a { /* b */ } {", "2]m[M[*]/", "a { /* b *|/ } {"],
  ["|one", "yyVp", "|one"],
  ["one two\n|a", "kyyjvp", "one two\n\n|one two\n"],
])("%j, %j", async (before, keys, after) => expect(await vi(before, keys)).toBe(after));

test("vi and Keel's commands share one undo history", async () => {
  const buffer = await openText("|one two", { keyscheme: "vi" });
  await press("d w");
  await run("uppercase-word");
  await press("u");
  expect(buffer.text).toBe("two");
  await run("undo");
  expect(buffer.text).toBe("one two");
});

test("the unnamed and + registers are the clipboard", async () => {
  await vi("|yanked text", "yw");
  expect(await readClipboard()).toBe("yanked ");
  await writeClipboard("outside");
  expect(await vi("|", "p")).toBe("outsid|e");
  await writeClipboard("plus");
  expect(await vi("|", '"+p')).toBe("plu|s");
  expect("document" in globalThis).toBe(false);
});

test("operators use the language's indentation and comments", async () => {
  expect(await vi("|if (a) {\nb\n}", "=Gjgccggoc{escape}", { mode: "javascript-mode" })).toBe(
    "if (a) {\n  |c\n  // b\n}",
  );
});

test("tags are text objects", async () => {
  expect(await vi("<p>\n<b>a|b</b></p>", "dit", { mode: "html-mode" })).toBe("<p>\n<b>|</b></p>");
  expect(await vi("<p>\n<b>a|b</b></p>", "dat", { mode: "html-mode" })).toBe("<p>\n|</p>");
});

test("Vim's keys hide those for pages, and a mode's keys hide Vim's", async () => {
  const ran = [];
  defineMode({ name: "listing-mode", doc: "Test.", keys: { "vi-normal": { "d | i | g": () => ran.push("own") } } });
  const buffer = await openText("|a\nb", { keyscheme: "vi", readOnly: true });
  expect(lookupKey(buffer, { name: "o" }).binding).toEqual(["vi-keys", "o"]);
  expect(lookupKey(buffer, { name: "b" }, "g").binding).toBe("switch-buffer");
  await buffer.enableMode("listing-mode");
  await press("d i g j x");
  expect([ran.length, markedText(buffer), listMessages().at(-1).text]).toEqual([3, "a\n|b", "test is read-only"]);
});

test(":w, :e and :q work on files, and lose nothing", async () => {
  const folder = scratch({ "a.txt": "a\n", "b.txt": "b\n" });
  const read = (name) => readFileSync(join(folder, name), "utf8");
  await run("find-file", join(folder, "a.txt"));
  const buffer = currentBuffer();
  await buffer.enableMode("vi-normal-mode");
  await press(typed("ix{escape}:q\n:w b.txt\n:e\n"));
  expect([buffer.deleted, buffer.text, read("b.txt")]).toEqual([false, "xa\n", "b\n"]);
  await press(typed(":w c.txt\n:e!\n"));
  expect([buffer.name, buffer.text, read("c.txt")]).toEqual(["a.txt", "a\n", "xa\n"]);
  await press(typed("ggA!{escape}:wq\n"));
  expect([buffer.deleted, read("a.txt"), existsSync(join(folder, "!"))]).toEqual([true, "a!\n", false]);
});
