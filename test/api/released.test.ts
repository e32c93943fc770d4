// What a release has offered stays. When main is released, add what it has to fixtures/released.json.

import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as keel from "keel";
import { routes } from "../../schemes/url/app-routes";
import { exportedNames } from "../../scripts/reference-api";
import released from "../fixtures/released.json";
import { surface } from "../support/surface";

const now = surface();
const listed = (file) => exportedNames(readFileSync(join(keel.keelRoot, "src/api", file), "utf8"));
const [chosen, deprecated] = [listed("chosen.ts"), listed("deprecated.ts")];
const lacking = (old, present) => old.filter((name) => !present.includes(name));

test.each(["exports", "modes", "settings", "flags", "pages", "schemes"])("the released %s are there", (kind) => {
  expect(lacking(released[kind], now[kind])).toEqual([]);
});

test("the released types are there", () => {
  expect(lacking(released.types, [...chosen, ...deprecated])).toEqual([]);
});

test("each released command takes its arguments, in their order, and needs no more of them", () => {
  const parse = (signature) => {
    const [, method, list] = /^(.*)\((.*)\)$/.exec(signature);
    return { method, args: list.split(", ").filter(Boolean) };
  };
  const present = now.commands.map(parse);
  const serves = (old) => (next) =>
    [old.method, old.method.split("@")[0]].includes(next.method) &&
    old.args.every((arg, index) => [arg, `${arg}?`].includes(next.args[index])) &&
    next.args.slice(old.args.length).every((arg) => arg.endsWith("?"));
  expect(released.commands.filter((signature) => !present.some(serves(parse(signature))))).toEqual([]);
});

test.each([
  ["GET", "/-/htmx.js"],
  ["POST", `/-/run?call=${JSON.stringify(["nothing"])}`],
  ["POST", "/buffers/filter"],
])("the released route %s %s answers", async (method, path) => {
  const response = await routes.request(path, { method }, { buffer: keel.createWebBuffer() });
  expect(response.ok).toBe(true);
});

test("the route that buttons post to is there", () => {
  expect(routes.routes).toContainEqual(expect.objectContaining({ method: "POST", path: "/-/click" }));
});

test("a name is public only by being listed, once, and each deprecated one was released", () => {
  expect(lacking(now.exports, [...chosen, ...deprecated])).toEqual([]);
  expect(chosen.filter((name) => deprecated.includes(name))).toEqual([]);
  expect(lacking(deprecated, [...released.exports, ...released.types])).toEqual([]);
});
