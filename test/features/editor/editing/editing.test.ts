import { afterEach, describe, expect, test } from "bun:test";
import {
  attachBuffer,
  completionSources,
  createTextBuffer,
  currentWindow,
  keysFor,
  listMessages,
  press,
  readClipboard,
  run,
  runWith,
  showBuffer,
  textButton,
  textHooks,
  writeClipboard,
} from "keel";
import { afterKeys, closeTexts, markedText, openText } from "../../../support/text";

afterEach(closeTexts);

function cases(keyscheme, rows) {
  describe(keyscheme, () =>
    test.each(rows)("%j, %s", async (before, keys, after) =>
      expect(await afterKeys(before, keys, { keyscheme })).toBe(after),
    ),
  );
}

cases("emacs", [
  ["|", "H i return", "Hi\n|"],
  ["|a👨‍👩‍👧e\u0301b", "C-f C-f C-f", "a👨‍👩‍👧e\u0301|b"],
  ["a\n|b", "C-b", "a|\nb"],
  ["abc|d\na\nabcde", "C-n C-n", "abcd\na\nabc|de"],
  ["\tx\nabcd|e", "C-p", "\t|x\nabcde"],
  ["|one, two_three", "M-f M-f", "one, two|_three"],
  ["één twéé|", "M-b", "één |twéé"],
  ["  a|b\nc", "C-a", "|  ab\nc"],
  ["  a|b\nc", "C-e", "  ab|\nc"],
  ["a\nb|\nc", "M-> M-< C-x C-x", "^a\nb\nc|"],
  ["|a\nb\n\nc", "M-}", "a\nb\n|\nc"],
  ["a\n\nb\nc|", "M-{", "a\n|\nb\nc"],
  [`|${"a\n".repeat(30)}`, "C-v", `${"a\n".repeat(24)}|${"a\n".repeat(6)}`],
  ["|a\nb\nc", "M-g 3 return", "a\nb\n|c"],
  ["|a\nb\nc", "M-2 M-g", "a\n|b\nc"],
  ['|(a ")" [b]) c', "C-M-f", '(a ")" [b])| c'],
  ['(f "a |b ) c")', "C-M-k C-M-k C-M-k", '(f "a |")'],
  ["a (b (c))|", "C-M-b", "a |(b (c))"],
  ["|a (b)", "C-M-d", "a (|b)"],
  ["(a (b) |c)", "C-M-u", "|(a (b) c)"],
  ["a|b", "C-o", "a|\nb"],
  ["|", "C-q tab C-q C-a", "\t\x01|"],
  ["a|😀b", "C-d", "a|b"],
  ["a😀|b", "backspace", "a|b"],
  ["|one two three", "M-d M-d C-e C-y", " threeone two|"],
  ["one two three|", "M-backspace M-backspace C-a C-y", "two three|one "],
  ["a|b\nc\nd", "C-k C-k C-k M-> C-y", "a\ndb\nc|"],
  ["a\nb|b\nc", "C-shift-backspace", "a\n|c"],
  ["a|b\nc\n\nd", "M-k", "a|\nd"],
  ["|(a b) c", "C-M-k", "| c"],
  ["|abc", "C-space C-f C-f C-w C-e C-y", "cab|"],
  ["|abc", "C-space C-f M-w C-e C-y C-y", "abcaa|"],
  ["|one two", "M-d C-f M-d C-y M-y", " one|"],
  ["|a", "x y C-k C-/", "xy|a"],
  ["|a", "C-k C-/ C-?", "|"],
  ["a|bc", "C-t", "ba|c"],
  ["ab|", "C-t", "ba|"],
  ["a\n\n|\n\nb", "C-x C-o", "a\n|\nb"],
  ["a\n|\nb", "C-x C-o", "a\n|b"],
  ["|a\n\n\nb", "C-x C-o", "|a\nb"],
  ["a  | \tb", "M-space", "a |b"],
  ["a \n   b|", "M-^", "a| b"],
  ["|hELLO wORLD x", "M-c M-l M-u", "Hello world X|"],
  ["^aB|c", "C-x C-u", "^AB|c"],
  ["^AB|C", "C-x C-l", "^ab|C"],
  ["alpha alps al|", "M-/", "alpha alps alps|"],
  ["alpha alps al|", "M-/ M-/", "alpha alps alpha|"],
  ["a|b", "C-x h", "|ab^"],
  ["|(a b) c", "C-M-space", "|(a b)^ c"],
  ["|ab\ncd", "shift-right shift-down", "^ab\nc|d"],
  ["ab\ncd|", "shift-left shift-up", "a|b\ncd^"],
  ["|ab", "C-space C-f C-g C-f", "ab|"],
  ["|", "C-u x C-u C-u y C-u 1 2 z", `xxxx${"y".repeat(16)}${"z".repeat(12)}|`],
  ["|a\nb\nc", "C-x ( - C-a C-n C-x ) C-x e", "-a\n-b\n|c"],
  ["|a\nb\nc", "C-x ( C-a - C-n C-x ) C-u 9 C-x e", "-a\n-b\n-c|"],
  ["|a1 a2 a3", "C-x ( C-s a C-d C-x ) C-x e C-x e !", "a a a!|"],
  ["|a\nb\nc", "M-C M-C x C-e y", "xay|\nxby|\nxcy|"],
  ["|a\nb", "M-C C-g x", "x|a\nb"],
  ["a|bc\ndef", "C-x space C-n C-f C-w", "ac\nd|f"],
  ["a|bc\ndef", "C-x space C-n C-f M-w M-< C-y", "b|abc\nedef"],
  ["a|bc\ndef", "C-x space C-n C-f C-o", "a| bc\nd ef"],
  ["a|bc\n\ndef", "C-x space C-n C-n C-f C-t X Y return", "aXYc\n XY\ndXY|f"],
  ["a|bc\ndef", "C-x space C-n C-f C-t X Y C-g", "abc\nde|f"],
  ["|b\na\n", `C-x # ${keysFor("sort\n")}`, "|a\nb\n"],
  ["|keep", `C-x # ${keysFor("echo lost; false\n")}`, "|keep"],
  ["|ab Ab ab", "C-s a b C-s return", "ab Ab| ab"],
  ["|ab Ab ab", "C-s A b return", "ab Ab| ab"],
  ["|ab ac", "C-s a c backspace b return", "ab| ac"],
  ["x|x ab", "C-s a b C-g", "x|x ab"],
  ["ab ab| ab", "C-r a b C-r return", "|ab ab ab"],
  ["ab |x", "C-s a b return", "ab| x"],
  ["|ab\ncd", "C-s c C-e !", "ab\ncd!|"],
  ["|a.c a12 b", `C-M-s ${keysFor("a\\d+\n")}`, "a.c a12| b"],
  ["|abc ab", "M-s _ a b return", "abc ab|"],
  ["a|b abc ab", "M-s . C-s return", "ab abc ab|"],
  ["|a a a", "C-s a return f3 f3 shift-f3", "a |a a"],
  ["|a b a", "C-s a return f2 X return", "X| b X"],
  ["|a b a", "C-s a C-M-n return !", "a!| b a!|"],
  ["|a a a a", "M-% a return b b return y n !", "bb a bb| bb"],
  ["|a a", "M-% a return $ & return y q", "$& a|"],
  ["|ab cd", `C-M-% ${keysFor("(\\w)(\\w)\n$2$1\n!")}`, "ba| dc"],
  ["alpha alps al|", "C-M-i tab down return", "alpha alps alpha|"],
  ["alpha beta al|", "tab", "alpha beta alpha|"],
  ["alpha alps al|", "C-M-i p h return", "alpha alps alpha|"],
  ["^one| two", "C-u C-w", "| two"],
]);

cases("cua", [
  ["|foo food foo", "C-d C-d z", "z| food z|"],
  ["^foo| food foo", "C-d z", "z| z|d foo"],
  ["|foo_bar.baz", "C-right C-shift-right", "foo_bar^.|baz"],
  ["  a|b", "home", "  |ab"],
  ["^ab|c", "left", "|abc"],
  ["^ab|c", "x", "x|c"],
  ["a|b", "C-a C-x C-v C-v", "abab|"],
  ["a|b\nc", "C-c down C-v", "ab\nab\nc|"],
  ["a|b\nc", "C-x", "|c"],
  ["one two|", "C-backspace C-z", "one two|"],
  ["|a\nb", "M-down", "b\n|a"],
  ["|ab x ab", "C-d C-d y", "y| x y|"],
  ["|a b a", "C-f a return escape", "a b ^a|"],
  ["a b| a", "C-h a return c return !", "c| b c"],
  ["  a|", "return b", "  a\n  b|"],
  ["^a\nb|", "tab", "  ^a\n  b|"],
  ["a|", "tab", "a |"],
  ["a|\nb\nc|", "M-up", "a|\nb\nc|"],
]);

test("the kill ring and the clipboard are one", async () => {
  await afterKeys("|killed", "C-k");
  expect(await readClipboard()).toBe("killed");
  await writeClipboard("from\r\noutside");
  expect(await afterKeys("|", "C-y")).toBe("from\noutside|");
  expect(await afterKeys("|", "C-y M-y")).toBe("killed|");
});

test("auto-pair-mode types, steps over and deletes pairs", async () => {
  const buffer = await openText("|");
  await buffer.enableMode("auto-pair-mode");
  await press('f ( [ backspace " a " )');
  expect(markedText(buffer)).toBe('f("a")|');
});

test("count-words counts characters, not code units", async () => {
  await afterKeys("one 😀\nthree", "M-=");
  expect(listMessages().at(-1).text).toBe("The buffer has 2 lines, 3 words, 11 characters");
});

test("read-only text refuses every edit, and can be copied from", async () => {
  expect(await afterKeys("|ab", "x C-d return C-k", { readOnly: true })).toBe("|ab");
  expect(await readClipboard()).toBe("ab");
  const buffer = await openText("a|bc");
  buffer.properties.put(0, 2, { readOnly: true });
  await press("x backspace C-e y");
  expect(markedText(buffer)).toBe("abcy|");
});

test("self-insert hooks run around a typed character", async () => {
  const seen = [];
  const undos = [textHooks.beforeSelfInsert, textHooks.afterSelfInsert].map((hook) =>
    hook.on((buffer, text) => seen.push([buffer.text, text])),
  );
  await afterKeys("|", "x");
  for (const undo of undos) undo();
  expect(seen).toEqual([
    ["", "x"],
    ["x", "x"],
  ]);
});

test("a selection inside replaced text becomes a cursor", async () => {
  const buffer = await openText("o^n|e two");
  buffer.replace(0, 3, "three");
  await press("s");
  expect(markedText(buffer)).toBe("threes| two");
});

test("a count repeats a command only while its mode is there", async () => {
  const buffer = await openText("|one two");
  await press("C-s t");
  await runWith({ count: 4 }, "isearch-finish");
  expect(markedText(buffer)).toBe("one t|wo");
});

test("points follow edits, each to its side", async () => {
  const buffer = await openText("a|b");
  const [left, right] = [buffer.makePoint(1, "left-inserting"), buffer.makePoint(1, "right-inserting")];
  await buffer.saveExcursion(() => press("x y M-< z"));
  expect([left.position, right.position, markedText(buffer)]).toEqual([4, 2, "za|xyb"]);
});

test.each(["cua", "emacs", "vi"])("Return presses a button in %s", async (keyscheme) => {
  const buffer = await openText("", { keyscheme, readOnly: true });
  buffer.setContent(textButton("more", (pressed) => pressed.append("!"), { icon: "down" }));
  await press("return");
  expect(buffer.text).toBe("▾ more!");
});

test("an attached buffer stays below its pane, and goes with it", async () => {
  const host = await openText("talk");
  const input = createTextBuffer({ name: "input" });
  attachBuffer(input);
  const shown = () => currentWindow().panes.map(({ buffer }) => buffer);
  expect(shown()).toEqual([host, input]);
  showBuffer(createTextBuffer({ name: "other" }));
  expect(shown().map(({ title }) => title)).toEqual(["other"]);
});

test("a completion source comes before the buffer's words", async () => {
  const items = [{ label: "push", insert: "push()" }, { label: "pop" }];
  const remove = completionSources.on((_, position) => ({ from: position, items }));
  expect(await afterKeys("list.|", "C-i u return", { keyscheme: "cua" }).finally(remove)).toBe("list.push()|");
});

test("a completion in the case that was typed comes first", async () => {
  const remove = completionSources.on(() => ({ from: 0, items: [{ label: "SQRT2" }, { label: "sin" }] }));
  expect(await afterKeys("s|", "C-i return", { keyscheme: "cua" }).finally(remove)).toBe("sin|");
});

test("pipe-command shows output and the exit code", async () => {
  await openText("");
  const output = await run("pipe-command", "echo out; echo err >&2; exit 3");
  await run("delete-other-panes");
  expect(output.text).toBe("out\nerr\nExit code 3\n");
});

test("a block is not filled once another edit has moved it", async () => {
  const buffer = await openText("|ab\ncd");
  await press("C-space C-n C-f C-x r t x");
  buffer.replace(0, buffer.length, "other");
  await press("y return");
  expect([buffer.text, listMessages().at(-1).text]).toEqual(["other", "test has changed since the block was chosen"]);
});
