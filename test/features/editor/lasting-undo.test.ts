import { afterEach, expect, test } from "bun:test";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { configure, currentBuffer, press, run } from "keel";
import { defining } from "../../support/in-process";
import { runKeel, scratch } from "../../support/keel";
import { closeTexts } from "../../support/text";

afterEach(closeTexts);

async function edited(name = "a.txt") {
  const file = join(scratch({ [name]: "one\ntwo\nthree\n" }), name);
  await run("find-file", file);
  await press("C-K C-K C-s");
  return file;
}

async function reopened(file, keys) {
  await closeTexts();
  await run("find-file", file);
  await press(keys);
  return currentBuffer().text;
}

test("undo and redo go on after a restart", async () => {
  const home = scratch({ "a.txt": "one\r\ntwo\r\nthree\r\n" });
  const file = join(home, "a.txt");
  for (const [keys, text] of [
    ["C-K C-K", "three\r\n"],
    ["C-z C-z", "one\r\ntwo\r\nthree\r\n"],
    ["C-y", "two\r\nthree\r\n"],
  ]) {
    const script = join(home, "edit.ts");
    writeFileSync(
      script,
      `import { press, run } from "keel"; await run("find-file", "${file}"); await press("${keys} C-s");`,
    );
    await runKeel(["--script", script], { home });
    expect(readFileSync(file, "utf8")).toBe(text);
  }
});

test("edits that were let go leave the history as it was at the save", async () => {
  const file = await edited();
  await press("x");
  expect(await reopened(file, "C-z")).toBe("two\nthree\n");
  expect(currentBuffer().modified).toBe(true);
});

test("a file that another program changed starts afresh", async () => {
  const file = await edited();
  await closeTexts();
  writeFileSync(file, "THREE\n");
  expect(await reopened(file, "C-z")).toBe("THREE\n");
});

test("nothing is kept of a password tool's file", async () => {
  expect(await reopened(await edited("pass.a1B2c/x-site.txt"), "C-z")).toBe("three\n");
});

test(
  "histories can be forgotten, and turned off",
  defining(async () => {
    const file = await edited();
    await run("forget-undo-histories");
    expect(await reopened(file, "C-z")).toBe("three\n");
    configure({ keepUndoHistory: false });
    expect(await reopened(await edited(), "C-z")).toBe("three\n");
  }),
);

test("a step too large to store ends the history there", async () => {
  const file = join(scratch({ "a.txt": `${"x".repeat(400_000)}\na\nb\n` }), "a.txt");
  await run("find-file", file);
  await press("C-K C-K C-s");
  expect(await reopened(file, "C-z C-z")).toBe("a\nb\n");
});
