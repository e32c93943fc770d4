// The servers of vscode-langservers-extracted, clangd and pyright, as Keel finds them on PATH.

import { afterAll, beforeAll, expect, test } from "bun:test";
import { delimiter, join } from "node:path";
import { configure, currentBuffer, findFileBuffer, press, run } from "keel";
import { documents } from "../../../../src/features/project/lsp/state";
import { defining, lastMessage, useScratchBuffer } from "../../../support/in-process";
import { markedText } from "../../../support/text";
import { until } from "../../../support/wait";
import { goTo, insets, open, rows, underlined } from "./support";

useScratchBuffer();

const { PATH } = process.env;
beforeAll(() => {
  process.env.PATH = join(import.meta.dir, "../../../../node_modules/.bin") + delimiter + PATH;
});
afterAll(() => {
  process.env.PATH = PATH;
});

/** Types text as it stands, and takes the first completion. */
async function complete(text) {
  currentBuffer().insert(text);
  await run("complete-symbol");
  if (currentBuffer().hasMode("completion-mode")) await run("completion-select");
}

async function problems() {
  await run("lsp-document-diagnostics");
  if (!currentBuffer().hasMode("peek-mode")) return [];
  const found = rows();
  await press("q");
  return found;
}

test("CSS and SCSS: completions, diagnostics, hover and formatting", async () => {
  const { root, buffer } = await open({
    "a.css": "a {\n  colr: red;\n  \n}\n",
    "b.scss": "$a: 1px;\nb { margin: $a; colr: red }",
  });
  expect(await problems()).toEqual(["a.css:2: warning: Unknown property: 'colr'"]);
  buffer.point.moveToLine(3, 2);
  await complete("background-col");
  expect(markedText(buffer)).toContain("\n  background-color: |;\n");
  await complete("rebec");
  expect(buffer.point.line.text).toBe("  background-color: rebeccapurple;");
  expect(await run("lsp-hover")).toContain("background color");
  await run("find-file", join(root, "b.scss"));
  expect(await problems()).toEqual(["b.scss:2: warning: Unknown property: 'colr'"]);
  await run("lsp-format-buffer");
  expect(currentBuffer().text).toContain("b {\n  margin: $a;\n");
});

test(
  "a server that the user names gets settings written as in VS Code",
  defining(async () => {
    const settings = { "css.lint.unknownProperties": "error" };
    configure("css-mode", { languageServer: { command: ["vscode-css-language-server", "--stdio"], settings } });
    await open({ "a.css": "a { colr: red }" });
    expect(await problems()).toEqual(["a.css:1: error: Unknown property: 'colr'"]);
  }),
);

test("HTML: tags, attributes, closing tags and embedded styles", async () => {
  const { buffer } = await open({ "a.html": "<body>\n  \n</body>\n<style>a { colr: red }</style>" });
  buffer.point.moveToLine(2, 2);
  await complete("<butt");
  await complete(" typ");
  expect(markedText(buffer)).toContain('\n  <button type="|"\n');
  await complete("subm");
  await press("tab");
  await complete(">a</");
  expect(buffer.point.line.text).toBe('  <button type="submit">a</button>');
  expect(await problems()).toEqual(["a.html:4: warning: Unknown property: 'colr'"]);
});

test("JSON: completions from a schema, and comments only where they are allowed", async () => {
  const schema = { properties: { colour: { enum: ["red", "blue"] }, size: { type: "object" } } };
  const commented = '{\n  // A comment\n  "compilerOptions": { "strict": true, },\n}\n';
  const lenient = ["tsconfig.json", "tsconfig.build.json", "jsconfig.json", "a.jsonc", ".vscode/settings.json"];
  lenient.push("a.code-workspace", "bun.lock");
  const { root, buffer } = await open({
    "a.json": '{\n  "$schema": "./schema.json",\n  ""\n}',
    "schema.json": JSON.stringify(schema),
    "strict.json": commented,
    "lines.jsonl": "{}\n{}\n",
    ...Object.fromEntries(lenient.map((name) => [name, commented])),
  });
  buffer.point.moveToLine(3, 3);
  await complete("col");
  expect(markedText(buffer)).toContain('\n  "colour": |\n');
  await complete('"bl');
  buffer.insert(",\n  ");
  await complete("si");
  expect(markedText(buffer)).toEndWith('  "colour": "blue",\n  "size": {|}\n}');
  for (const name of lenient) {
    await run("find-file", join(root, name));
    expect([await problems(), lastMessage()]).toEqual([[], expect.stringContaining("No problems")]);
  }
  await run("find-file", join(root, "strict.json"));
  expect(await problems()).toContain("strict.json:2: error: Comments are not permitted in JSON.");
  await run("find-file", join(root, "lines.jsonl"));
  expect(currentBuffer().hasMode("lsp-mode")).toBe(false);
});

test("clangd: a call's arguments as fields, an arrow for a dot, hints, fixes and references", async () => {
  const { buffer } = await open({
    "a.c": '#include "lib.h"\nint main(void) {\n  struct box *b = 0; /* 😀 */ int n = area(3, 4)\n  \n}\n',
    "lib.h": "struct box { int width; };\nint area(int width, int height);\n",
  });
  await run("lsp-restart");
  await until(() => insets(buffer).includes("area(‹width:›3, ‹height:›4)"));
  await until(() => underlined(buffer).length > 0);
  await run("lsp-next-diagnostic");
  await run("lsp-code-action", "insert ';'");
  await until(() => underlined(buffer), []);
  buffer.point.moveToLine(4, 2);
  await complete("return are");
  expect(markedText(buffer)).toContain("return area(^int width|, int height)");
  await complete("b.wid");
  await press("tab n tab ;");
  expect(markedText(buffer)).toContain("return area(b->width, n);|");
  goTo("area");
  await run("find-references");
  expect(rows().map((row) => row.slice(0, 5))).toEqual(["a.c", "   3:", "   4:"]);
});

const python = {
  "main.py": 'import os, sys\nfrom lib import greet\nn: int = "😀"; greet(n)\n',
  "lib.py": 'def greet(who):\n    "Says hello."\n    return who\n',
};

test("pyright: types, an import that is undone with its completion, and renaming", async () => {
  const { root, buffer } = await open(python);
  await run("project-trust");
  goTo("greet");
  expect(await run("lsp-hover")).toMatch(/\(function\) def greet.*Says hello/s);
  await until(() => underlined(buffer).includes('"😀"'));
  await run("lsp-rename", "hail");
  expect(findFileBuffer(join(root, "lib.py")).text).toStartWith("def hail(");
  const before = buffer.text;
  buffer.point.moveTo(buffer.length);
  await complete("NamedTup");
  expect(buffer.text).toMatch(/^from typing import NamedTuple$.*^NamedTuple$/ms);
  await run("undo");
  expect(buffer.text).toBe(`${before}NamedTup`);
});

test(
  "pyright and pylsp serve one buffer together",
  defining(async () => {
    configure("python-mode", { languageServer: ["auto", { command: ["pylsp"] }] });
    const { buffer } = await open(python);
    await run("project-trust");
    await run("lsp-restart");
    await until(() => underlined(buffer).length >= 2 && underlined(buffer).includes('"😀"'));
    await until(async () =>
      (await problems())
        .join("\n")
        .match(/'os' imported but unused \(pylsp\).*not assignable.*\(pyright-langserver\)/s),
    );
    goTo("greet");
    expect(await run("find-references")).toHaveLength(3);
    await press("q");
    buffer.point.moveTo(buffer.length);
    // Both offer it, and a lone completion goes in at once.
    buffer.insert("os.getppi");
    await run("complete-symbol");
    expect(buffer.point.line.text).toBe("os.getppid");

    documents.get(buffer)[0].client.connection.end();
    await until(() => !underlined(buffer).includes('"😀"'));
    expect(underlined(buffer)).not.toBeEmpty();
    goTo("greet", 1);
    expect(await run("lsp-hover")).toContain("Says hello.");
  }),
);
