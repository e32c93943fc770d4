// Runs the user's TypeScript: config files, scripts, `--eval` and the REPL.

import { isUtf8 } from "node:buffer";
import { existsSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { listBuffers } from "../core/buffers";
import { errorMessage, UserError } from "../core/errors";
import { reportError } from "../core/message";
import { fits, modes } from "../core/mode";
import { disown } from "../core/owner";
import { checkReadable, readFileBytes, readFileText } from "../store/read";
import { importAsOwner } from "./modules";

const offered = new Map<string, object>();
let provided = false;

/** Says what users' code gets when it imports these names. They lie above this file, so it cannot import them itself. */
export function offerModules(modules: Readonly<Record<string, object>>): void {
  for (const [name, exports] of Object.entries(modules)) offered.set(name, exports);
}

/** The exports of a module that `offerModules` has named. */
export function userModule(name: "keel" | "keel/core"): Record<string, unknown> {
  return (offered.get(name) ?? {}) as Record<string, unknown>;
}

/** Makes `keel`, `keel/core` and the runtime that JSX compiles to, importable from any folder. */
export function provideModules(): void {
  if (provided) return;
  provided = true;
  const runtimes = ["hono/jsx/jsx-runtime", "hono/jsx/jsx-dev-runtime"].map((name) => ({
    name,
    path: Bun.resolveSync(name, import.meta.dir),
  }));
  Bun.plugin({
    name: "keel",
    setup(build) {
      for (const [name, exports] of offered) build.module(name, () => ({ exports: { ...exports }, loader: "object" }));
      for (const { name, path } of runtimes) build.module(name, () => ({ exports: require(path), loader: "object" }));
    },
  });
}

/** The modules that each loaded file brought in, itself included. They run again when it does. */
const brought = new Map<string, string[]>();

/** Takes back what a file, and the files that it imported, defined. */
export function unloadFile(path: string): void {
  const file = existsSync(path) ? realpathSync(path) : path;
  disown(file);
  for (const module of [file, ...(brought.get(file) ?? [])]) delete require.cache[module];
  brought.delete(file);
}

/** Throws on a syntax error in a file that was loaded before, while what it defined then is still in force. */
export function checkSyntax(path: string): void {
  const modules = existsSync(path) ? brought.get(realpathSync(path)) : undefined;
  for (const module of modules ?? []) {
    if (!/\.[cm]?[jt]sx?$/.test(module) || module.includes("/node_modules/") || !existsSync(module)) continue;
    try {
      new Bun.Transpiler({ loader: /\.[cm]?ts$/.test(module) ? "ts" : "tsx" }).scan(readFileText(module));
    } catch (error) {
      const first = error instanceof AggregateError ? error.errors[0] : error;
      throw new UserError(`${errorMessage(first)} (${module}:${first?.position?.line ?? 1})`);
    }
  }
}

/** Runs `change`, then brings the open buffers into line with the modes and default modes that it defined. */
export async function updatingBuffers<T>(change: () => Promise<T>): Promise<T> {
  const before = new Map(listBuffers().map((buffer) => [buffer, buffer.setting("defaultModes")]));
  try {
    return await change();
  } finally {
    for (const [buffer, old] of before) {
      if (buffer.deleted) continue;
      const now = buffer.setting("defaultModes");
      const added = now.filter((name) => !old.includes(name)).flatMap((name) => modes.find(name) ?? []);
      for (const name of old) if (!now.includes(name)) await buffer.disableMode(name).catch(reportError);
      await buffer.refreshModes();
      for (const mode of added) if (fits(mode, buffer)) await buffer.enableMode(mode.name).catch(reportError);
    }
  }
}

const recoded = new Set<string>();

/** Bun would replace each character of a legacy code page with U+FFFD, and say nothing. */
function allowLegacyEncoding(file: string): void {
  const [, loader] = /\.[cm]?([jt]sx?)$/.exec(file) ?? [];
  if (!loader || recoded.has(file) || isUtf8(readFileBytes(file))) return;
  recoded.add(file);
  const load = (): Bun.OnLoadResult => ({ contents: readFileText(file), loader: loader as Bun.Loader });
  Bun.plugin({ name: file, setup: (build) => void build.onLoad({ filter: RegExp(`^${RegExp.escape(file)}$`) }, load) });
}

/** `loadFile`, with no care for open buffers. */
export async function importFile(path: string): Promise<Record<string, unknown>> {
  if (!existsSync(path)) throw new UserError(`No such file: ${path}`);
  if (statSync(path).isDirectory()) throw new UserError(`${path} is a folder`);
  checkReadable(path);
  const file = realpathSync(path);
  provideModules();
  checkSyntax(file);
  allowLegacyEncoding(file);
  unloadFile(file);
  return importAsOwner(file, (modules) => {
    // What a file loaded inside this one brought in stays that file's.
    const others = new Set([...brought.values()].flat());
    brought.set(
      file,
      modules.filter((module) => module === file || !others.has(module)),
    );
  });
}

/** Runs a file, and resolves to its exports. What an earlier run of it, and of its imports, defined is taken back. */
export function loadFile(path: string): Promise<Record<string, unknown>> {
  return updatingBuffers(() => importFile(path));
}

/** Holds the bindings that evaluated code declares, from one evaluation to the next. */
export type EvalScope = Record<string, unknown>;

const evalName = "keel:eval";
const tsconfig = { compilerOptions: { jsx: "react", jsxFactory: "__jsx.jsx", jsxFragmentFactory: "__jsx.Fragment" } };

const transpilers: Partial<Record<"ts" | "tsx", Bun.Transpiler>> = {};

/** Gives `var` lines for the declared names, then an expression whose result holds the value. */
function transpile(code: string): string {
  let failure: unknown;
  // Bun takes input that starts with a brace for an object, and `<T>x` can be a cast or JSX.
  for (const loader of ["ts", "tsx"] as const) {
    const options = { loader, replMode: true, deadCodeElimination: false, tsconfig: JSON.stringify(tsconfig) };
    transpilers[loader] ??= new Bun.Transpiler(options);
    for (const source of [code, `;${code}`]) {
      try {
        return transpilers[loader].transformSync(source);
      } catch (error) {
        failure = error;
      }
    }
  }
  throw new UserError(`Syntax error: ${errorMessage(failure instanceof AggregateError ? failure.errors[0] : failure)}`);
}

/** Looks beside the current folder first, then among Keel's own libraries. */
function resolveImport(name: string): string {
  try {
    return offered.has(name) ? name : Bun.resolveSync(name, process.cwd());
  } catch (error) {
    if (name.startsWith(".")) throw new UserError(`Cannot find ${name} in ${process.cwd()}`, { cause: error });
    return name;
  }
}

/** Evaluates TypeScript with Keel's exports in scope, and resolves to the value of its last expression. */
export async function evaluateCode(code: string, scope: EvalScope = Object.create(null)): Promise<unknown> {
  provideModules();
  const source = transpile(code);
  const [declarations = ""] = /^(?:var [^;]*;\n)*/.exec(source) ?? [];
  for (const name of declarations.split(/^var |[\s,;]+/m)) if (name && !(name in scope)) scope[name] = undefined;
  const extras = {
    get __jsx(): unknown {
      return require(Bun.resolveSync("hono/jsx", import.meta.dir));
    },
    require: createRequire(join(process.cwd(), "eval.ts")),
  };
  const { runInThisContext } = require("node:vm") as typeof import("node:vm");
  const body = runInThisContext(
    `(function () { with (arguments[0]) with (arguments[1]) with (this) return ${source.slice(declarations.length)}\n})`,
    { filename: evalName, importModuleDynamically: (name: string) => import(resolveImport(name)) },
  );
  try {
    return (await body.call(scope, extras, userModule("keel")))?.value;
  } catch (error) {
    // The frames from here outwards would have this file blamed for the user's fault.
    if (error instanceof Error && error.stack?.includes(evalName))
      error.stack = error.stack.slice(0, error.stack.lastIndexOf("\n", error.stack.lastIndexOf(evalName)));
    throw error;
  }
}
