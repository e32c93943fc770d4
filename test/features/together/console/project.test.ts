import { expect, test } from "bun:test";
import { join } from "node:path";
import "keel";
import { matchingFiles } from "../../../../src/features/together/console/project";
import { scratch } from "../../../support/scratch";

const files = ["index.js", "src/a.ts", "src/é [1].ts", "web/public/js/b.js", "public/index.html", "x/c.js", "y/c.js"];
const root = scratch(Object.fromEntries(files.map((file) => [file, ""])));
const outside = join(scratch({ "secret.js": "" }), "secret.js");

test.each([
  ["http://localhost:3000/src/a.ts?t=1", ["src/a.ts"]],
  ["webpack://app/./src/a.ts", ["src/a.ts"]],
  ["webpack-internal:///(app)/./src/a.ts", ["src/a.ts"]],
  ["http://localhost/@fs/ROOT/src/a.ts", ["src/a.ts"]],
  ["http://localhost/static/src/%C3%A9%20[1].ts", ["src/é [1].ts"]],
  ["http://localhost/js/b.js", ["web/public/js/b.js"]],
  ["http://localhost/", ["public/index.html"]],
  ["http://localhost/c.js", ["x/c.js", "y/c.js"]],
  ["webpack://app/./node_modules/lib/index.js", []],
  ["file://OUTSIDE", []],
  ["webpack:///..%2f..%2f..%2f..OUTSIDE", []],
  ["http://localhost/%00.js", []],
])("%s stands for %j", async (pattern, expected) => {
  const url = pattern.replace("ROOT", root).replace("OUTSIDE", outside);
  expect(await matchingFiles(url, [root])).toEqual(expected.map((file) => join(root, file)));
});
