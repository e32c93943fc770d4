import { afterAll, beforeAll, expect, test } from "bun:test";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  configure,
  currentBuffer,
  currentWindow,
  findFileBuffer,
  keysFor,
  listBuffers,
  openPeek,
  press,
  run,
} from "keel";
import { defining, lastMessage, useScratchBuffer } from "../../../support/in-process";
import { scratch } from "../../../support/scratch";
import { until } from "../../../support/wait";

useScratchBuffer();

let unsort;
beforeAll(() => {
  unsort = configure({ grepArguments: ["--sort=path"] });
});
afterAll(() => unsort());

const files = {
  ".gitignore": "ignored\n",
  ignored: "needle",
  "a.txt": "one\n😀 needle\nneedle two\n",
  "b/c.txt": "\ufeffneedle é\r\nrest\r\n",
};
const shown = () => currentWindow().workspace.panes.map(({ buffer }) => buffer.title);
const rows = () => currentBuffer().text.split("\n").slice(1);

test("results are previewed beside the list, and one is visited at its match", async () => {
  const root = scratch(files);
  expect(await run("grep", "needle", root)).toBe(3);
  expect(rows()).toEqual(["a.txt", "   2: 😀 needle", "   3: needle two", "b/c.txt", "   1: needle é"]);
  expect(shown()).toEqual(["Search for needle", "a.txt"]);
  await press("down down");
  expect(shown()[1]).toBe("c.txt");
  await press("up up return");
  expect([shown(), currentBuffer().point.line.number, currentBuffer().point.column]).toEqual([["a.txt"], 2, 3]);
  expect(findFileBuffer(join(root, "b/c.txt"))).toBeUndefined();
  await press("f8 f8");
  expect(shown()).toEqual(["c.txt"]);
  await run("peek-resume");
  expect(shown()).toEqual(["Search for needle", "c.txt"]);
});

test("quitting leaves panes, buffers and points as they were", async () => {
  const root = scratch(files);
  await run("find-file", join(root, "a.txt"));
  await run("project-grep", "needle");
  await press("n n q");
  expect([shown(), currentBuffer().point.position]).toEqual([["a.txt"], 0]);
  expect(listBuffers().map(({ title }) => title)).toEqual(["scratch", "a.txt"]);
});

test("edits go to the files, which keep their marks and line ends", async () => {
  const root = scratch(files);
  await run("grep", "needle", root);
  await press(`end ${keysFor(" quip")} down end x C-z down end backspace`);
  currentBuffer().insert("e\nmore");
  await press("! C-s");
  expect(readFileSync(join(root, "a.txt"), "utf8")).toBe("one\n😀 needle quip\nneedle two\n");
  expect(readFileSync(join(root, "b/c.txt"), "utf8")).toBe("\ufeffneedle e\r\nmore!\r\nrest\r\n");
});

test("a file's name takes no edits, is no part of the row above it, and leads to its first result", async () => {
  const root = scratch(files);
  await run("grep", "needle", root);
  const list = currentBuffer();
  await press("down end ! right end x backspace delete home y C-s");
  expect(rows().slice(2)).toEqual(["   3: needle two!", "b/c.txt", "   1: needle é"]);
  expect(readFileSync(join(root, "a.txt"), "utf8")).toBe("one\n😀 needle\nneedle two!\n");
  expect(list.point.line.text).toBe("b/c.txt");
  await press("return");
  expect(shown()).toEqual(["c.txt"]);
});

test("a file whose results come in several batches is named once", async () => {
  const directory = scratch({ a: "1\n2\n", b: "3\n4\n" });
  const at = (name, line) => ({ file: join(directory, name), line });
  const list = openPeek({ title: "Places", directory, grouped: true });
  await list.add([at("b", 1)]);
  await list.add([at("a", 1), at("b", 2), at("a", 2)]);
  expect(rows()).toEqual(["b", "   1: 3", "   2: 4", "a", "   1: 1", "   2: 2"]);
  await openPeek({ title: "Places", directory }).add([at("b", 1), at("a", 2)]);
  expect(rows()).toEqual(["b:1: 3", "a:2: 2"]);
});

test("query-replace changes the results' text, and passes over their labels", async () => {
  const root = scratch({ "old.txt": "old\n", "b.txt": "an old one\n" });
  await run("grep", "old", root);
  await run("query-replace", "old", "new", true);
  await run("save-current-buffer");
  expect(["old.txt", "b.txt"].map((name) => readFileSync(join(root, name), "utf8"))).toEqual(["new\n", "an new one\n"]);
});

test("a line that changed since the search is left alone, and one that moved is found", async () => {
  const root = scratch(files);
  await run("grep", "needle", root);
  writeFileSync(join(root, "a.txt"), "needle two\nother\n");
  await press("end x down end y");
  await expect(run("save-current-buffer")).rejects.toThrow("a.txt:2 has changed since the search");
  expect(readFileSync(join(root, "a.txt"), "utf8")).toBe("needle twoy\nother\n");
});

test("text that is no pattern is taken literally, and a dash starts no flag", async () => {
  const root = scratch({ "a.txt": "run(--files)\n", "l.txt": Buffer.from("caf\xe9 run(\n", "latin1") });
  expect(await run("grep", "run(", root)).toBe(2);
  expect(await run("grep", "--files", root)).toBe(1);
  await press("q");
  expect([await run("grep", "absent", root), lastMessage(), shown()]).toEqual([0, "No matching lines", ["scratch"]]);
});

test(
  "a search stops at the limit, or when it is cancelled",
  defining(async () => {
    const root = scratch({ "a.txt": "x\n".repeat(50), "slow.sh": "#!/bin/sh\nexec sleep 5" });
    configure({ grepLimit: 10 });
    expect(await run("grep", "^x", root)).toBe(10);
    await press("q");
    chmodSync(join(root, "slow.sh"), 0o755);
    configure({ grepArguments: ["--pre", join(root, "slow.sh")] });
    const searching = run("grep", "^x", root);
    await until(() => currentBuffer().hasMode("grep-mode"));
    await press("C-g");
    await searching;
    expect(lastMessage()).toBe("No matching lines, and the search was stopped");
  }),
);
