import { expect, test } from "bun:test";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import {
  bufferSymbolSource,
  configPath,
  configure,
  currentBuffer,
  findFileBuffer,
  keysFor,
  listMessages,
  press,
  projectSymbolSource,
  run,
} from "keel";
import { documents, tallies } from "../../../../src/features/project/lsp/state";
import { defining, useScratchBuffer } from "../../../support/in-process";
import { runKeel } from "../../../support/keel";
import { scratch } from "../../../support/scratch";
import { until } from "../../../support/wait";
import { ahead, goTo, insets, open, rows, said, underlined } from "./support";

useScratchBuffer();

const typescript = {
  "main é.ts": 'import { greet } from "./lib";\r\nconst a = "😀😀" + greet("x");\r\n',
  "lib.ts":
    "/** Says hello. */\n/* 😀 */ export function greet(who: string, times = 1) { return who.repeat(times) }\nexport const farewell = 1;\n",
  "tsconfig.json": "{}",
};

test("TypeScript: hover, signatures, definitions, references, symbols and renaming", async () => {
  const { root, buffer } = await open(typescript);
  goTo("greet");
  expect(await run("lsp-hover")).toMatch(/greet\(who: string.*Says hello/s);
  await run("find-definitions");
  expect([currentBuffer().name, ahead(9)]).toEqual(["lib.ts", "greet(who"]);
  expect((await bufferSymbolSource().items()).map(({ name, kind }) => `${kind} ${name}`)).toContain("function greet");
  expect(await projectSymbolSource().search("farew")).toMatchObject([{ name: "farewell", line: 3 }]);
  await press("C-; @ f a r e w return");
  expect([currentBuffer().name, currentBuffer().point.line.number]).toEqual(["lib.ts", 3]);
  await press("M-,");
  expect(ahead(9)).toBe('greet("x"');
  await run("find-references");
  expect(rows().map((row) => row.slice(0, 12))).toEqual([
    "main é.ts",
    "   1: import",
    "   2: const ",
    "lib.ts",
    "   2: /* 😀 ",
  ]);
  await press("q");
  goTo('"x"');
  expect(await run("lsp-signature-help")).toStartWith("greet(who: string, times");
  await run("find-file", join(root, "lib.ts"), 2, 27);
  await run("lsp-rename", "hail");
  expect(buffer.text).toBe('import { hail } from "./lib";\nconst a = "😀😀" + hail("x");\n');
  await run("lsp-format-buffer");
  await press(`C-O ${keysFor("farew")} return`);
  await until(() => ahead(8), "farewell");
});

test("TypeScript: completion with imports, diagnostics and their fixes", async () => {
  const { buffer } = await open(typescript);
  goTo(";\n", 1);
  await press(keysFor(" a.toUpperC"));
  await run("complete-symbol");
  await press(`return ${keysFor("(); farew")}`);
  await run("complete-symbol");
  expect(buffer.point.line.text).toEndWith("a.toUpperCase(); farewell");
  await until(() => buffer.text.startsWith("import { farewell, greet }"));
  await press("C-z");
  expect(buffer.text).toMatch(/^import \{ greet \}.*; farew\n$/s);
  await press("C-y");
  buffer.replace(9, 19, "");
  await until(() => underlined(buffer), ["farewell"]);
  await run("lsp-document-diagnostics");
  expect(rows()).toEqual(["main é.ts:2: error: Cannot find name 'farewell'."]);
  await press("return");
  await run("lsp-code-action", "Update import");
  await until(() => tallies.get(buffer), [0, 0]);
});

test("TypeScript: inlay hints follow edits, and can be turned off", async () => {
  const { buffer } = await open(typescript);
  await run("lsp-restart");
  await until(() => insets(buffer).split("\n")[1], 'const a‹: string› = "😀😀" + greet(‹who:›"x");');
  goTo('");', 1);
  await press(keysFor(", 2"));
  await until(() => insets(buffer).endsWith('(‹who:›"x", ‹times:›2);\n'));
  await run("lsp-toggle-inlay-hints");
  await until(() => insets(buffer), buffer.text);
});

test("TypeScript: a file is moved, and what imports it follows", async () => {
  const { root, buffer } = await open(typescript);
  await run("lsp-restart");
  await run("find-file", join(root, "lib.ts"));
  await run("lsp-rename-file", join(root, "util/hello.ts"));
  expect([currentBuffer().file, existsSync(join(root, "lib.ts"))]).toEqual([join(root, "util/hello.ts"), false]);
  expect(buffer.text).toStartWith('import { greet } from "./util/hello";');
  goTo("greet");
  expect(await run("find-references")).toHaveLength(3);
});

test("TypeScript: renaming a module in an import moves its file", async () => {
  const { root, buffer } = await open(typescript);
  goTo("./lib", 3);
  await run("lsp-rename", "words");
  expect(buffer.text).toStartWith('import { greet } from "./words";');
  expect(["lib.ts", "words.ts"].map((name) => existsSync(join(root, name)))).toEqual([false, true]);
});

test("TypeScript: files that other programs write are noticed", async () => {
  const { root, buffer } = await open({
    "a.ts": 'import { b } from "./b";\nimport { c } from "./new/c";\nb + c;',
    "b.ts": "export {}",
    "tsconfig.json": "{}",
  });
  await run("lsp-next-diagnostic");
  // Written again and again, as the folders come to be watched at some moment after the server's start.
  await until(() => Bun.write(join(root, "b.ts"), "export const b = 1;").then(() => underlined(buffer)), ['"./new/c"']);
  await Bun.write(join(root, "new/c.ts"), "export const c = 1;");
  await until(() => underlined(buffer), []);
});

test("Python: the same from pylsp, which counts code points", async () => {
  const { root, buffer } = await open({
    "main.py": 'from lib import greet\na = "😀😀😀😀😀😀"; b = greet(a)\n',
    "lib.py": 'e = "😀"; other = 1\ndef greet(who):\n    "Says hello."\n    return who\n',
  });
  goTo("greet", 1);
  expect(await run("lsp-hover")).toContain("Says hello.");
  await press(`end ${keysFor("; a.isupp")}`);
  await run("complete-symbol");
  expect(buffer.point.line.text).toEndWith('😀"; b = greet(a); a.isupper');
  await press(`return ${keysFor("missing")}`);
  await until(() => tallies.get(buffer), [1, 0]);
  goTo("greet(a", 1);
  await run("lsp-rename", "hail");
  expect([buffer.point.line.text, findFileBuffer(join(root, "lib.py")).text]).toEqual([
    expect.stringContaining("hail(a)"),
    expect.stringContaining("def hail("),
  ]);
  expect(await run("find-references")).toContainEqual(expect.objectContaining({ line: 2, column: 25 }));
});

test("config.ts completes Keel's own API", async () => {
  await run("open-init-file");
  const buffer = currentBuffer();
  buffer.replace(0, buffer.length, 'import { configure } from "keel";\nconfigure({ formatOnS');
  buffer.point.moveTo(buffer.length);
  await run("complete-symbol");
  rmSync(configPath(), { recursive: true });
  expect(buffer.text).toEndWith("{ formatOnSave");
});

test.each([
  ["missing", ["no-such-server"], "no-such-server must be on PATH"],
  ["dead", ["sh", "-c", "echo broken >&2; exit 3"], "ended (exit code 3: broken)"],
  ["silent", ["sleep", "60"], "did not answer"],
])("a %s server is reported once, and words are completed without it", (_, command, complaint) =>
  defining(async () => {
    configure("text-mode", { languageServer: { command } });
    if (command[0] === "sleep") configure({ languageServerTimeout: 0.05 });
    const { buffer } = await open({ "a.txt": "\nalphabet" });
    const since = listMessages().at(-1);
    for (const _ of [1, 2]) {
      await press("space a l");
      await run("complete-symbol");
    }
    expect([buffer.text, said(since)]).toEqual([" alphabet alphabet\nalphabet", [expect.stringContaining(complaint)]]);
  })(),
);

test("a server that builds the project waits for trust, and one that has died can be restarted", async () => {
  const { buffer } = await open(typescript);
  goTo("greet");
  await run("lsp-hover");
  const { server } = documents.get(buffer)[0].client;
  buffer.configure({ languageServer: { ...server, runsProjectCode: true } });
  await until(() => !documents.has(buffer));
  await expect(run("lsp-hover")).rejects.toThrow("project-trust");
  await run("project-trust");
  await run("lsp-hover");
  documents.get(buffer)[0].client.connection.end();
  await until(() => documents.get(buffer)[0].client.failure);
  await expect(run("lsp-hover")).rejects.toThrow("lsp-restart");
  await run("lsp-restart");
  expect(await run("lsp-hover")).toContain("greet");
});

test("a script renames across files, and exits", async () => {
  const script = `import { run, listBuffers, saveBuffer } from "keel";
    await run("find-file", "lib.ts", 2, 27); await run("lsp-rename", "hail");
    for (const buffer of listBuffers()) if (buffer.modified) await saveBuffer(buffer);`;
  const [cwd, own] = [scratch(typescript), scratch({ "script.ts": script })];
  expect((await runKeel(["--script", join(own, "script.ts")], { cwd })).code).toBe(0);
  expect(await Bun.file(join(cwd, "main é.ts")).text()).toBe(typescript["main é.ts"].replaceAll("greet", "hail"));
});
