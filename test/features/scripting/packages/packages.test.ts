import { expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseSpec } from "../../../../src/features/scripting/packages/source";
import { homeWith } from "../../../cli/support";
import { runKeel, scratch, startKeel } from "../../../support/keel";
import { answering, registry, repository, tarball } from "./support";

const npm = registry();
const start = (home, code) => runKeel(["-q", "-e", code], { home, env: npm.env });
const output = async (home, code) => {
  const { stdout, stderr } = await start(home, code);
  return stdout.trim() || stderr;
};
const using = (...specs) => specs.map((spec) => `await keel.usePackage(${JSON.stringify(spec)});`).join("\n");
const lockOf = (home) => join(home, "config/keel/packages.lock.json");
const pins = (home) => Object.values(JSON.parse(readFileSync(lockOf(home), "utf8")).packages).map(({ pin }) => pin);
const downloads = (home) => join(home, "data/keel/packages");
const has = (name) => `listCommands().some(({ name }) => name === "${name}")`;

test.each([
  ["@me/ext@^2", "@me/ext", { npm: "@me/ext@^2" }],
  ["ext-1.2.3.tgz", "ext", { npm: "/base/ext-1.2.3.tgz" }],
  ["./my ext", "my ext", { folder: "/base/my ext" }],
  ["github:me/ext#dev", "ext", { git: "https://github.com/me/ext", branch: "dev" }],
  ["git+https://host.test/ext.git#abc1234", "ext", { git: "https://host.test/ext.git", commit: "abc1234" }],
  ["git@host.test:ext.git", "ext", { git: "git@host.test:ext.git" }],
  ["../ext#dev", "ext", { git: "/ext", branch: "dev" }],
])("%s is understood", (spec, name, source) => {
  expect(parseSpec(spec, "/base")).toEqual({ name, source });
});

test("a source cannot pose as an option", () => {
  for (const spec of ["", "--global", { git: "--upload-pack=x" }, { git: "a", branch: "-b" }]) {
    expect(() => parseSpec(spec, "/")).toThrow("names no npm package");
  }
});

test("a Git package stays at its pin, also on another machine, until an update that loads", async () => {
  const repo = repository("ext");
  const first = repo.commit({ "index.ts": answering("ask", "one") });
  const home = homeWith(using(repo.url));
  expect(await output(home, "await run('ask')")).toBe("one");
  const second = repo.commit({ "index.ts": answering("ask", "two") });
  rmSync(downloads(home), { recursive: true });
  expect([await output(home, "await run('ask')"), pins(home)]).toEqual(["one", [first]]);
  expect(await output(home, "await run('package-update'); await run('ask')")).toBe("two");

  repo.commit({ "index.ts": "throw new Error('bad release')" });
  const failed = await output(home, "[await run('package-update').catch(errorMessage), await run('ask')].join()");
  expect(failed).toMatch(/^Package ext: bad release \(.*index.ts:1\),two$/);
  rmSync(repo.path, { recursive: true });
  expect([await output(home, "await run('ask')"), pins(home)]).toEqual(["two", [second]]);
});

test("branches, commits, tarballs, folders and extensions load, whatever fails beside them", async () => {
  const repo = repository("ext");
  const commit = repo.commit({ "index.ts": answering("old", "commit") });
  repo.git("switch", "-c", "dev");
  repo.commit({ "index.ts": answering("dev", "branch") });
  repo.git("switch", "main");
  repo.commit({ "index.ts": "" });
  const packed = tarball(
    { name: "packed", version: "1.0.0", exports: "./lib.js" },
    { "lib.js": answering("tar", "tarball") },
  );
  const config = using(
    { git: join(scratch(), "missing") },
    "unpublished",
    "./throws",
    { name: "lost", git: repo.path, commit: "abcdef0" },
    { name: "a", git: repo.path, branch: "dev" },
    { name: "b", git: repo.path, commit },
    packed,
  );
  const home = homeWith(`${config}; keel.usePackage("./outer");`, {
    "config/keel/throws/index.ts": `${answering("half", "")}\nthrow new Error("oops")`,
    "config/keel/outer/index.ts": `import { usePackage } from "keel"; const inner = await usePackage("../inner");
      ${answering("nested", "").replace('""', "inner.answer")}`,
    "config/keel/inner/index.ts": "export const answer = 'inner'",
    "config/keel/extensions/file.ts": answering("file", "file"),
    "data/keel/extensions/folder/index.ts": answering("folder", "folder"),
  });
  const all = "await Promise.all(['dev', 'old', 'tar', 'nested', 'file', 'folder'].map((name) => run(name)))";
  const { stdout, stderr } = await start(
    home,
    `[${all}, ${has("half")}, listPackages().flatMap((p) => p.problem ? p.name : [])].join()`,
  );
  expect(stdout).toBe("branch,commit,tarball,inner,file,folder,false,lost,missing,throws,unpublished\n");
  expect(stderr.trim().split("\n")).toEqual([
    expect.stringMatching(/Package missing: .*does not exist/),
    expect.stringMatching(/Package unpublished: .*404/),
    expect.stringMatching(/Package throws: oops \(.*throws\/index.ts:3\)/),
    expect.stringMatching(/Package lost: .* has no commit abcdef0/),
  ]);
});

test("an npm package is pinned with its dependencies, and runs no install script", async () => {
  const home = scratch();
  const part = (version) => npm.publish({ name: "part", version }, { "index.js": `export default "${version}"` });
  const manifest = { name: "whole", version: "1.0.0", dependencies: { part: "^1" }, peerDependencies: { keel: "*" } };
  part("1.0.0");
  npm.publish(
    { ...manifest, scripts: { postinstall: `touch ${home}/ran` } },
    { "index.js": `import part from "part"; ${answering("ask", "").replace('""', "part")}` },
  );
  expect(await output(home, "await run('package-install', 'whole'); await run('ask')")).toBe("1.0.0");
  part("1.1.0");
  rmSync(downloads(home), { recursive: true });
  expect(await output(home, "await run('ask')")).toBe("1.0.0");
  expect(await output(home, "await run('package-update', 'whole'); await run('ask')")).toBe("1.1.0");
  expect(await output(home, `await run('package-remove', 'whole'); ${has("ask")}`)).toBe("false");
  expect([pins(home), existsSync(join(home, "ran"))]).toEqual([[], false]);
});

test("a Git package gets its dependencies from npm", async () => {
  npm.publish({ name: "helper", version: "1.0.0" }, { "index.js": "export default 'helped'" });
  const repo = repository("needy");
  repo.commit({
    "package.json": JSON.stringify({
      main: "a.ts",
      dependencies: { helper: "*", keel: "*" },
      devDependencies: { none: "*" },
    }),
    "a.ts": `import word from "helper"; ${answering("ask", "").replace('""', "word")}`,
  });
  expect(await output(homeWith(using(repo.url)), "await run('ask')")).toBe("helped");
});

test("what is tried, or no longer declared, is gone at the next start, and purge deletes it", async () => {
  const [tried, dropped, kept] = ["tried", "dropped", "kept"].map((name) => {
    const repo = repository(name);
    repo.commit({ "index.ts": answering(name, name) });
    return repo.url;
  });
  const home = homeWith(using(dropped, kept));
  expect(await output(home, `await run("package-try", "${tried}"); await run("tried")`)).toBe("tried");
  const edit = `await Bun.write(configPath("config.ts"), ${JSON.stringify(`import * as keel from "keel"; ${using(kept)}`)})`;
  const purge = `${edit}; await loadConfig(); await run("package-purge"); [${has("tried")}, ${has("dropped")}, ${has("kept")}].join()`;
  expect(await output(home, purge)).toBe("false,false,true");
  expect(readdirSync(downloads(home))).toEqual([expect.stringMatching(/^kept-/)]);

  writeFileSync(join(home, "config/keel/config.ts"), "throw new Error('typo')");
  expect((await start(home, "await run('package-purge')")).code).toBe(1);
  expect(pins(home)).toHaveLength(1);
});

test("a lock file that cannot be read is reported, and never overwritten", async () => {
  const broken = '{\n"version": 1,\n<<<<<<< HEAD';
  const home = scratch({ "config/keel/packages.lock.json": broken, "ext/index.ts": "" });
  const { code, stderr } = await start(home, "await run('package-install', './ext')");
  expect([code, readFileSync(lockOf(home), "utf8")]).toEqual([1, broken]);
  expect(stderr).toContain("packages.lock.json:3");
});

test("an extension from Git adds a mode, key, command and page without a restart, and removal takes them back", async () => {
  const repo = repository("greeter");
  repo.commit({
    "index.tsx": `import { configure, defineCommand, defineMode, definePage, openPage } from "keel";
      definePage({ name: "greeting", title: "Greeting", render: () => <h1>Hello</h1> });
      defineCommand({ name: "greet", doc: "Greet.", run: () => openPage("greeting") });
      defineMode({ name: "greeter-mode", doc: "Greets.", keys: { default: { "C-M-9": "greet" } } });
      configure("web-buffer", { defaultModes: (modes) => [...modes, "greeter-mode"] });`,
  });
  const keel = await startKeel({ args: ["--profile", "nosave"] });
  try {
    await keel.run("package-install", repo.url);
    await keel.press("C-M-9");
    expect(await keel.page("document.querySelector('h1').textContent")).toBe("Hello");
    await keel.run("package-list");
    expect(await keel.page("document.querySelector('td').innerText")).toContain(repo.url);
    await keel.eval("await clickElement('td button:last-child'); await waitUntilGone('td')");
    expect(await keel.eval(`[${has("greet")}, currentBuffer().hasMode("greeter-mode")]`)).toEqual([false, false]);
  } finally {
    await keel.stop();
  }
});
