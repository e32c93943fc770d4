// biome-ignore-all lint/suspicious/noTemplateCurlyInString: snippet syntax
import { afterEach, expect, test } from "bun:test";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import {
  completionSources,
  configPath,
  currentBuffer,
  defineSnippet,
  defineSnippetVariable,
  insertSnippet,
  keysFor,
  listMessages,
  offerCompletions,
  onMessage,
  parseKeys,
  press,
  run,
  UserError,
  writeClipboard,
} from "keel";
import { defining, lastMessage } from "../../../support/in-process";
import { scratch } from "../../../support/scratch";
import { closeTexts, markedText, openText } from "../../../support/text";

afterEach(async () => {
  await closeTexts();
  rmSync(configPath("snippets"), { recursive: true, force: true });
});

async function filled(before, body, keys = "", options = { keyscheme: "cua" }) {
  const buffer = await openText(before, options);
  await insertSnippet(buffer, body);
  await press(keys);
  return markedText(buffer);
}

function writeSnippets(files) {
  mkdirSync(configPath("snippets"), { recursive: true });
  for (const [name, contents] of Object.entries(files)) writeFileSync(configPath("snippets", name), contents);
}

const loop = "for (${1:i} = 0; $1 < ${2:n}; $1++) {\n\t$0\n}";

test.each(["cua", "emacs", "vi"])("Tab and shift-Tab go through the fields in %s", async (keyscheme) => {
  const options = { keyscheme, mode: "javascript-mode" };
  expect(await filled("  |", loop, "", options)).toBe("  for (^i| = 0; i < n; i++) {\n    \n  }");
  await press("r o w tab");
  expect(markedText(currentBuffer())).toBe("  for (row = 0; row < ^n|; row++) {\n    \n  }");
  await press("9 shift-tab shift-tab k x backspace tab tab z");
  expect(markedText(currentBuffer())).toBe("  for (k = 0; k < 9; k++) {\n    z|\n  }");
  expect(currentBuffer().hasMode("snippet-mode")).toBe(false);
});

test.each([
  ["fields in the order of their numbers", "$10 $2 $1", "a tab b tab c tab", "c b a|"],
  ["fields that touch", "$1$2$3", "a tab b tab c shift-tab shift-tab x y tab tab tab", "xybc|"],
  ["a mirror that touches its field", "$1$1-$2$1", "a b tab c", "abab-c|ab"],
  ["a mirror before its field", "$1${1:x}", "a b", "abab|"],
  ["an emptied field", "(${1:abc})$1", "backspace x", "(x|)x"],
  ["a nested field", "${1:a ${2:b}} $1 $2", "tab x", "a x| a x x"],
  ["a nested field that was typed over", "${1:a ${2:b}} ${3:c}", "x tab", "x ^c|"],
  ["a nested field that fills its parent", "${1:${2:b}} $1", "tab x y tab", "xy xy|"],
  ["a mirror whose field was typed over", "${1:a ${2:b}} $2", "x tab y", "x y|"],
  ["a mirror within a later field", "${1:a} ${2:<$1>} $2", "x", "x| <x> <x>"],
  ["a transform", "${1:a} ${1/(.*)/${1:/upcase}/}", "x y", "xy| XY"],
  ["a transform with no other place", "${1/(.*)/${1:/upcase}/}.", "x y tab", "XY.|"],
  ["an end with a placeholder", "$1 ${0:rest}", "a tab", "a ^rest|"],
  ["no fields", "a$0b", "tab", "a |b"],
  ["an unknown variable", "$WHO $1", "a tab", "^WHO| a"],
  ["a choice", "${1|one,two,three|} $1 $2.", "down tab x", "two two x|."],
  ["two choices", "${1|a,b|} ${2|c,d|}", "down return down tab", "b d|"],
  ["a choice that is typed", "${1|one,two,three|} $2.", "t h tab", "three |."],
  ["something else for a choice", "${1|one,two|} $2.", "z tab", "z |."],
  ["going back from a choice", "${1:a} ${2|one,two|}", "tab shift-tab", "^a| one"],
  ["a line break in the last field", "[$1]", "return tab", "[\n  |]"],
  ["a line break before the snippet's own end", "[$1]$0.", "return tab", "[\n]|."],
  ["Escape", "${1:a} $1 ${2:b}", "escape x", "ax| a b"],
  ["leaving the fields", "(${1:a}) $1", "home right x", "(x|a) a"],
  ["moving into another field", "${1:a} ${2:b} $2", "right right x", "a x|b xb"],
  ["undo, with the mirrors", "${1:a} $1 $2", "x y C-z z", "z| z "],
  ["undo of the snippet", "${1:a} $1 ${2:b}", "x C-z C-z y tab", "y |"],
])("%s", async (_, body, keys, after) => expect(await filled("|", body, keys)).toBe(after));

test.each([
  ["a bracket replaces a placeholder", "f(${1:a}, ${2:b}) $1", '[ 1 ] tab " x " tab', 'f([1], "x") [1]|'],
  ["a pair is mirrored", "${1:a} = $1;", "g (", "g(|) = g();"],
  ["the snippet's own closer is typed over", "f(${1:a}) {}", "g ( ) )", "f(g())| {}"],
  ["so is one after its end", 'puts("$0");', 'x "', 'puts("x"|);'],
])("with real keys, which pair brackets, %s", async (_, body, keys, after) => {
  const real = parseKeys(keys).map((name) => ({ name, code: "Unidentified" }));
  for (const keyscheme of ["cua", "emacs", "vi"])
    expect(await filled("|", body, real, { keyscheme, mode: "c-mode" })).toBe(after);
});

test("a snippet in a field is finished first, and is mirrored", async () => {
  await filled("|", "f(${1:a}, ${2:b}) $1");
  await insertSnippet(currentBuffer(), "g(${1:c})");
  await press("x tab y tab");
  expect(markedText(currentBuffer())).toBe("f(g(x)y, ^b|) g(x)y");
});

test("each cursor gets the snippet, and edits elsewhere move the fields", async () => {
  await filled("\n|\n|", "$CURSOR_NUMBER ${1:a}=$1 $2.");
  currentBuffer().replace(0, 0, "top");
  await press("x y tab z");
  expect(markedText(currentBuffer())).toBe("top\n1 xy=xy z|.\n2 xy=xy z|.");
});

test("in vi, a field can be changed from the normal state, and Tab goes on typing", async () => {
  expect(await filled("|", "(${1:a}) $1 ${2:b}", "o l d escape c i w n e w escape tab x", { keyscheme: "vi" })).toBe(
    "(new) new x|",
  );
});

test("indentation is that of the line, in the buffer's own steps", async () => {
  const body = "a\n\tb\n\n\t\tc\n    d\n$0";
  expect(await filled("\t|", body, "", { mode: "go-mode" })).toBe("\ta\n\t\tb\n\n\t\t\tc\n\t\td\n\t|");
  expect(await filled("    x = |", body, "", { mode: "python-mode" })).toBe(
    "    x = a\n        b\n\n            c\n        d\n    |",
  );
  const wrapped = await filled("  ^one\n    two|", "{\n\t$TM_SELECTED_TEXT\n}", "", { mode: "javascript-mode" });
  expect(wrapped).toBe("  {\n    one\n      two\n  }|");
});

test(
  "variables",
  defining(async () => {
    const root = scratch({ ".git/HEAD": "", "src/a.b.py": "\nword" });
    await run("find-file", join(root, "src/a.b.py"), 2, 5);
    await writeClipboard("$1\r\nb");
    defineSnippetVariable("LENGTH", (buffer) => String(buffer.length));
    const names =
      "TM_FILENAME TM_FILENAME_BASE RELATIVE_FILEPATH WORKSPACE_FOLDER TM_LINE_NUMBER TM_CURRENT_WORD LINE_COMMENT LENGTH CLIPBOARD";
    await insertSnippet(currentBuffer(), names.replace(/(\w+) ?/g, " $$$1"));
    expect(currentBuffer().text).toBe(`\nword a.b.py a.b src/a.b.py ${root} 2 word # 5 $1\nb`);
    expect(await filled("|", "$CURRENT_YEAR-$CURRENT_MONTH-$CURRENT_DATE $CURRENT_DAY_NAME $UUID")).toMatch(
      /^20\d\d-[01]\d-[0-3]\d [A-Z][a-z]+day [\da-f-]{36}\|$/,
    );
  }),
);

test("whatever is typed into the fields, the text is the snippet with those values", async () => {
  const piece = fc.constantFrom("$1", "$2", "$3", "${1:p}", "${2:qq}", "-", "\n", "${3/(.+)/<$1>/}$3");
  const value = fc.constantFrom("x", "xyz", "é😀");
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 7 }), fc.tuple(value, value, value), async (pieces, values) => {
      const body = pieces.join("");
      const used = values.filter((_, index) =>
        pieces.some((one) => one.includes(String(index + 1)) && (index > 0 || !one.includes("/"))),
      );
      const wanted = body
        .replaceAll("${3/(.+)/<$1>/}", "<$3>")
        .replace(/\$(\d)|\$\{(\d):\w+\}/g, (_, a, b) => values[(a ?? b) - 1]);
      expect(await filled("[|]", body, used.map((text) => `${keysFor(text)} tab`).join(" "))).toBe(`[${wanted}|]`);
      await closeTexts();
    }),
    { seed: 17, numRuns: 150 },
  );
});

test.each([
  ["cua", "C-z", "C-y"],
  ["emacs", "C-/", "C-k"],
  ["vi", "escape", "u"],
])("any keys in a snippet raise no fault in %s, and undo brings the text back", async (keyscheme, ...own) => {
  const body = fc.constantFrom(loop, "${1:a${2:b}}$1$2${3|x,y|}$0", "$1$1${2:$1}${2/(.)/$1$1/g}", "${1:$2}${2:$1}");
  const key = fc.constantFrom(
    ...own,
    ..."tab tab shift-tab x ( return backspace delete left right shift-left C-backspace".split(" "),
  );
  const faults = [];
  const stop = onMessage(
    ({ level, error }) => level === "error" && !(error instanceof UserError) && faults.push(error),
  );
  await fc
    .assert(
      fc.asyncProperty(body, fc.array(key, { minLength: 4, maxLength: 14 }), async (snippet, keys) => {
        await filled("one |two", snippet, keys.join(" "), { keyscheme, mode: "c-mode" });
        await run("undo", 50);
        expect([currentBuffer().text, faults]).toEqual(["one two", []]);
        await closeTexts();
      }),
      { seed: 17, numRuns: 60 },
    )
    .finally(stop);
});

test.each(["cua", "emacs", "vi"])(
  "a snippet of the config comes by Tab, by completion and by a command in %s",
  (keyscheme) =>
    defining(async () => {
      defineSnippet({ prefix: ["log", "#zap"], name: "Print", body: ["log(${1:it});", "$0"], modes: ["c-mode"] });
      const keys = { cua: ["", "C-i", "C-k C-x"], emacs: ["", "C-M-i", "C-c & C-s"], vi: ["i", "C-n", "escape \\ i"] };
      const [start, complete, pick] = keys[keyscheme];
      const buffer = await openText("|", { keyscheme, mode: "c-mode" });
      await press(`${start} l o g tab a tab # z ${complete} b tab ${pick} P r i return c tab`);
      expect(markedText(buffer)).toBe("log(a);\nlog(b);\nlog(c);\n|");
    })(),
);

test(
  "a prefix is not expanded within a word, after a dot or in another mode",
  defining(async () => {
    defineSnippet({ prefix: "log", body: "no", modes: ["c-mode"] });
    for (const [text, mode] of [
      ["blog", "c-mode"],
      ["a.log", "c-mode"],
      ["log", "python-mode"],
    ]) {
      const buffer = await openText(`${text}|`, { keyscheme: "cua", mode });
      await press("tab");
      expect(buffer.text).toStartWith(`${text} `);
    }
    expect(() => defineSnippet({ prefix: "x" })).toThrow("The snippet x: body must be a string or a list of strings");
    await expect(run("insert-snippet", "log")).rejects.toThrow("has no snippet named log");
  }),
);

test(
  "snippets are listed beside what a source offers, whose other edits are undone with it",
  defining(async () => {
    defineSnippet({ prefix: "alter", body: "snippet" });
    const accepted = async (buffer) => buffer.replace(0, 0, await Promise.resolve("import\n"));
    completionSources.on((_, position) => ({ from: position - 2, items: [{ label: "alpha", accepted }] }));
    const buffer = await openText("\n|", { keyscheme: "cua" });
    await press("a l C-i tab");
    expect(buffer.text).toBe("import\n\nalpha");
    await press("C-z C-i down tab");
    expect(buffer.text).toBe("\nsnippet");
  }),
);

test.each(["cua", "emacs", "vi"])("Tab expands a prefix in %s also if a list has opened by itself", (keyscheme) =>
  defining(async () => {
    defineSnippet({ prefix: "for", body: "loop" });
    completionSources.on(() => ({ from: 0, items: [{ label: "for" }, { label: "format" }] }));
    const buffer = await openText("|", { keyscheme });
    await press(`${keyscheme === "vi" ? "i" : ""} f`);
    await offerCompletions(buffer);
    await press("o r tab");
    expect(buffer.text).toBe("loop");
  })(),
);

test("VS Code's snippet files are read, in any encoding, and again when they change", async () => {
  writeSnippets({
    "shellscript.json": '\ufeff// Mine\r\n{ "Own": { "prefix": "own", "body": ["é", "${1:a}",], }, }',
    "all.code-snippets": Buffer.from(
      `\ufeff${JSON.stringify({
        Any: { prefix: "any", body: "ü" },
        Group: { Scoped: { scope: "python, shellscript", prefix: "sc", body: "scoped" } },
        Other: { scope: "go", prefix: "sc", body: "go" },
      })}`,
      "utf16le",
    ),
  });
  const buffer = await openText("|", { keyscheme: "cua", mode: "shell-mode" });
  await press("o w n tab tab space a n y tab space s c tab");
  expect(buffer.text).toBe("é\na ü scoped");
  writeSnippets({ "shellscript.json": '{ "Own": { "body": "!" } }' });
  await run("insert-snippet", "Own");
  expect(buffer.text).toEndWith("scoped!");
});

test.each([
  ['{\n"A": { "prefix": "a", "body": "fine" }\n"B": {} }', "text.json: line 3: comma expected"],
  [
    '{ "B": { "prefix": "b", "body": 1 }, "A": { "prefix": "a", "body": "fine" } }',
    "text.json: The snippet B: body must be",
  ],
])("a file's fault is reported once, and its other snippets work: %j", async (contents, complaint) => {
  writeSnippets({ "text.json": contents });
  const buffer = await openText("|", { keyscheme: "cua" });
  await press("a tab space a tab");
  expect(buffer.text).toBe("fine fine");
  expect(listMessages().filter(({ text }) => text.includes(complaint))).toHaveLength(1);
});

test("edit-snippets starts a file whose example works", async () => {
  const buffer = await openText("|", { keyscheme: "cua", mode: "python-mode" });
  await expect(run("insert-snippet")).rejects.toThrow("edit-snippets");
  await run("edit-snippets");
  const at = currentBuffer().text.indexOf('// "Example');
  currentBuffer().replace(at, at + 2, "");
  await run("save-current-buffer");
  expect(lastMessage()).toContain("snippets/python.json");
  await run("switch-buffer", buffer);
  await press("h i tab A tab");
  expect(markedText(buffer)).toBe("Dear A,\n    |");
});
