import { afterEach, expect, test } from "bun:test";
import { join } from "node:path";
import { syntaxTree } from "@codemirror/language";
import { defineLanguage, keysFor, languageOf, modes, visitFile } from "keel";
import { parseAround, prepare } from "../../../../src/features/editor/editing/languages/syntax";
import { scratch } from "../../../support/scratch";
import { afterKeys, closeTexts, openText } from "../../../support/text";

afterEach(closeTexts);

const visit = (name, text = "", others = {}) => visitFile(join(scratch({ [name]: text, ...others }), name));

test("a file's name or first line gives its major mode", async () => {
  const expected = {
    "a.py": "python",
    "a.RS": "rust",
    "a.exs": "elixir",
    "a.nim": "nim",
    "a.ml": "ocaml",
    "a.S": "asm",
    "a.lisp": "lisp",
    "a.yml": "yaml",
    "a.d.ts": "typescript",
    "flake.nix": "nix",
    "main.tf": "terraform",
    "prod.tfvars": "terraform",
    "App.vue": "vue",
    "build.zig": "zig",
    Makefile: "makefile",
    Vagrantfile: "ruby",
    "Cargo.lock": "toml",
    ".envrc": "shell",
    ".babelrc": "json",
    README: "text",
  };
  for (const [name, mode] of Object.entries(expected)) expect((await visit(name)).majorMode).toBe(`${mode}-mode`);
  expect((await visit("tool", "#!/usr/bin/env -S python3 -u\n")).majorMode).toBe("python-mode");
  expect((await visit("tool", "#!/bin/sh\n")).hasMode("language-mode")).toBe(true);
});

test("every language's grammar loads and parses", async () => {
  for (const { name } of modes.list().filter(({ parent }) => parent === "language-mode")) {
    const buffer = await openText('x = f("a", 1)', { mode: name });
    if (!languageOf(buffer)?.grammar) continue;
    await prepare(buffer);
    expect(syntaxTree(parseAround(buffer, { from: 0, to: 0 }).state).length, name).toBe(13);
  }
});

test.each([
  ["javascript", "if (a) {|}", "C-j", "if (a) {\n  |\n}"],
  ["c", "int f() {|", `C-j ${keysFor("g();")} C-j }`, "int f() {\n    g();\n}|"],
  ["python", "if a:|", `C-j b C-j ${keysFor("else:")}`, "if a:\n    b\nelse:|"],
  ["go", "func f() {|", "C-j", "func f() {\n\t|"],
  ["rust", "fn f() {\n|g();\n}", "tab", "fn f() {\n    |g();\n}"],
  ["lisp", "(defun f ()|", "C-j", "(defun f ()\n  |"],
  ["elixir", "defmodule A do|\nend", "C-j", "defmodule A do\n  |\nend"],
  ["nim", "proc f() =|", "C-j", "proc f() =\n  |"],
  ["yaml", "a:|", "C-j", "a:\n  |"],
  ["shell", "if a; then|", "C-j", "if a; then\n  |"],
  ["java", "^class A {\nint a;\n      }|", "C-M-\\", "^class A {\n    int a;\n}|"],
  ["python", "a|\nb", "M-;", "# a|\nb"],
  ["python", "# a|\nb", "M-;", "a|\nb"],
  ["nim", "^a\nb|", "M-;", "# ^a\n# b|"],
  ["css", "a| {}", "M-;", "/* a| {} */"],
  ["html", "<script>\na|\n</script>", "M-;", "<script>\n// a|\n</script>"],
  ["c", "int f() {\n  a|;\n}\n\nint g;", "C-M-a", "|int f() {\n  a;\n}\n\nint g;"],
  ["c", "int f() {\n  a|;\n}\n\n// g\nint g;", "C-M-e", "int f() {\n  a;\n}\n|\n// g\nint g;"],
  ["lisp", "|(a-b ; )\n #\\) 'c) d", "C-M-f", "(a-b ; )\n #\\) 'c)| d"],
])("%s: %j, %s", async (language, before, keys, after) =>
  expect(await afterKeys(before, keys, { mode: `${language}-mode` })).toBe(after),
);

test("indentation works far into a large text", async () => {
  const filler = "function f() {\n  g();\n}\n".repeat(20_000);
  const after = await afterKeys(`${filler}class A {\n  b() {|\n  }\n}`, "C-j", { mode: "javascript-mode" });
  expect(after.slice(filler.length)).toBe("class A {\n  b() {\n    |\n  }\n}");
});

test("indentation comes from .editorconfig, or else from the file", async () => {
  const style = (buffer) => [buffer.setting("indentWithTabs"), buffer.setting("indentWidth")];
  const three = "if a:\n   b\n   if c:\n      d\n";
  expect(style(await visit("a.py", three))).toEqual([false, 3]);
  expect(style(await visit("a.py", "if a:\n\tb\n"))[0]).toBe(true);
  const config = "# café\r\nroot = true\r\n[*.py]\r\nindent_style = space\r\nindent_size = 8\r\n";
  for (const bytes of [config, `\ufeff${config}`, Buffer.from(config, "latin1"), Buffer.from(config, "utf16le")]) {
    expect(style(await visit("a.py", three, { ".editorconfig": bytes }))).toEqual([false, 8]);
  }
});

test("its max_line_length is the width to fill to", async () => {
  const files = { ".editorconfig": "[*]\nmax_line_length = 100\n" };
  expect((await visit("a.md", "", files)).setting("fillColumn")).toBe(100);
});

test("an .editorconfig above the root one is not read", async () => {
  const files = { ".editorconfig/unreadable": "", "in/.editorconfig": "root = true\n[*]\nindent_size = 7\n" };
  expect((await visit("in/a.py", "", files)).setting("indentWidth")).toBe(7);
});

test("a user's language is found by its extension, and runs its hook", async () => {
  const mode = defineLanguage({
    name: "recipe-mode",
    title: "Recipe",
    extensions: "recipe",
    grammar: [[/!.*/, "comment"]],
    comment: { line: "!" },
  });
  const seen = [];
  mode.enabled.on(({ title }) => seen.push(title));
  await visit("soup.recipe");
  expect(seen).toEqual(["soup.recipe"]);
  expect(await afterKeys("salt|", "M-;", { mode: "recipe-mode" })).toBe("! salt|");
});
