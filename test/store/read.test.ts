// No reader of a user's file hangs on a pipe, or fills the memory from a device or a huge file.

import { describe, expect, test } from "bun:test";
import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { loadFile, run } from "keel";
import { readFileBytes, readFileStart } from "keel/core";
import { readStored } from "../../src/store/file";
import { useScratchBuffer } from "../support/in-process";
import { runKeel } from "../support/keel";
import { scratch } from "../support/scratch";

useScratchBuffer();

const folder = scratch({ "huge.ts": "", small: "abc" });
Bun.spawnSync(["mkfifo", join(folder, "pipe.ts")]);
symlinkSync("/dev/zero", join(folder, "zero.ts"));
truncateSync(join(folder, "huge.ts"), 2 ** 31);

const readers = {
  "import-bookmarks-from-html": (path) => run("import-bookmarks-from-html", path),
  "import-bookmarks-from-qutebrowser": (path) => run("import-bookmarks-from-qutebrowser", path),
  "find-file": (path) => run("find-file", path),
  "insert-file": (path) => run("insert-file", path),
  loadFile,
  "a profile's file": async (path) => readStored(path),
};

describe.each(Object.keys(readers))("%s", (reader) => {
  test.each([
    ["pipe.ts", "not a regular file"],
    ["zero.ts", "not a regular file"],
    ["huge.ts", /larger than \d+ MB/],
  ])("refuses %s", (name, reason) => expect(readers[reader](join(folder, name))).rejects.toThrow(reason));
});

test("a file that claims to be empty is read to its end, and no further than the limit", () => {
  expect(readFileBytes("/proc/self/status").toString()).toMatch(/^Name:.*\n$/s);
  expect(() => readFileBytes("/proc/self/status", 0.0001)).toThrow("larger than");
});

test("/dev/null is an empty file, and the start of a huge one can be had", () => {
  expect(readFileBytes("/dev/null").length).toBe(0);
  expect([readFileStart(join(folder, "huge.ts"), 5).length, String(readFileStart(join(folder, "small"), 5))]).toEqual([
    5,
    "abc",
  ]);
});

test("a pipe in the place of the config or of .editorconfig is reported, and Keel goes on", async () => {
  const home = scratch({ "config/keel/inits/x": "", "a.txt": "text" });
  for (const name of ["config/keel/config.ts", ".editorconfig"]) Bun.spawnSync(["mkfifo", join(home, name)]);
  const { stdout, stderr } = await runKeel(["-q", "-e", `await run("find-file", "a.txt"); currentBuffer().text`], {
    home,
  });
  expect(stdout).toBe("text\n");
  expect(stderr).toContain("config.ts: it is not a regular file");
});
