import { expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { keelRoot } from "keel/core";
import { deprecations } from "../src/features/workbench/help/declarations";
import { scratch } from "./support/scratch";

const read = (path) => readFileSync(join(keelRoot, path), "utf8");
const pages = [...new Bun.Glob("docs/*/*.md").scanSync(keelRoot)];
/** As help renders it. */
const rendered = (page) => Bun.markdown.html(read(page), { headings: { ids: true } });

test("the reference pages are what `npm run docs` writes", async () => {
  const folder = scratch();
  expect(await Bun.spawn([process.execPath, "scripts/reference.ts", folder], { cwd: keelRoot }).exited).toBe(0);
  for (const name of ["api.md", "commands.md", "settings.md"])
    expect(read(`docs/reference/${name}`)).toBe(readFileSync(join(folder, name), "utf8"));
  expect(read("docs/reference/commands.md")).toMatch(/^\| `manual` \| .+ \| `f1 r` \| `C-h r` `f1 r` \| `f1 r` \|$/m);
  expect(read("docs/reference/settings.md")).toMatch(/^\| `keyscheme` \| .+ \| `"cua"` \|$/m);
});

test("the index lists every page", () => {
  expect(pages.filter((page) => !read("docs/README.md").includes(`(${page.slice("docs/".length)})`))).toEqual([]);
});

test("every link leads to a file, and to a heading of it", () => {
  const broken = ["README.md", "docs/README.md", ...pages].flatMap((page) =>
    [...rendered(page).matchAll(/(?:href|src)="(?![a-z]+:)([^"#]*)(?:#([^"]*))?"/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      const leads = existsSync(join(keelRoot, target)) && (!anchor || rendered(target).includes(` id="${anchor}"`));
      return leads ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test("no example imports a deprecated name", () => {
  const old = deprecations();
  const taught = [...pages, "README.md", ...new Bun.Glob("user-scripts/*.ts").scanSync(keelRoot)].flatMap((page) =>
    [...read(page).matchAll(/import (?:type )?\{([^}]*)\} from "keel"/g)]
      .flatMap(([, names]) => names.match(/\w+/g))
      .flatMap((name) => (old.has(name) ? `${page}: ${name}` : [])),
  );
  expect(old.size).toBeGreaterThan(100);
  expect(taught).toEqual([]);
});
