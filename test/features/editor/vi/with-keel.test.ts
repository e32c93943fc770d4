// What vi shares with the rest of Keel, and so cannot be compared with Vim.

import { afterEach, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { configure, currentBuffer, defineKeys, press, run } from "keel";
import { defining, lastMessage } from "../../../support/in-process";
import { scratch } from "../../../support/scratch";
import { closeTexts, markedText, openText } from "../../../support/text";
import { typed, vi } from "./typed";

afterEach(async () => {
  configure({ viOptions: {}, viPatterns: "vim", lineNumbers: true, lineWrapping: false });
  await closeTexts();
});

test(":set changes Keel's settings", async () => {
  const buffer = await openText("|a", { keyscheme: "vi" });
  await press(typed(":set nonu nowrap ts=8 sw=3 noet ic\n"));
  const names = ["lineNumbers", "lineWrapping", "tabWidth", "indentWidth", "indentWithTabs"];
  expect(names.map((name) => buffer.setting(name))).toEqual([false, false, 8, 3, true]);
  await press(typed(":set nu! sw+=1 sw? nu? ic?\n"));
  expect(lastMessage()).toBe("shiftwidth=4  number  ignorecase");
  await press(typed(":set ft=python\n"));
  expect(buffer.majorMode).toBe("python-mode");
  const other = await openText("|a", { keyscheme: "vi" });
  expect([other.setting("tabWidth"), other.setting("viOptions")]).toEqual([4, { ignorecase: true }]);
});

test.each([
  [":set bogus", "Unknown option: bogus"],
  [":set ts=x", "A number is needed: ts=x"],
  [":frob", "Not an editor command: frob"],
  [":5d", "Invalid range: there is no line 5"],
  [":'zd", "Mark z is not set"],
  [":s/\\(a/b/", "Invalid pattern \\(a: it has an unmatched \\("],
  [":s/z/b/", "Pattern not found: z"],
  [":s/a/\\=frob()/", "Unknown function: frob"],
  [":%!exit 3", "exit 3 failed: exit code 3"],
  [":normal yl999999999p", "The resulting text would be too long"],
])("%s says what is wrong", async (keys, message) => {
  const buffer = await openText("|a\n", { keyscheme: "vi" });
  await press(typed(`${keys}\n`));
  expect([lastMessage(), buffer.text]).toEqual([message, "a\n"]);
});

test("a setting brings JavaScript's patterns back", async () => {
  configure({ viPatterns: "javascript" });
  expect(await vi("|Ab 12 b-c]\n", ":s/(a)(?<b>b) \\d+/$<b>$1\\n/\n/b\\-c]\n")).toBe("bA\n |b-c]\n");
  expect(await vi("|ab abc ab", "*")).toBe("ab abc |ab");
});

test("mappings apply in their states", async () => {
  await openText("|", { keyscheme: "vi" });
  await press(typed(":nnoremap Q dd\n:nmap ,x Q\n:vnoremap x U\n:inoremap jk <Esc>\n:onoremap p i(\n"));
  try {
    expect(await vi("|a\nb\nc (d)\n", "Q,xvxfddpAjjkx")).toBe("C (|)\n");
  } finally {
    await press(typed(":mapclear\n:imapclear\n"));
  }
  expect(await vi("|a\n", "Q")).toBe("|a\n");
});

test("a macro is text in its register, and may call itself", async () => {
  expect(await vi("|a\n", 'qaA!{escape}qo{escape}"ap')).toBe("a!\nA!|\x1b\n");
  expect(await vi("|a\nb\n", ":let @b = 'Ax'\n@b{escape}")).toBe("a|x\nb\n");
  expect(await vi(`|${"ab\n".repeat(300)}`, "qcqqcxj@cq@cgg")).toBe(`|${"b\n".repeat(300)}`);
  expect(await vi("|a\nb\nc\n", "qdA!{escape}jq2@du")).toBe("a!\n|b\nc\n");
});

test(
  "other bindings work in macros, and beside Vim's keys of the same prefix",
  defining(async () => {
    defineKeys("editor-mode", { "vi-normal": { "] c": "uppercase-word" } });
    expect(await vi("|a b (c)", "qa]cq@af(l])")).toBe("A B (c|)");
  }),
);

test("a closed fold is one line", async () => {
  const text = "|if (a) {\n  b;\n  c;\n}\nd;\n";
  const after = (keys) => vi(text, keys, { mode: "javascript-mode" });
  expect(await after("zcjj")).toBe("if (a) {\n  b;\n  c;\n}\n|d;\n");
  for (const keys of ["zczoj", "zazaj", "zMzRj"]) expect(await after(keys)).toBe("if (a) {\n|  b;\n  c;\n}\nd;\n");
  expect(await after("zcdd")).not.toContain("c;");
});

test("in code, the dot repeats new lines with the indentation of their place", async () => {
  expect(await vi("|a;\nif (b) {\n  c;\n}\n", "oif (x) {\ny;\n}{escape}jj.", { mode: "javascript-mode" })).toBe(
    "a;\nif (x) {\n  y;\n}\nif (b) {\n  c;\n  if (x) {\n    y;\n  |}\n}\n",
  );
});

test("a selection that Keel made is vi's, and several cursors each get the command", async () => {
  expect(await vi("a ^bc| d", "U")).toBe("a |BC d");
  expect(await vi("|one a\n|two b\n", "wcwx")).toBe("one x|\ntwo x|\n");
});

test("a new file gets its final line break, and files and commands can be read in", async () => {
  const folder = scratch({ "other.txt": "x\ny" });
  await run("find-file", join(folder, "new.txt"));
  const buffer = currentBuffer();
  await buffer.enableMode("vi-normal-mode");
  await press(typed("i{escape}"));
  expect(buffer.modified).toBe(false);
  await press(typed("ia{escape}:r other.txt\n:0r !echo b\n:w\n"));
  expect([readFileSync(join(folder, "new.txt"), "utf8"), markedText(buffer)]).toEqual([
    "b\na\nx\ny\n",
    "|b\na\nx\ny\n",
  ]);
});

test("a command on many lines is one change for the buffer", async () => {
  const buffer = await openText("", { keyscheme: "vi", text: "a\nb\n".repeat(5000) });
  const { revision } = buffer;
  await run("vi-ex", "g/a/normal Ax");
  expect([buffer.text === "ax\nb\n".repeat(5000), revision.next.revision === buffer.revision]).toEqual([true, true]);
});

test("typing that was put after the final line break leaves no line there", async () => {
  const buffer = await openText("|b\na\n", { keyscheme: "vi" });
  await press(typed("i{C-end}{escape}:sort\n"));
  expect(buffer.text).toBe("a\nb\n");
});
