// Loading and reloading the user's files, each time in a Keel of its own.

import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { evaluateCode } from "keel";
import { runKeel, scratch } from "../support/keel";

/** Runs `code` in a Keel whose config folder has `files`; `write` changes one of them. */
async function withConfig(files, code) {
  const home = scratch(Object.fromEntries(Object.entries(files).map(([name, text]) => [`config/keel/${name}`, text])));
  const prelude = "const write = (name, text) => Bun.write(configPath(name), text);";
  const { stdout, stderr } = await runKeel(
    ["-q", "-e", `${prelude} JSON.stringify(await (async () => { ${code} })())`],
    {
      home,
    },
  );
  if (!stdout) throw new Error(stderr);
  return { value: JSON.parse(stdout), stderr, read: (name) => readFileSync(join(home, "config/keel", name), "latin1") };
}

const note = (name) => `(globalThis.order ??= []).push("${name}");`;

test("auto-config, inits and config load in order, past one that throws", async () => {
  const files = ["auto-config.ts", "inits/2-b.ts", "inits/10-c.js", "config.ts"];
  const { value, stderr } = await withConfig(
    {
      ...Object.fromEntries(files.map((name) => [name, note(name)])),
      "inits/3-bad.ts": "\nthrow new Error('bad init')",
      "inits/.#lock.ts": note("lock"),
      "inits/old.ts~": note("backup"),
    },
    "return order",
  );
  expect(value).toEqual(files);
  expect(stderr).toMatch(/bad init \(.*3-bad\.ts:2\)/);
});

test("reloading duplicates nothing, also of imported files, and drops what is gone", async () => {
  const { value } = await withConfig(
    {
      "config.ts": `import "./lib/more"; import { configure } from "keel"; configure({ fontSize: (size) => size + 1 });`,
      "lib/more.ts": `import { hooks, configure } from "keel"; hooks.key.on(() => { globalThis.keys++ });
        configure({ fontSize: (size) => size + 10 });`,
      "inits/gone.ts": `import { defineCommand } from "keel"; defineCommand({ name: "gone", doc: "", run() {} });`,
    },
    `await Bun.file(configPath("inits/gone.ts")).delete();
    await run("load-config-file"); await run("load-config-file");
    globalThis.keys = 0; hooks.key.emit({ name: "a" });
    const sizes = [setting("fontSize")];
    await write("lib/more.ts", ""); await run("load-config-file");
    return [keys, ...sizes, setting("fontSize"), listCommands().some(({ name }) => name === "gone")]`,
  );
  expect(value).toEqual([1, 25, 15, false]);
});

test("a built-in handler that the config replaced comes back", async () => {
  const { value } = await withConfig(
    { "config.ts": `import { hooks } from "keel"; hooks.bufferCreated.on("keyscheme", () => {})` },
    `const has = () => createTextBuffer({ name: "t" }).hasMode("cua-mode");
    const before = has(); await write("config.ts", ""); await loadConfig(); return [before, has()]`,
  );
  expect(value).toEqual([false, true]);
});

test("open buffers follow modes that are added, defined again and removed", async () => {
  const config = (version) =>
    JSON.stringify(`import { defineMode, configure } from "keel";
      defineMode({ name: "my-mode", doc: "", enable() { log.push("on ${version}"); return () => log.push("off ${version}") } });
      configure("text-buffer", { defaultModes: (modes) => [...modes, "my-mode"] });`);
  const { value } = await withConfig(
    { "config.ts": "" },
    `globalThis.log = []; const buffer = createTextBuffer({ name: "t" });
    for (const text of [${config(1)}, ${config(2)}, ""]) { await write("config.ts", text); await loadConfig() }
    return [log, buffer.modes.includes("my-mode")]`,
  );
  expect(value).toEqual([["on 1", "off 1", "on 2", "off 2"], false]);
});

test("a syntax error is named, and leaves the earlier definitions in force", async () => {
  const { value } = await withConfig(
    { "config.ts": `import "./size"`, "size.ts": `import { configure } from "keel"; configure({ fontSize: 20 })` },
    `await write("size.ts", "\\nconfigure({");
    return [await run("load-config-file").catch(errorMessage), setting("fontSize")]`,
  );
  expect(value).toEqual([expect.stringMatching(/size\.ts:2\)$/), 20]);
});

test("a part of Keel that first loads during the config is not taken back with it", async () => {
  const lazy = join(import.meta.dir, "../../src/features/scripting/repl/notebook.ts");
  const inbox = join(import.meta.dir, "../../src/chromium/frame.ts");
  const { value } = await withConfig(
    { "config.ts": `await import("${lazy}")` },
    `const { pageInbox } = await import("${inbox}");
    let heard = false;
    await loadConfig();
    pageInbox.deliver('["keel:repl-input", [1, "x"]]', { get frame() { heard = true; return {} } });
    return heard`,
  );
  expect(value).toBe(true);
});

test("JSX works beside another project's tsconfig.json", async () => {
  const { value } = await withConfig(
    {
      "tsconfig.json": `{ "compilerOptions": { "jsx": "react-jsx", "jsxImportSource": "react" } }`,
      "config.tsx": `globalThis.markup = <><b>{"<"}</b></>`,
    },
    "return html(markup)",
  );
  expect(value).toBe("<b>&lt;</b>");
});

test("a saved setting replaces its line, and keeps the user's own lines byte for byte", async () => {
  const own = `// caf\xe9\r\nimport { configure } from "keel";\r\nconfigure({ zoom: 2 });\r\n`;
  const { value, read } = await withConfig(
    { "auto-config.ts": Buffer.from(own, "latin1") },
    `await run("configure-setting", "fontSize", 20); await run("configure-setting", "fontSize", 21);
    await run("configure-setting", "fontSize", 9, "text-buffer");
    const refused = await run("configure-setting", "fontSize", "big").catch(errorMessage);
    await loadConfig();
    return [setting("zoom"), setting("fontSize"), createTextBuffer({ name: "t" }).setting("fontSize"), refused]`,
  );
  expect(value).toEqual([2, 21, 9, expect.stringContaining("Setting fontSize")]);
  expect(read("auto-config.ts")).toBe(
    `${own}configure({ "fontSize": 21 });\r\nconfigure("text-buffer", { "fontSize": 9 });\r\n`,
  );
});

test("an auto-config file that failed to load is never written", async () => {
  const { value, read } = await withConfig(
    { "auto-config.ts": "configure({" },
    `return run("configure-setting", "zoom", 2).catch(errorMessage)`,
  );
  expect(value).toContain("failed to load");
  expect(read("auto-config.ts")).toBe("configure({");
});

test.each([
  ["{ let a = 1 }; 2", 2],
  ["{ a: 1 }", { a: 1 }],
  ["<number>3", 3],
  ["html(<i>x</i>)", "<i>x</i>"],
  [`import { basename } from "node:path"; basename("/a/b") // a comment`, "b"],
  ["", undefined],
])("evaluates %p", async (code, value) => {
  expect(await evaluateCode(code)).toEqual(value);
});

test("bindings last in a scope that is given, and only there", async () => {
  const scope = Object.create(null);
  await evaluateCode("const run = 1; function twice() { return run * 2 }", scope);
  expect(await evaluateCode("const run = 4; twice()", scope)).toBe(8);
  expect(await evaluateCode("typeof run + typeof twice")).toBe("functionundefined");
});

test.each(["latin1", "utf16le"])("a config in %s keeps its accents, also when it is loaded again", async (encoding) => {
  const config = Buffer.from(`${encoding === "latin1" ? "" : "\ufeff"}import "keel"; ${note("déjà")}`, encoding);
  const { value, stderr } = await withConfig({ "config.ts": config }, "await loadConfig(); return order");
  expect([value, stderr]).toEqual([["déjà", "déjà"], ""]);
});

describe("while a config awaits", () => {
  const define = (name) => `defineCommand({ name: "${name}", doc: "", run() {} });`;
  const module = (code) => `import { defineCommand, loadFile } from "keel"; ${code}`;
  const defined = `listCommands().map(({ name }) => name).filter((name) => name.startsWith("my-")).sort()`;

  test("what others define is not its own, and stays at its reload", async () => {
    const { value } = await withConfig(
      {
        "config.ts": module(`globalThis.reached?.(); await globalThis.gate; ${define("my-config")}`),
        "loaded.ts": module(define("my-loaded")),
        "imported.ts": module(`import "./deeper"; ${define("my-imported")}`),
        "deeper.ts": module(define("my-deeper")),
      },
      `const [gate, reached] = [Promise.withResolvers(), Promise.withResolvers()];
      Object.assign(globalThis, { gate: gate.promise, reached: reached.resolve });
      const loading = loadConfig();
      await reached.promise;
      await Bun.sleep(0);
      ${define("my-eval")}
      configure({ fontSize: 30 });
      await loadFile(configPath("loaded.ts"));
      await import(configPath("imported.ts"));
      gate.resolve();
      await loading;
      await write("config.ts", ""); await loadConfig();
      return [setting("fontSize"), ...${defined}]`,
    );
    expect(value).toEqual([30, "my-deeper", "my-eval", "my-imported", "my-loaded"]);
  });

  test("what it defines afterwards, or imports, is its own", async () => {
    const { value } = await withConfig(
      {
        "config.ts": module(`import "./slow"; import "./old.cjs"; await import("./late"); ${define("my-after")}`),
        "slow.ts": module(`await Bun.sleep(1).then(() => ${define("my-slow").slice(0, -1)})`),
        "late.ts": module(`await Bun.sleep(1); ${define("my-late")}`),
        "old.cjs": `require("keel").${define("my-old")}`,
      },
      `const before = ${defined}; await write("config.ts", ""); await loadConfig(); return [before, ${defined}]`,
    );
    expect(value).toEqual([["my-after", "my-late", "my-old", "my-slow"], []]);
  });
});
