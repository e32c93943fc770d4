// Return, Backspace, closing words and pairs, as a person types them.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are code

import { afterEach, describe, expect, test } from "bun:test";
import { defineKeys, keysFor, press, run, runForUser } from "keel";
import { defining } from "../../../support/in-process";
import { closeTexts, markedText, openText, realKeys } from "../../../support/text";

afterEach(closeTexts);

/** In what is typed, ⌫ is Backspace and ␛ is Escape. */
const named = { "⌫": "backspace", "␛": "escape" };
const onKeyboard = (typed) => realKeys(typed).map((key) => ({ ...key, name: named[key.name] ?? key.name }));
const byScript = (typed) => onKeyboard(typed).map(({ name }) => ({ name }));

async function after(language, before, keys, keyscheme = "cua") {
  const buffer = await openText(before, { keyscheme, mode: `${language}-mode` });
  await press(keys);
  return markedText(buffer);
}

/** Typed with no indentation at all, each comes out as it stands here. */
const programs = [
  ["python", "if a:\n    b\nelif c:\n    d\nelse:\n    e"],
  ["python", "try:\n    a\nexcept (A, B):\n    raise\nexcept* C:\n    pass\nelse:\n    b\nfinally:\n    c"],
  ["python", "if a:\n    for b in c:\n        d\nelse:\n    elsewhere = 1\n    exception = 2"],
  ["python", "for a in b:\n    c\nelse:\n    d"],
  [
    "python",
    "def f():\n    if a:\n        return 1\n    elif b:\n        return (\n            2\n        )\n    return 3\nx = 1",
  ],
  ["python", "match a:\n    case 1:\n        b\n    case _:\n        case = 2"],
  [
    "python",
    'class A:\n    def f(self):\n        """It\'s:\n        b\n        """\n        c\n\n    @d\n    def g(self):\n        e\n\n\nf(a,\n  b)',
  ],
  ["python", "x = {\n    'a':\n    1,\n}\ny = 1 + \\\n    2\nif a:  # b\n    c = 'd:'\n    e"],
  ["python", 'def f():\n    """A.\n\n    Args:\n        b: c\n\n    Returns:\n        d\n    """\n    e'],
  ["nim", "proc f() =\n  if a:\n    b\n  elif c:\n    d\n  else:\n    e"],
  ["typescript", 'switch (a) {\n  case "{":\n  case 2: {\n    b();\n  }\n  default:\n    c();\n}'],
  [
    "typescript",
    "function f(\n  a: A,\n): T {\n  return a\n    .b((c) => {\n      d(/[({]/);\n    })\n    ?.e();\n}\nf();",
  ],
  [
    "typescript",
    "type A =\n  | B\n  | {\n      c: C;\n    };\nconst d =\n  e &&\n  f\n    ? g\n    : h\n      ? i\n      : j;",
  ],
  ["typescript", "if (a)\n  if (b)\n    c();\n  else\n    d();\ne(`${f({\n  g,\n})}`);"],
  ["typescript", "class A\n  extends B<\n    C\n  >\n  implements D\n{\n  e = 1;\n}"],
  ["javascript", "a = b\nc = d\n  .e()\nf()"],
  ["tsx", "const a = (\n  <b\n    c={d}\n  >\n    It's {e}\n    <f />\n  </b>\n);"],
  [
    "c",
    "int f(int a,\n      int b)\n{\n    switch (a) {\n    case '}':\n        break;\n    }\n#if A\n    if (b)\n        *c = 1;\n#endif\nout:\n    return 0;\n}",
  ],
  ["cpp", "class A {\npublic:\n    void f() {\n        std::g();\n    }\n};"],
  ["java", "class A {\n    @B\n    void f()\n        throws C {\n        d()\n            .e();\n    }\n}"],
  [
    "go",
    "func f() {\n\tif a &&\n\t\tb {\n\t\tc := T{\n\t\t\tD: 1,\n\t\t}\n\t}\n\tswitch e {\n\tcase 1:\n\t\tg()\n\t}\n}",
  ],
  [
    "rust",
    "fn f<'a, T>(a: &'a T)\nwhere\n    T: A,\n    U: B,\n{\n    match a {\n        B\n        | C => d\n            .e(),\n    }\n}",
  ],
  ["shell", "if a; then\n  file b |\n    c\nelif d\nthen\n  echo done\nelse\n  for e in f; do\n    g\n  done\nfi"],
  [
    "shell",
    'f() {\n  case "$1" in\n    a | b)\n      c \\\n        d\n      ;;\n    *) e ;;\n  esac\n  cat <<END\nif (\nEND\n}',
  ],
  [
    "ruby",
    "class A\n  def f\n    b.each do |c|\n      endpoint if c\n    end\n    case d\n    when 1\n      e\n    else\n      g\n    end\n  rescue H\n    i\n  ensure\n    j\n  end\nend",
  ],
  [
    "lua",
    "function f()\n    if a then\n        b()\n    elseif c then\n        repeat\n            d()\n        until e\n    else\n        g()\n    end\nend",
  ],
  ["nix", "{ a\n, b\n}:\n{\n  c = d:\n    e;\n}"],
  ["ruby", "def f\n  include A\n  case b\n  in [c]\n    d\n  end\nend"],
  ["scala", "a match {\n  case 1 =>\n    b\n    c\n  case _ => d\n}"],
  [
    "csharp",
    "void F()\n{\n    switch (a)\n    {\n        case 1:\n            break;\n    }\n    if (b)\n    {\n        c();\n    }\n}",
  ],
  ["kotlin", "fun f() {\n    a.b { c ->\n        d\n        e\n    }\n}"],
  ["swift", "switch a {\ncase .b:\n    c()\ndefault:\n    if (d) && e {\n        f()\n    }\n}"],
  ["elixir", "if a do\n  b\nelse\n  c\nend"],
  ["ocaml", "for i = 1 to 2 do\n  a\ndone"],
  ["latex", "\\begin{a}\n  b\n\\end{a}"],
  ["perl", "if ($a) {\n    b();\n} else {\n    c();\n}"],
  ["php", "<?php\nif ($a) {\n    b();\n} else {\n    c();\n}"],
  [
    "php",
    "<?php\nswitch ($a) {\n    case 1:\n        $b\n            ->c()\n            ->d(<<<E\n{\nE);\n        e();\n}",
  ],
  ["php", "<div>\n    <p><?= $a ?></p>\n</div>"],
  ["sql", "CREATE TABLE a (\n  b int\n);"],
  ["erlang", "f(A) ->\n    case A of\n        1 -> b\n    end."],
  ["elixir", "case a do\n  1 ->\n    endpoint\n  2 ->\n    b(fn c ->\n      c\n    end)\nend"],
  ["ocaml", "module A = struct\n  endless\nend"],
  ["r", "f <- function(a) {\n  b\n}"],
  ["css", "a {\n  b: c;\n}"],
  ["json", '{\n  "a": [\n    1\n  ]\n}'],
  ["html", "<div>\n  <p>a</p>\n</div>"],
  ["yaml", "a:\n  - b: 1\n    c:\n      d: [\n        1\n      ]"],
  [
    "nix",
    "{ pkgs }:\nlet\n  a = {\n    b = [\n      ./c\n    ];\n  };\n  d =\n    e:\n    if e then\n      1\n    else\n      let\n        f = 2;\n      in\n      f;\nin\n{\n  f = ''\n    g ''${\n  '';\n}",
  ],
  ["terraform", 'resource "a" "b" {\n  c = [\n    "${d["e"]}",\n  ]\n  f {\n    g = <<END\n{\nEND\n  }\n}'],
  [
    "zig",
    "pub fn f() void {\n    const a = .{\n        .b = 1,\n        .c =\n            \\\\{\n    };\n    if (d)\n        e();\n    g();\n}",
  ],
  [
    "vue",
    '<script setup lang="ts">\nconst a = b\n  .c(() => {\n    d();\n  });\n</script>\n<template>\n  <div\n    v-if="a > b"\n    :c="{\n      d: e,\n    }"\n    @f.g="h"\n  >\n    <!-- <b> -->\n    <br>\n    <p>{{ a < b }}</p>\n  </div>\n</template>\n<style>\na {\n  b: c;\n}\n</style>',
  ],
];

describe.each([
  ["a keyboard", onKeyboard, "cua"],
  ["a script", byScript, "cua"],
  ["Emacs's keys", onKeyboard, "emacs"],
  ["vi's keys", (typed) => onKeyboard(`i${typed}`), "vi"],
])("typed by %s", (_, keys, keyscheme) =>
  test.each(programs)("%s: %j", async (language, text) => {
    const buffer = await openText("", { keyscheme, mode: `${language}-mode` });
    await press(keys(text.replace(/^[ \t]+/gm, "")));
    expect(buffer.text).toBe(text);
  }),
);

test.each(programs.filter(([language]) => !/python|nim|ocaml|latex|yaml|nix|vue|sql|erlang|elixir/.test(language)))(
  "indent-region, %s: %j",
  async (language, text) => {
    const buffer = await openText("", { mode: `${language}-mode`, text: text.replace(/^[ \t]+/gm, "") });
    await run("indent-region", { from: 0, to: buffer.length });
    expect(buffer.text).toBe(text);
  },
);

test("indent-region keeps the blocks of Python, and its strings", async () => {
  const text = 'if a:\n  if b:\n       c = """\n   d\n"""\n  else:\n       return\n  e\n\n\n  g\nf';
  const buffer = await openText("", { mode: "python-mode", text });
  await run("indent-region", { from: 0, to: buffer.length });
  expect(buffer.text).toBe(
    'if a:\n    if b:\n        c = """\n   d\n"""\n    else:\n        return\n    e\n\n\n    g\nf',
  );
});

const cases = (title, keys, rows) =>
  describe(title, () =>
    test.each(rows)("%s: %j, %j", async (language, before, typed, expected) =>
      expect(await after(language, before, keys(typed))).toBe(expected),
    ),
  );

cases("the user's own indentation", byScript, [
  ["python", "if a:\n    if b:\n        c|", "\n⌫⌫else:", "if a:\n    if b:\n        c\nelse:|"],
  ["python", "if a:\n    if b:\n        c|", "\n⌫\nd", "if a:\n    if b:\n        c\n\n    d|"],
  ["python", "if a:\n    b|", "\n⌫\nc", "if a:\n    b\n\nc|"],
  ["python", "if a:\n    b|", "\n\nc", "if a:\n    b\n\n    c|"],
  ["python", "if a:\n    if b:\n        c\n    |d", "\n", "if a:\n    if b:\n        c\n\n    |d"],
  ["python", "if a:\n    b\n|\nc", "\nd", "if a:\n    b\n\nd|\nc"],
  [
    "c",
    "switch (a) {\n    case 1:\n        b();|",
    "\ncase 2:",
    "switch (a) {\n    case 1:\n        b();\n    case 2:|",
  ],
  [
    "python",
    "class A:\n    def f(self):\n        a|",
    "\n\n⌫⌫def g(b):",
    "class A:\n    def f(self):\n        a\n\ndef g(b):|",
  ],
  [
    "python",
    "class A:\n    def f(self):\n        a|",
    "\n\ndef g(b):",
    "class A:\n    def f(self):\n        a\n\n        def g(b):|",
  ],
  [
    "python",
    "class A:\n    def f():\n        a\n\n    def g(|):",
    "b",
    "class A:\n    def f():\n        a\n\n    def g(b|):",
  ],
  ["python", "class A:\n    def f():\n        def g(|):", "self", "class A:\n    def f():\n        def g(self|):"],
  ["python", "if a:\r\n    b\r\nif c:\r\n    d|", "\nelse:", "if a:\r\n    b\r\nif c:\r\n    d\nelse:|"],
  ["shell", "if a; then\n  b\n       |", "file", "if a; then\n  b\n       file|"],
  ["c", "if (a) {\n       b();|", "\nc();", "if (a) {\n       b();\n       c();|"],
  ["c", "if (a) {\n    b();\n           |", "}", "if (a) {\n    b();\n}|"],
  ["c", "{\n  a|\n}\n{\n  b|\n}", "\n.c", "{\n  a\n      .c|\n}\n{\n  b\n      .c|\n}"],
]);

cases("Backspace", byScript, [
  ["python", "        |a", "⌫", "    |a"],
  ["python", "      |", "⌫", "    |"],
  ["python", "    |    a", "⌫", "|    a"],
  ["typescript", "    |a\n  b  |", "⌫", "  |a\n  b |"],
  ["go", "\t\t|a", "⌫", "\t|a"],
  ["go", "\t  |a", "⌫", "\t|a"],
  ["python", "  ^  |a", "⌫", "  |a"],
  ["python", "a\n|b", "⌫", "a|b"],
  ["python", "f(|)", "⌫", "f|)"],
]);

cases("lists", byScript, [
  ["markdown", "- one|", "\n", "- one\n- |"],
  ["text", "  * one|", "\n", "  * one\n  * |"],
  ["markdown", "- one|", "\n\n", "- one\n|"],
  ["markdown", "- one |two", "\n", "- one \n- |two"],
  ["markdown", "|- one", "\n", "\n|- one"],
  ["markdown", "9) a|", "\n", "9) a\n10) |"],
  ["markdown", "1. a|\n   b\n2. c\n\n3. d\n\ne\n4. f", "\n", "1. a\n2. |\n   b\n3. c\n\n4. d\n\ne\n4. f"],
  ["markdown", "1. a\n1. b|", "\n", "1. a\n1. b\n1. |"],
  ["markdown", "- [x] a|", "\n", "- [x] a\n- [ ] |"],
  ["markdown", "- [x] a|", "\n\n", "- [x] a\n|"],
  ["markdown", "1. a\n   - b|", "\n\n", "1. a\n   - b\n2. |"],
  ["markdown", "> a|", "\n", "> a\n> |"],
  ["markdown", "> > a|", "\n\n", "> > a\n> |"],
  ["markdown", "> - a|", "\nb\n\n\n", "> - a\n> - b\n|"],
  ["markdown", "```\n- a|", "\n", "```\n- a\n|"],
  ["markdown", "```\n```\n- a|", "\n", "```\n```\n- a\n- |"],
  ["markdown", "* * *|", "\n", "* * *\n|"],
  ["markdown", "*a* -b|", "\n", "*a* -b\n|"],
  ["markdown", "|", "- a\n- b\n\n1. c\n2. d\n\n- [ ] e\n- [x] f", "- a\n- b\n1. c\n2. d\n- [ ] e\n- [x] f|"],
  ["markdown", "- a|\n\nb\n\n1. c|", "\n", "- a\n- |\n\nb\n\n1. c\n2. |"],
  ["asciidoc", "** a|", "\n", "** a\n** |"],
  ["latex", "  \\item a|", "\n", "  \\item a\n  \\item |"],
  ["yaml", "a:\n  - one|", "\n", "a:\n  - one\n  - |"],
  ["yaml", "a:\n  - one|", "\n\n", "a:\n  - one\n|"],
  ["python", "- one|", "\n", "- one\n|"],
]);

cases("comments", byScript, [
  ["typescript", "/**|", "\n", "/**\n * |"],
  ["typescript", "{\n  /**|", "\na\n\nb", "{\n  /**\n   * a\n   */\n  b|"],
  ["typescript", "/**\n * a|\n */", "\n\nb", "/**\n * a\n *\n * b|\n */"],
  ["typescript", "/** |*/", "\n", "/**\n * |\n */"],
  ["typescript", "/** a| b */", "\n", "/** a\n * |b */"],
  ["typescript", "/** a */|", "\n", "/** a */\n|"],
  ["typescript", "|", "/**\n* a\n*\n* b\n*/\nc", "/**\n * a\n *\n * b\n */\nc|"],
  ["typescript", "a = `\n/**|", "\n", "a = `\n/**\n|"],
  ["typescript", "a = b\n  * c|", "\n", "a = b\n  * c\n|"],
  ["c", "/* a|", "\nb\n/\n", "/* a\n * b\n */\n|"],
  ["c", "/* a\n   b */\n/* c|", "\n", "/* a\n   b */\n/* c\n   |"],
  ["css", "/*|", "\n", "/*\n * |"],
  ["php", "<?php\n/**|", "\n", "<?php\n/**\n * |"],
  ["rust", "/// a|", "\n", "/// a\n/// |"],
  ["rust", "//! a|", "\n\n", "//! a\n|"],
  ["rust", "/// a|", "\n⌫\n", "/// a\n///\n/// |"],
  ["rust", "// a|", "\n", "// a\n|"],
  ["python", "  # a |b", "\n", "  # a \n  # |b"],
  ["lisp", ";; a |b", "\n", ";; a \n;; |b"],
]);

cases("pairs", onKeyboard, [
  ["typescript", "|", "f([{", "f([{|}])"],
  ["typescript", "|", "f([⌫'a')", "f('a')|"],
  ["typescript", "|", "f({\n", "f({\n  |\n})"],
  ["typescript", "|", "`a${b", "`a${b|}`"],
  ["typescript", "|", '"a\\"(', '"a\\"(|"'],
  ["typescript", "|", "// it's (", "// it's (|"],
  ["typescript", "|a", "(", "(|a"],
  ["typescript", "f(a|)", ")", "f(a)|)"],
  ["typescript", "^a| ^b|", "(", "(^a|) (^b|)"],
  ["typescript", "a|\nb|", "(c)", "a(c)|\nb(c)|"],
  ["typescript", "|", "/**\na", "/**\n * a|\n */"],
  ["typescript", "|", "/**\n/a", "/**\n * /a|\n */"],
  ["typescript", "|", "/**\na\n/", "/**\n * a\n */|"],
  ["typescript", "|", "/**\na */", "/**\n * a */|"],
  ["c", "|", "f(a,\n", "f(a,\n  |)"],
  ["python", "|", 'f"', 'f"|"'],
  ["python", "|", '"""', '"""|"""'],
  ["python", "|", '"""a "b" ""c"""', '"""a "b" ""c"""|'],
  ["python", "|", '"""a "b"', '"""a "b"|"""'],
  ["python", "|", '"a\\"⌫', '"a\\|"'],
  ["python", "|", "f(a,  # b\n", "f(a,  # b\n  |)"],
  ["python", "|", "f(a,\n# b\n", "f(a,\n  # b\n  |)"],
  ["rust", "|", "&'a", "&'a|"],
  ["lisp", "|", "'(a", "'(a|)"],
  ["html", "<p>|</p>", "\n", "<p>\n  |\n</p>"],
  ["markdown", "|", '("', '("|'],
  ["text", "|", "(", "(|"],
]);

test("a script's brackets are literal, until it asks for pairs", async () => {
  const buffer = await openText("|", { keyscheme: "cua", mode: "c-mode" });
  await press(keysFor('f("'));
  expect(markedText(buffer)).toBe('f("|');
  await run("auto-pair-mode");
  await press(keysFor('" ['));
  expect(markedText(buffer)).toBe('f("" [|]');
});

test("a script's Return and delete-previous-char are literal where they were", async () => {
  expect(await after("python", "if a:|", "return", "emacs")).toBe("if a:\n|");
  const buffer = await openText("    |", { mode: "python-mode" });
  await run("delete-previous-char");
  expect(markedText(buffer)).toBe("   |");
});

test("the setting, or the command, turns pairs off", async () => {
  const buffer = await openText("|", { keyscheme: "cua", mode: "c-mode" });
  const undo = buffer.configure({ pairBrackets: false });
  await press(onKeyboard("("));
  undo();
  await runForUser("auto-pair-mode");
  await press(onKeyboard("["));
  await runForUser("auto-pair-mode");
  await press(onKeyboard("{"));
  expect(markedText(buffer)).toBe("([{|}");
});

test(
  "a binding of the user's comes before the pairs",
  defining(async () => {
    defineKeys("editor-mode", { cua: { "(": ["self-insert", "<"] } });
    expect(await after("c", "|", onKeyboard("("))).toBe("<|");
  }),
);

test("a closer is stepped over only while the point stays in its pair", async () => {
  const keys = [...onKeyboard("(a"), { name: "end" }, { name: "left" }, ...onKeyboard(")")];
  expect(await after("c", "|", keys)).toBe("(a)|)");
});

test("a macro replays what was typed", async () => {
  const buffer = await openText("|", { mode: "typescript-mode" });
  await press("C-x (");
  await press(onKeyboard("if (a) {\nb('c');\n}\n"));
  await press("C-x ) C-x e");
  expect(buffer.text).toBe("if (a) {\n  b('c');\n}\n".repeat(2));
});

test("a count repeats a bracket", async () => {
  expect(await after("c", "|", [{ name: "C-u" }, ...onKeyboard("3(")], "emacs")).toBe("(((|");
});

test.each([
  ["typescript", "|a\nb", "A(c␛j.", "a(c)\nb(c)"],
  ["typescript", "|a\nb", "A(c['d']);␛j.", "a(c['d']);\nb(c['d']);"],
  ["typescript", "|a\nb", "A(⌫[␛j.", "a[]\nb[]"],
  ["typescript", "|", "3i(a)␛", "(a)(a)(a)"],
  ["python", "        |a\n        b", "i⌫␛j^.", "    a\n    b"],
  ["typescript", "|", "i/**\na␛", "/**\n * a\n */"],
  ["typescript", "|a\nb", "A\n/**\nc\n/␛G.", "a\n/**\n * c\n */\nb\n/**\n * c\n */"],
  ["typescript", "|", 'if(a)␛".p', "f(a)f(a)"],
  ["typescript", "|ab", "R(␛", "(b"],
  ["typescript", "|a\n{\n  b\n}", "A {\nc\n}␛jj.", "a {\n  c\n}\n{\n  b {\n    c\n  }\n}"],
  ["typescript", "|a\nb", "qqA(c␛jq@q", "a(c)\nb(c)"],
  [
    "python",
    "if a:\n    |b\nif c:\n    if d:\n        e",
    "oelse:\nf␛G.",
    "if a:\n    b\nelse:\n    f\nif c:\n    if d:\n        e\n    else:\n        f",
  ],
  ["markdown", "|1. a\n\nb\n\n7. c", "A\nd␛G.", "1. a\n2. d\n\nb\n\n7. c\n8. d"],
])("vi repeats what was typed, in %s: %j, %j", async (language, before, typed, expected) =>
  expect((await after(language, before, onKeyboard(typed), "vi")).replace("|", "")).toBe(expected),
);
