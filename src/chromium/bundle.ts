// Turns TypeScript that runs in Chromium into JavaScript, when it is first needed.

import { basename, dirname, join } from "node:path";
import { keelSource } from "../core/errors";
import { isInside, keelRoot } from "../store/paths";
import { readFileBytes, readFileText } from "../store/read";

const bundles = new Map<string, Promise<string>>();
const served = new Map<string, string>();

/** A user's file and the files that it imports by their paths, each with its text. */
function sourcesOf(path: string, found = new Map<string, string>()): Map<string, string> {
  if (found.has(path) || isInside(path, keelSource) || isInside(path, join(keelRoot, "node_modules"))) return found;
  try {
    const text = readFileText(path);
    found.set(path, text);
    for (const { path: specifier } of new Bun.Transpiler({ loader: "ts" }).scanImports(text)) {
      if (/^[./]/.test(specifier)) sourcesOf(Bun.resolveSync(specifier, dirname(path)), found);
    }
  } catch {
    // A file that is missing or has a fault is reported when it is built.
  }
  return found;
}

/** Names a file as it is now. Pages and the shell keep a module by its name, so an edited one needs another. */
export function moduleId(path: string): string {
  return Bun.hash([path, ...sourcesOf(path).values()].join("\0")).toString(36);
}

/** Makes `keel/page` importable from any folder. */
const pageEntry: Bun.BunPlugin = {
  name: "keel/page",
  setup: (build) =>
    void build.onResolve({ filter: /^keel\/page$/ }, () => ({ path: join(keelSource, "page-platform.ts") })),
};

/** One file with all that it imports. */
export function bundle(path: string, format: "iife" | "cjs" | "esm", id = moduleId(path)): Promise<string> {
  const built =
    bundles.get(`${format} ${id}`) ??
    Bun.build({
      entrypoints: [path],
      target: "browser",
      format,
      minify: { whitespace: true },
      plugins: [pageEntry],
    }).then(({ outputs: [output] }) => output?.text() ?? "");
  bundles.set(`${format} ${id}`, built);
  return built;
}

/** Makes a file available to the shell page as an ES module, and returns its URL. */
export function moduleUrl(path: string, bundled = false): string {
  const url = `/${bundled ? "bundles" : "modules"}/${moduleId(path)}/${encodeURIComponent(basename(path))}`;
  served.set(url, path);
  return url;
}

/** Keel's own copy of a package comes first, as CodeMirror breaks when it is loaded twice. */
function resolveImport(specifier: string, importer: string): string {
  try {
    if (!specifier.startsWith(".") && !importer.includes("/node_modules/")) return Bun.resolveSync(specifier, keelRoot);
  } catch {
    // Not one of Keel's packages.
  }
  return Bun.resolveSync(specifier, dirname(importer));
}

/** Modules are served one file each, unbundled, so that all of them share one copy of what they import. */
export async function moduleAt(url: string): Promise<string | undefined> {
  const path = served.get(url);
  if (!path) return undefined;
  if (url.startsWith("/bundles/")) return bundle(path, "esm");
  const transpiler = new Bun.Transpiler({ loader: "ts", target: "browser", trimUnusedImports: true });
  const source = readFileBytes(path).toString();
  // These are large, ready for a browser, and awaited by the first text that is shown.
  const code = /\/node_modules\/@(codemirror|lezer)\//.test(path) ? source : transpiler.transformSync(source);
  const imported = new Set(transpiler.scanImports(code).map((entry) => entry.path));
  return code.replace(
    /\b(from|import)(\s*\(?\s*)["']([^"'\n]+)["']/g,
    (whole, word: string, gap: string, specifier: string) =>
      imported.has(specifier) ? `${word}${gap}"${moduleUrl(resolveImport(specifier, path))}"` : whole,
  );
}
