// Runs the TypeScript examples of the pages on the command line, scripting and packages.

import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { keelRoot } from "keel";
import { answering, registry, repository } from "../features/scripting/packages/support";
import { runKeel, scratch } from "../support/keel";
import { serveSite } from "../support/site";

const examples = (page) =>
  [...readFileSync(join(keelRoot, "docs", page), "utf8").matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code);

const site = serveSite({
  "/": "<h1>Search</h1><form action=/found><input name=q><button>Go</button></form>",
  "/found": (request) => `<li>${new URL(request.url).search}`,
});

test("the profile example", async () => {
  const home = scratch({ "config/keel/config.ts": examples("reference/command-line.md")[0] });
  const { stdout } = await runKeel(["-q", "-e", "profilePath('auto-rules.txt')", "-e", "profilePath('keel.sqlite')"], {
    home,
  });
  expect(stdout).toBe(`${home}/work/keel/auto-rules.txt.gpg\n${home}/data/keel/default/keel.sqlite\n`);
});

test("the script and the headless job", async () => {
  const [script, job] = examples("guide/scripting.md");
  const home = scratch({ "script.ts": script, "job.ts": job });
  const flags = ["--headless", "--no-socket", "--profile", "nosave"];
  const runs = [
    ["--script", "script.ts"],
    ["--config", "job.ts"],
  ].map((args) => runKeel([...flags, ...args, site.url()], { home }));
  expect(await Promise.all(runs)).toMatchObject([
    { code: 0, stdout: "?q=keel\n" },
    { code: 0, stdout: "Search\n" },
  ]);
});

test("the packages example, with local stand-ins for its hosts", async () => {
  const npm = registry();
  npm.publish({ name: "@example/greeter", version: "2.1.0" }, { "index.js": answering("a", "npm") });
  const repo = repository("both");
  repo.commit({ "index.ts": "" });
  repo.git("branch", "dev");
  repo.git("tag", "3f2a9c1");
  const home = scratch({
    "config/keel/config.ts": examples("guide/packages.md")[0],
    "config/keel/my-extension/index.ts": "",
    ".gitconfig": `[protocol "https"]\nallow = never\n[url "${repo.url}"]
      insteadOf = https://github.com/someone/keel-notes\ninsteadOf = https://example.org/tools.git\n`,
  });
  const result = await runKeel(["-q", "-e", "listPackages().map(({ name }) => name).join()"], { home, env: npm.env });
  expect(result).toEqual({ code: 0, stdout: "@example/greeter,keel-notes,my-extension,tools\n", stderr: "" });
});
