import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { keelRoot } from "keel";
import { outcome, spawnKeel } from "../cli/support";
import { launcher, scratch } from "../support/keel";
import { serveSite } from "../support/site";

/** Runs an example by its shebang. */
async function example(name, args, home = scratch()) {
  const env = { PATH: `${dirname(launcher)}:${process.env.PATH}` };
  const child = spawnKeel(args, home, { program: join(keelRoot, "user-scripts", name), env });
  const { stdout, stderr, code } = await outcome(child);
  if (code !== 0) throw new Error(stderr);
  return stdout;
}

const site = serveSite({
  "/": "<form action=/find><input name=q></form>",
  "/find": (request) => `<li>${new URL(request.url).searchParams.get("q")} one</li><a rel=next href=/more>Next</a>`,
  "/more": "<li>two</li>",
  "/cookie": "<script>document.cookie = location.search.slice(1) + '=1'</script>",
});

test("read-page.ts prints what a local page holds, after its scripts", async () => {
  const home = scratch({
    "a page.html": `<meta charset=utf-8><title>Café</title><h1>One</h1><a href="b.html">Next</a>
      <script>document.write("<h2>Two</h2>")</script>`,
  });
  expect(JSON.parse(await example("read-page.ts", ["a page.html"], home))).toEqual({
    title: "Café",
    headings: ["One", "Two"],
    links: [{ text: "Next", url: `file://${home}/b.html` }],
  });
});

test("search-site.ts searches, and follows the pages of results", async () => {
  expect(await example("search-site.ts", [site.url(), "keel", "li"])).toBe("keel one\ntwo\n");
});

test("capture-page.ts saves a picture and a PDF", async () => {
  const paths = (await example("capture-page.ts", [site.url("/more"), "a.jpg", "a.pdf"])).trim().split("\n");
  expect(paths.map((path) => readFileSync(path, "latin1").slice(0, 3))).toEqual(["\xff\xd8\xff", "%PD"]);
});

test("add-header.ts changes only the files that need it", async () => {
  const home = scratch({ "a.txt": "a\n", "b.txt": "# top\nb\n" });
  expect(await example("add-header.ts", ["# top", "a.txt", "b.txt"], home)).toBe("a.txt\n");
  expect(readFileSync(join(home, "a.txt"), "utf8")).toBe("# top\na\n");
});

test("eight headless runs at once do not disturb each other", async () => {
  const home = scratch();
  const names = [..."abcdefgh"];
  const runs = names.map((name) => {
    const code = `await run("set-url", "${site.url(`/cookie?${name}`)}"); await currentBuffer().evaluate("document.cookie")`;
    return outcome(spawnKeel(["--headless", "--no-socket", "--profile", "nosave", "-e", code, "-q"], home));
  });
  expect(await Promise.all(runs)).toEqual(names.map((name) => ({ code: 0, stdout: `${name}=1\n`, stderr: "" })));
}, 240_000);
