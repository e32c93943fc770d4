import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { keelRoot, keymapOf, keyschemes, listCommands } from "keel";
import { scratch } from "../../../support/scratch";

const isMissing = (name) => !listCommands().some((command) => command.name === name);

test("the reference has each command with its keys, and each setting with its default", async () => {
  const folder = scratch();
  await Bun.spawn([process.execPath, "scripts/reference.ts", folder], { cwd: keelRoot }).exited;
  const read = (name) => readFileSync(join(folder, name), "utf8");
  expect(read("commands.md")).toMatch(/^\| `manual` \| .+ \| `f1 r` \| `C-h r` `f1 r` \| `f1 r` \|$/m);
  expect(read("settings.md")).toMatch(/^\| `keyscheme` \| .+ \| `"cua"` \|$/m);
});

test.each(["tutorial", "help", "repl"])("the commands that docs/%s.md names exist", (page) => {
  const names = readFileSync(join(keelRoot, `docs/${page}.md`), "utf8").match(/(?<=`)[a-z]+(-[a-z]+)+(?=`)/g);
  expect(names.filter(isMissing)).toEqual([]);
});

test.each(["help-mode", "repl-mode"])("the commands that %s binds exist", (mode) => {
  const bound = keyschemes.list().flatMap(({ name }) => [...keymapOf(mode, name).entries.values()]);
  expect(bound.length).toBeGreaterThan(5);
  expect(bound.filter(isMissing)).toEqual([]);
});
