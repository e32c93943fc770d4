import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { keelRoot, keymapOf, keyschemes, listCommands } from "keel";

const isMissing = (name) => !listCommands().some((command) => command.name === name);

test.each(["tutorial", "help", "repl"])("the commands that docs/guide/%s.md names exist", (page) => {
  const names = readFileSync(join(keelRoot, `docs/guide/${page}.md`), "utf8").match(/(?<=`)[a-z]+(-[a-z]+)+(?=`)/g);
  expect(names.filter(isMissing)).toEqual([]);
});

test.each(["help-mode", "repl-mode"])("the commands that %s binds exist", (mode) => {
  const bound = keyschemes.list().flatMap(({ name }) => [...keymapOf(mode, name).entries.values()]);
  expect(bound.length).toBeGreaterThan(5);
  expect(bound.filter(isMissing)).toEqual([]);
});
