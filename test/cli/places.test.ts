// Keel and its browser in other places than the usual ones.

import { describe, expect, test } from "bun:test";
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { keelRoot } from "keel";
import { findChromium } from "../../src/chromium/find";
import { runKeel, scratch } from "../support/keel";
import { serveSite } from "../support/site";
import { outcome, spawnKeel } from "./support";

const site = serveSite({
  "/in": () =>
    new Response("<title>in</title>", {
      headers: { "content-type": "text/html", "set-cookie": "user=ada; Max-Age=9999" },
    }),
  "/file": () => new Response("contents", { headers: { "content-disposition": "attachment; filename=got.txt" } }),
  "*": (request) => `<title>${request.headers.get("cookie") ?? "nobody"}</title>`,
});
const titleOf = (path) => `(await openUrl("${site.url(path)}")).title`;

test("Keel works in a folder whose name has spaces and signs", async () => {
  const root = join(scratch(), "sp ace/é %41 #1 (a) 'b' $c:d");
  for (const name of [
    "bin",
    "bunfig.toml",
    "docs",
    "package.json",
    "profiles",
    "schemes",
    "scripts",
    "src",
    "tsconfig.json",
  ])
    cpSync(join(keelRoot, name), join(root, name), { recursive: true });
  symlinkSync(join(keelRoot, "node_modules"), join(root, "node_modules"));
  const home = scratch({
    "a.txt": "text",
    "config/keel/config.ts": `import { defineCommand } from "keel";\ndefineCommand({ name: "mine", doc: "", run() {} });\ndefineCommand({ name: "two words" })`,
  });
  const code = `const title = ${titleOf("/")}; await run("find-file", "a.txt"); await press("X C-s");
    [title, findMethod("mine", []).source.line, findMethod("find-file", []).source.file.startsWith(keelRoot)].join()`;
  const { stdout, stderr } = await outcome(spawnKeel(["-q", "-e", code], home, { program: join(root, "bin/keel") }));
  expect([stdout, readFileSync(join(home, "a.txt"), "utf8")]).toEqual(["nobody,2,true\n", "Xtext"]);
  expect(stderr).toMatch(/must be one word.*config\.ts:3\)/);
});

describe.each([
  ["Snap", "snap/bin/chromium", "snap/chromium/common"],
  ["Flatpak", "flatpak/exports/bin/org.chromium.Chromium", ".var/app/org.chromium.Chromium"],
])("a browser from %s", (_, name, allowed) => {
  /** Stands in for the confinement: it starts the real Chromium, but only on a folder that a confined one may use. */
  function standIn(home) {
    const path = join(scratch(), name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      `#!/bin/sh\ncase "$*" in *"--user-data-dir=${home}/${allowed}/"*) exec "${findChromium()}" "$@" ;; esac\necho denied >&2; exit 1\n`,
    );
    chmodSync(path, 0o755);
    return path;
  }

  test("is passed over while there is another", async () => {
    const home = scratch();
    const env = { PATH: [dirname(standIn(home)), process.env.PATH].join(delimiter) };
    expect((await runKeel(["-q", "-e", titleOf("/")], { home, env })).stdout).toBe("nobody\n");
    expect(existsSync(join(home, allowed))).toBe(false);
  });

  test("gets the profile's cookies, a nosave profile and downloads where it may write", async () => {
    const home = scratch();
    const env = { KEEL_CHROMIUM: standIn(home) };
    const said = async (code, options, ...flags) =>
      (await runKeel([...flags, "-q", "-e", code], { home, ...options })).stdout;
    await said(titleOf("/in"));
    const download = `await Bun.file(await run("download-url", "${site.url("/file")}")).text()`;
    const staged = `(await shellOf()).browser.process.temporaryPath().includes("${allowed}")`;
    expect(await said(`[${titleOf("/")}, ${download}, ${staged}].join()`, { env })).toBe("user=ada,contents,true\n");
    expect(await said(titleOf("/"), { env }, "--profile", "nosave")).toBe("nobody\n");
    expect(readdirSync(join(home, allowed), { recursive: true }).filter((path) => path.includes("nosave"))).toEqual([]);
    expect(await said(titleOf("/"))).toBe("user=ada\n");
  });
});
