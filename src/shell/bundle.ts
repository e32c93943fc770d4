// Turns TypeScript that runs in Chromium into JavaScript, when it is first needed.

import { basename, dirname } from "node:path";
import { keelRoot } from "../store/paths";

const bundles = new Map<string, Promise<string>>();
const served = new Map<string, string>();

/** One file with all that it imports. */
export function bundle(path: string, format: "iife" | "cjs" | "esm"): Promise<string> {
  const built =
    bundles.get(path) ??
    Bun.build({ entrypoints: [path], target: "browser", format, minify: { whitespace: true } }).then(
      ({ outputs: [output] }) => output?.text() ?? "",
    );
  bundles.set(path, built);
  return built;
}

/** Makes a file available to the shell page as an ES module, and returns its URL. */
export function moduleUrl(path: string, bundled = false): string {
  const url = `/${bundled ? "bundles" : "modules"}/${Bun.hash(path).toString(36)}/${encodeURIComponent(basename(path))}`;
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
  const source = await Bun.file(path).text();
  // These are large, ready for a browser, and awaited by the first text that is shown.
  const code = /\/node_modules\/@(codemirror|lezer)\//.test(path) ? source : transpiler.transformSync(source);
  const imported = new Set(transpiler.scanImports(code).map((entry) => entry.path));
  return code.replace(
    /\b(from|import)(\s*\(?\s*)["']([^"'\n]+)["']/g,
    (whole, word: string, gap: string, specifier: string) =>
      imported.has(specifier) ? `${word}${gap}"${moduleUrl(resolveImport(specifier, path))}"` : whole,
  );
}
