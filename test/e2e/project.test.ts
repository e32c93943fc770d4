import { afterAll, beforeAll, expect, test } from "bun:test";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { keysFor, scratch, startKeel, until } from "../support/keel";

const root = scratch({
  ".git/HEAD": "",
  "tsconfig.json": "{}",
  "lib.ts": "/** Says <b>hello</b>. */\nexport const greet = (who: string, times = 1) => who.repeat(times);\n",
  "main.ts": 'import { greet } from "./lib";\n/* 😀 */ ',
});

let keel;
beforeAll(async () => {
  const config = `import { defineSnippet } from "keel";
    defineSnippet({ prefix: "each", body: "for (const \${1:item} of \${2:list}) use($1); " });`;
  keel = await startKeel({ window: true, args: [join(root, "main.ts")], config });
});
afterAll(() => keel.stop());

const shows = (selector, text) => until(async () => (await keel.shown(selector))?.includes(text));

test("completions, signatures, errors and documentation appear while real keys type", async () => {
  await until(() => keel.shown(".status-modes").then((text) => text.endsWith("tsc")));
  await keel.keys(`C-k p f ${keysFor("main")} return C-end`);
  await keel.keys(keysFor("gree"));
  await shows(".completions .chosen", "greet");
  await keel.keys(`t tab ${keysFor("(1, ")}`);
  await shows(".tip b", "times");
  await keel.keys(keysFor("2).len"));
  await shows(".completions .chosen", "length");
  await keel.keys("return");
  await keel.waitFor("currentBuffer().text.split('\\n').slice(1)", ["/* 😀 */ greet(1, 2).len", ""]);
  await until(() => keel.shown(".face-diagnostic-error"), "1");
  await keel.keys(`C-home ${"right ".repeat(10)} C-k C-i`);
  await shows(".tip", "Says <b>hello</b>.");
});

test("a search, an edit of its results and saving", async () => {
  await keel.keys(`C-F ${keysFor("Says")} return`);
  await shows("#message", "1 matching line");
  await keel.keys(`end ${keysFor(" // quite")} C-s escape`);
  await until(() => readFileSync(join(root, "lib.ts"), "utf8").split("\n")[0], "/** Says <b>hello</b>. */ // quite");
  await keel.waitFor("currentWindow().workspace.panes.map(({ buffer }) => buffer.title)", ["main.ts"]);
  expect(keel.stderr).toBe("");
});

test("inlay hints and a snippet's fields are drawn, and mirrors keep up with real keys", async () => {
  const file = join(root, "far.ts");
  writeFileSync(file, `import { greet } from "./lib";${"\n".repeat(1000)}greet("far");\n`);
  await keel.eval((path) => run("find-file", path), file);
  await keel.keys("C-end");
  await until(() => keel.shown('.face-inlay-hint[data-text="who:"]'), "");
  await keel.keys(`${keysFor("each")} tab`);
  await until(() => keel.shown(".face-snippet-current"), "item");
  await keel.keys(keysFor("aLongName"));
  await until(() => keel.shown(".face-snippet-field"), "list");
  await keel.keys(`tab ${keysFor("[1]")} tab ${keysFor("// done")}`);
  await keel.waitFor("currentBuffer().point.line.text", "for (const aLongName of [1]) use(aLongName); // done");
  await until(async () => !(await keel.shown(".face-snippet-current")));
  expect(keel.stderr).toBe("");
});
