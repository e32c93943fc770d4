import { afterAll, expect, test } from "bun:test";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { arg, defineCommand, listMessages, profilePath, run } from "keel";
import { listMacros, saveMacro } from "../../../../src/features/workbench/command-macros/store";

const said = [];
const undo = defineCommand({
  name: "say-it",
  doc: "Note a word.",
  args: { word: arg.string("Word") },
  run: ({ word }) => said.push(word),
});
const path = profilePath("macros.txt");

afterAll(() => {
  undo();
  rmSync(path);
  listMacros();
});

test("a macro with a bad line is reported and left as it is; the others run and can be saved", async () => {
  const broken = '# mine\nbroken:\n  say-it {"word": \n';
  writeFileSync(path, `${broken}loop:\n  loop\ngreet:\n\tsay-it {"word": "a: é"}\n`.replaceAll("\n", "\r\n"));
  listMacros();
  expect(listMessages().at(-1).text).toStartWith(`${path}:3: `);
  await run("greet");
  expect(said).toEqual(["a: é"]);
  await expect(run("broken")).rejects.toThrow("Unknown command");
  await expect(run("loop")).rejects.toThrow("The macro loop runs itself");
  await run("delete-macro", "loop");
  saveMacro("greet", [{ command: "nothing", args: {} }]);
  expect(readFileSync(path, "utf8")).toBe(`${broken}greet:\n  nothing\n`);
});
