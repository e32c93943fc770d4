import { afterEach, expect, test } from "bun:test";
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { currentBuffer, followRename, press, profilePath, reloadChangedFiles, run } from "keel";
import { scratch } from "../../support/keel";
import { closeTexts, markedText } from "../../support/text";

afterEach(async () => {
  await closeTexts();
  rmSync(profilePath("places.rec"), { force: true });
});

async function bookmarked(text = "one\ntwo\nthree\n") {
  const file = join(scratch({ "a ü.txt": text }), "a ü.txt");
  await run("find-file", file);
  currentBuffer().point.moveToLine(2, 1);
  await press("C-k m m h e r e return C-home");
  return file;
}

async function jumped() {
  await run("bookmark-jump", "here");
  return markedText(currentBuffer());
}

test("a bookmark follows edits, and opens its file again", async () => {
  await bookmarked();
  await press("x return C-k m b h e return");
  expect(markedText(currentBuffer())).toBe("x\none\nt|wo\nthree\n");
  await press("end s C-s");
  await closeTexts();
  expect(readFileSync(profilePath("places.rec"), "utf8")).toContain("line: 3\ncolumn: 2\ntext: twos\n");
  expect(await jumped()).toBe("x\none\nt|wos\nthree\n");
  expect(currentBuffer().properties.at(7, "lineFace")).toBe("bookmarked");
});

test.each([
  ["closed", closeTexts],
  ["open", reloadChangedFiles],
])("it is found again after another program changed the file, %s", async (_, next) => {
  const file = await bookmarked();
  writeFileSync(file, "new\r\ntwo\r\nother\r\nlines\r\ntwo\r\nthree\r\nend");
  await next();
  expect(await jumped()).toBe("new\ntwo\nother\nlines\nt|wo\nthree\nend");
});

test("it follows a file that Keel renames, and names one that is gone", async () => {
  const file = await bookmarked();
  await closeTexts();
  renameSync(file, `${file}.new`);
  await expect(jumped()).rejects.toThrow("where here is, no longer exists");
  followRename(file, `${file}.new`);
  expect(await jumped()).toBe("one\nt|wo\nthree\n");
});

test("bookmarks are renamed, moved and deleted", async () => {
  await bookmarked();
  await run("bookmark-set", "top");
  await expect(run("bookmark-rename", "top", "here")).rejects.toThrow("Another place");
  await run("bookmark-delete", "here");
  await expect(jumped()).rejects.toThrow('No place in a file is bookmarked as "here"');
  await run("bookmark-rename", "top", "here");
  await press("down down");
  expect(await jumped()).toBe("|one\ntwo\nthree\n");
  await press("C-end");
  await run("bookmark-set", "here");
  await press("C-home");
  expect(await jumped()).toBe("one\ntwo\nthree\n|");
});

test("a file of bookmarks with a fault is reported with its line, and left alone", async () => {
  await bookmarked();
  writeFileSync(profilePath("places.rec"), "name: a\nfile: /a\nline: first\n");
  await expect(run("bookmark-set", "b")).rejects.toThrow("places.rec:1: the line must be a number");
  expect(readFileSync(profilePath("places.rec"), "utf8")).toContain("line: first");
});
