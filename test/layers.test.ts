// The order of the layers, as docs/internals/architecture.md gives it. Biome sees to it that there is no circle.

import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { keelRoot } from "keel/core";

const groups = ["workbench", "editor", "browser", "privacy", "project", "vcs", "scripting", "together"];
/** From the bottom up. */
const layers = [
  /^src\/core\//,
  /^src\/(page|store)\//,
  /^src\/chromium\//,
  /^src\/shell\//,
  /^src\/(web|text|user-code)\//,
  /^src\/(page-)?platform/,
  ...groups.map((group) => new RegExp(`^src/features/${group}/`)),
  /^src\/features\/index/,
  /^src\/(index|api\/)/,
  /^src\/cli\//,
];
const entries = { keel: "src/index", "keel/core": "src/platform", "keel/page": "src/page-platform" };
const layerOf = (path) => layers.findIndex((layer) => layer.test(path));
const featureOf = (path) => /^src\/features\/[^/]+\/[^/]+(?=\/)/.exec(path)?.[0];

const files = [...new Bun.Glob("src/**/*.{ts,tsx}").scanSync(keelRoot)].filter((file) => !file.endsWith(".d.ts"));
/** Those that happen at run time. */
const imports = files.flatMap((from) =>
  new Bun.Transpiler({ loader: from.endsWith("x") ? "tsx" : "ts" })
    .scanImports(readFileSync(join(keelRoot, from), "utf8"))
    .map(({ path }) => ({ from, to: entries[path] ?? (path.startsWith(".") ? join(dirname(from), path) : path) })),
);

test("every file is in a layer, and imports none above its own", () => {
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(({ from, to }) => layerOf(to) > layerOf(from))).toEqual([]);
});

test("a feature imports another only by its index, but vi is built on the editor's own files", () => {
  const across = imports.filter(
    ({ from, to }) => featureOf(from) && featureOf(to) && featureOf(from) !== featureOf(to),
  );
  const deep = across.filter(({ to }) => relative(featureOf(to), to) !== "index");
  expect(deep.filter(({ from }) => featureOf(from) !== "src/features/editor/vi")).toEqual([]);
});

test("only chromium/ loads Puppeteer, and core/ does no I/O", () => {
  expect(imports.filter(({ from, to }) => /^puppeteer/.test(to) && !from.startsWith("src/chromium/"))).toEqual([]);
  const io = /^(bun:|node:(fs|net|http|child_process))/;
  expect(imports.filter(({ from, to }) => from.startsWith("src/core/") && io.test(to))).toEqual([]);
});

test.each(files.filter((file) => file === `${featureOf(file)}/index.ts`))("%s loads alone", async (file) => {
  const child = Bun.spawn([process.execPath, file], { cwd: keelRoot, stderr: "pipe" });
  expect([await child.stderr.text(), await child.exited]).toEqual(["", 0]);
});
