// Runs the user's TypeScript: config files, scripts and `--eval`.

import { existsSync, realpathSync } from "node:fs";
import { UserError } from "../core/errors";
import { withOwner } from "../core/owner";
import * as keel from "../index";

Bun.plugin({
  name: "keel",
  setup: (build) => void build.module("keel", () => ({ exports: keel, loader: "object" })),
});

/** Runs a file. What an earlier run of the same file defined is taken back first. */
export async function loadFile(path: string): Promise<void> {
  if (!existsSync(path)) throw new UserError(`No such file: ${path}`);
  const file = realpathSync(path);
  delete require.cache[file];
  await withOwner(file, () => import(file));
}

/** Evaluates TypeScript with Keel's exports in scope, and resolves to the value of its last expression. */
export async function evaluateCode(code: string): Promise<unknown> {
  const source = new Bun.Transpiler({ loader: "ts", replMode: true, deadCodeElimination: false }).transformSync(code);
  const result = await new Function("keel", "source", "with (keel) return eval(source)")(keel, source);
  return result?.value;
}
