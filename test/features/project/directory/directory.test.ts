import { expect, test } from "bun:test";
import * as fs from "node:fs";
import { join } from "node:path";
import { currentBuffer, currentPrompt, currentWindow, findFileBuffer, keysFor, press, run, visitFile } from "keel";
import { useScratchBuffer } from "../../../support/in-process";
import { scratch } from "../../../support/scratch";
import { until } from "../../../support/wait";

useScratchBuffer();

const files = { "a.txt": "alpha", "b.txt": "beta beta", "sub/a.txt": "inner" };
const names = () =>
  currentBuffer()
    .text.split("\n")
    .slice(1)
    .map((line) => line[0].trim() + line.slice(37));
const here = () => currentBuffer().point.line.text.slice(currentBuffer().point.column);
const read = (...path) => fs.readFileSync(join(...path), "utf8");

function inTrash(path) {
  const trash = join(process.env.XDG_DATA_HOME, "Trash");
  const info = fs
    .readdirSync(join(trash, "info"))
    .find((name) => read(trash, "info", name).includes(`Path=${encodeURI(path)}\n`));
  return read(trash, "files", info.replace(".trashinfo", ""));
}

async function list(given = files) {
  const root = scratch(given);
  await run("find-file", root);
  return root;
}

test("moving about, sorting and marking", async () => {
  const root = await list();
  expect(names()).toEqual(["sub/", "a.txt", "b.txt"]);
  await press("return return");
  expect(currentBuffer().file).toBe(join(root, "sub/a.txt"));
  await run("find-file-directory");
  await press("^");
  expect(here()).toBe("sub/");
  await press("m s s");
  expect([names(), here()]).toEqual([["b.txt", "a.txt", "*sub/"], "a.txt"]);
  await press("t");
  expect(names()).toEqual(["*b.txt", "*a.txt", "sub/"]);
  await press(`* ! * % ${keysFor("^a")} return`);
  expect(names()).toEqual(["b.txt", "*a.txt", "sub/"]);
  fs.writeFileSync(join(root, "new.txt"), "");
  await until(() => names().includes("new.txt"));
});

test("nothing is overwritten without asking, and then it is in the trash", async () => {
  const root = await list();
  await press(`n m m C ${keysFor("sub/")} return`);
  await until(() => currentPrompt()?.title.includes("sub/a.txt exists"));
  await press("return");
  await until(() => read(root, "sub/b.txt"), "beta beta");
  expect(read(root, "sub/a.txt")).toBe("inner");
  await run("directory-mode-rename-files", "sub", true);
  expect([names(), read(root, "sub/a.txt"), inTrash(join(root, "sub/a.txt"))]).toEqual([["sub/"], "alpha", "inner"]);
});

test("what would destroy the source or unsaved edits is refused", async () => {
  const root = await list({ "x/x/keep.txt": "kept", "a.txt": "a", "b.txt": "b" });
  await expect(run("directory-mode-copy-files", "x/x", true)).rejects.toThrow("into itself");
  (await visitFile(join(root, "b.txt"))).insert("edit");
  await press("n");
  await expect(run("directory-mode-copy-files", ".", true)).rejects.toThrow("onto itself");
  await expect(run("directory-mode-rename-file", "b.txt", true)).rejects.toThrow("unsaved edits");
  await press("p return");
  await expect(run("directory-mode-rename-files", "..", true)).rejects.toThrow("a folder that holds it");
  expect(read(root, "x/x/keep.txt")).toBe("kept");
});

test("open buffers follow a rename of their folder", async () => {
  const root = await list();
  const inner = await visitFile(join(root, "sub/a.txt"));
  await press("r 2 return");
  await until(here, "sub2/");
  expect(inner.file).toBe(join(root, "sub2/a.txt"));
});

test("deleting asks first, and takes a name literally", async () => {
  const root = await list({ "*.txt": "star", "a.txt": "" });
  await visitFile(join(root, "*.txt"));
  await press("D return");
  expect(names()).toEqual(["*.txt", "a.txt"]);
  await press("D y return");
  await until(names, ["a.txt"]);
  expect([inTrash(join(root, "*.txt")), findFileBuffer(join(root, "*.txt"))]).toEqual(["star", undefined]);
});

test("odd names are listed, and can be mended", async () => {
  const root = scratch({ "two\nlines": "" });
  fs.writeFileSync(Buffer.concat([Buffer.from(`${root}/caf`), Buffer.from([0xe9])]), "latin");
  fs.symlinkSync("nowhere", join(root, "link"));
  await run("find-file", root);
  expect(names()).toEqual(["caf\ufffd", "link → nowhere", "two?lines"]);
  await run("directory-mode-rename-file", "café");
  expect(read(root, "café")).toBe("latin");
  await run("make-directory", join(root, "p/q"));
  expect(names()[0]).toBe("p/");
});

test("query-replace goes through the marked files", async () => {
  const root = await list();
  await press("t Q a return o return y n ! ");
  await until(
    () => currentBuffer().hasMode("directory-mode") && findFileBuffer(join(root, "b.txt"))?.text,
    "beto beto",
  );
  expect(findFileBuffer(join(root, "a.txt")).text).toBe("olpha");
});

test("the tree opens at the current file, folds, opens and deletes", async () => {
  const root = scratch({ ...files, ".git/HEAD": "" });
  await run("find-file", join(root, "sub/a.txt"));
  await run("filer");
  const tree = currentBuffer();
  const lines = () => tree.text.split("\n").slice(1);
  expect([lines(), here()]).toEqual([["▾ sub/", "    a.txt", "  a.txt", "  b.txt"], "a.txt"]);
  await press("left return down");
  await run("filer-delete-file", true);
  expect(lines()).toEqual(["▸ sub/", "  b.txt"]);
  await press("return");
  expect(currentWindow().workspace.panes.map(({ buffer }) => buffer.title)).toEqual(["Files", "b.txt"]);
  await run("filer");
  expect(currentWindow().workspace.panes).toHaveLength(1);
});
