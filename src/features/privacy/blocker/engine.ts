// The filter engine, as Bun must load it.

// biome-ignore lint/style/noRestrictedImports: the worker loads this file too, and must not load Keel.
import { readFileSync } from "node:fs";

// Bun escapes the non-ASCII characters of regular expressions as it loads a file. The selector parser looks for one of
// them in a pattern's source, and without this would lose the argument of every `:has-text(…)` and its like.
Bun.plugin({
  name: "extended selectors",
  setup: (build) =>
    void build.onLoad({ filter: /adblocker-extended-selectors[\\/]dist[\\/]esm[\\/]parse\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("'(?<argument>¶*)'", String.raw`/\(\?<argument>[^*]*\*\)/`),
      loader: "js",
    })),
});

// By its ES entry, as a plugin cannot give CommonJS.
const entry = Bun.resolveSync("@ghostery/adblocker", import.meta.dir);

export const adblocker: typeof import("@ghostery/adblocker") = require(entry);
