import { describe, expect, test } from "bun:test";
import { chmodSync, realpathSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import {
  currentBuffer,
  findProgram,
  isTrustedProject,
  keysFor,
  listBuffers,
  listFiles,
  press,
  projectFileSource,
  projectRoot,
  run,
} from "keel";
import { PathIndex } from "../../../../src/features/project/project/paths";
import { useScratchBuffer } from "../../../support/in-process";
import { runKeel } from "../../../support/keel";
import { scratch } from "../../../support/scratch";
import { Repository } from "../../vcs/legit/repository";

useScratchBuffer();

const files = {
  ".git/HEAD": "",
  ".gitignore": "out/\n",
  "out/made.txt": "",
  "app/package.json": "{}",
  "app/-é x.txt": "",
  "b.txt": "",
};

test("the root is the repository's, else the manifest's, else the file's folder", () => {
  const [repository, plain] = [scratch(files), scratch({ "a/go.mod": "", "a/b/c.go": "", "d/e.txt": "" })];
  expect(projectRoot(join(repository, "app/new/file.ts"))).toBe(repository);
  expect(projectRoot(join(plain, "a/b/c.go"))).toBe(join(plain, "a"));
  expect(projectRoot(join(plain, "d/e.txt"))).toBe(join(plain, "d"));
});

test("files are those not ignored, and one is opened by a few letters", async () => {
  const root = scratch(files);
  const all = await projectFileSource(root).search("");
  expect(all.map((path) => path.slice(root.length + 1)).sort()).toEqual([
    ".gitignore",
    "app/-é x.txt",
    "app/package.json",
    "b.txt",
  ]);
  await run("find-file", join(root, "b.txt"));
  await press(`C-k p f ${keysFor("x é")} return`);
  expect(currentBuffer().file).toBe(join(root, "app/-é x.txt"));
  await run("project-kill-buffers");
  expect(listBuffers().map(({ title }) => title)).toEqual(["scratch"]);
});

test("names rank above folders, and literal matches above scattered letters", () => {
  const index = new PathIndex([
    "view/a.ts",
    "src/preview.ts",
    "src/deep/down/view.ts",
    "v/i/e/w.ts",
    "other.ts",
    "src/View.md",
  ]);
  expect(index.filter("view")).toEqual([
    "src/View.md",
    "src/deep/down/view.ts",
    "src/preview.ts",
    "view/a.ts",
    "v/i/e/w.ts",
  ]);
  expect(index.filter("View")).toEqual(["src/View.md"]);
  expect(index.filter("view deep")).toEqual(["src/deep/down/view.ts"]);
});

test("filtering finds just the paths that have the letters, however the input was reached", () => {
  const text = (letters) => fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 8 });
  const property = fc.property(fc.uniqueArray(text("abcé/")), fc.array(text("abcé")), (paths, inputs) => {
    const index = new PathIndex(paths);
    for (const input of inputs.flatMap((whole) => [...whole].map((_, at) => whole.slice(0, at + 1)))) {
      const pattern = new RegExp([...input].join(".*"));
      expect(index.filter(input).toSorted()).toEqual(paths.filter((path) => pattern.test(path)).sort());
    }
  });
  fc.assert(property, { seed: 1 });
});

test("saved projects outlast the process, until they are forgotten", async () => {
  const [home, root] = [scratch(), join(scratch({ "name /.git/HEAD": "", "name /a.txt": "" }), "name ")];
  const evaluate = (code) => runKeel(["-q", "-e", code], { home, cwd: root });
  await evaluate(`await run("project-save")`);
  const { stdout } = await evaluate(`showBuffer(createTextBuffer({ name: "x" }));
    const switching = run("project-switch"); await press("return a return"); await switching;
    await run("project-unsave", "."); [currentBuffer().file, await run("project-switch").catch(errorMessage)].join()`);
  expect(stdout).toContain(`${root}/a.txt,No project is saved yet`);
});

test("a project's own programs are found only while it is trusted", async () => {
  const root = scratch({
    ".git/HEAD": "",
    "node_modules/.bin/sh": "",
    "node_modules/.bin/own-tool": "",
    "bin/tool": "",
  });
  for (const name of ["node_modules/.bin/sh", "node_modules/.bin/own-tool", "bin/tool"])
    chmodSync(join(root, name), 0o755);
  expect(findProgram("sh", root)).toBe(Bun.which("sh"));
  expect(() => findProgram("own-tool", root)).toThrow("project-trust");
  expect(() => findProgram("bin/tool", root)).toThrow("project-trust");
  await run("project-trust", root);
  expect(findProgram("sh", root)).toBe(join(root, "node_modules/.bin/sh"));
  expect(findProgram("bin/tool", root)).toBe(join(root, "bin/tool"));
  await run("project-distrust", root);
  expect(isTrustedProject(root)).toBe(false);
});

describe("a project's files are those that Git sees", () => {
  const listed = async (folder) => (await listFiles(folder)).sort();

  test("whatever is ignored above its repository, and with those that it tracks against its own patterns", async () => {
    const above = realpathSync(scratch({ ".gitignore": "*\n", "src/app/.gitignore": "*.log\nout/\n" }));
    const repository = new Repository(join(above, "src/app"));
    repository.git("init", "-q");
    const names = ["a.txt", "sub/b.txt", "sub/kept.log", "dropped.log", "out/c.txt"];
    repository.write(Object.fromEntries(names.map((name) => [name, "needle\n"]))).git("add", "-f", "sub/kept.log");
    const seen = repository.git("ls-files", "--cached", "--others", "--exclude-standard").split("\n");
    expect(await listed(repository.root)).toEqual(seen.sort());
    expect(await listed(repository.path("sub"))).toEqual(["b.txt", "kept.log"]);
    expect(await run("grep", "needle", repository.root)).toBe(3);
  });

  test("and outside Git, its own patterns count and those above it do not", async () => {
    const above = scratch({
      ".gitignore": "*\n",
      "app/.hg/requires": "",
      "app/.gitignore": "*.log\n",
      "app/sub/a.txt": "",
      "app/sub/b.log": "",
    });
    expect(await listed(join(above, "app"))).toEqual([".gitignore", "sub/a.txt"]);
    expect(await listed(join(above, "app/sub"))).toEqual(["a.txt"]);
  });
});
