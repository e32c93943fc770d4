// What must hold of everything that is built in.

import { expect, test } from "bun:test";
import { keymapOf, keyschemes, listCommands, modes, settings } from "keel";

test("every key of every keyscheme leads to a command", () => {
  const names = new Set(listCommands().map(({ name }) => name));
  const bound = modes
    .list()
    .flatMap((mode) => keyschemes.list().flatMap((keyscheme) => [...keymapOf(mode.name, keyscheme.name).entries]));
  expect(bound.length).toBeGreaterThan(1000);
  expect(bound.filter(([, binding]) => typeof binding !== "function" && !names.has([binding].flat()[0]))).toEqual([]);
});

test("every command, mode and setting has a doc line, and every method's mode exists", () => {
  const methods = listCommands().flatMap((command) => command.methods);
  const undocumented = [...methods, ...modes.list(), ...settings.list()].filter(({ doc }) => !/^\S.*[.]$/s.test(doc));
  expect(undocumented.map(({ name, doc }) => `${name}: ${doc}`)).toEqual([]);
  expect(methods.filter(({ mode }) => mode && !modes.find(mode)).map(({ name }) => name)).toEqual([]);
});
