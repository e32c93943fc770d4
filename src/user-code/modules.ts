// Imports a user's file as the owner of what it defines, and tells its modules from those that others import meanwhile.

import { dirname, join, resolve } from "node:path";
import { keelSource } from "../core/errors";
import { enteredLoad, withOwner } from "../core/owner";
import { isInside, keelRoot } from "../store/paths";

const keelFolders = ["src", "schemes", "profiles", "node_modules", "package.json"].map((name) => join(keelRoot, name));
const isUsers = (path: string): boolean => path.startsWith("/") && !keelFolders.some((own) => isInside(path, own));

/** For each file that is loading, the modules that are not its own. */
const foreign = new Map<string, Set<string>>();
let loads = 0;
let resolving = false;

function noteImport({ path, importer }: Bun.OnResolveArgs): undefined {
  if (resolving || foreign.size === 0 || !isUsers(resolve(dirname(importer), path))) return;
  const caller = enteredLoad();
  resolving = true;
  try {
    for (const [file, modules] of foreign) {
      if (caller ? caller !== file : modules.has(importer) || isInside(importer, keelSource))
        modules.add(Bun.resolveSync(path, dirname(importer)));
    }
  } catch {
    // The import itself will say what is missing.
  } finally {
    resolving = false;
  }
}

/** Bun runs an imported file outside its importer's context, so a module that runs just before it enters the load. */
function entryTo(file: string): string {
  if (loads === 0)
    Bun.plugin({ name: "imports", setup: (build) => void build.onResolve({ filter: /^[./]/ }, noteImport) });
  const entry = `keel-load-${++loads}`;
  const [owner, quoted] = [join(keelRoot, "src/core/owner.ts"), file].map((path) => JSON.stringify(path));
  const sources = {
    [`${entry}-start`]: `import { enterLoad } from ${owner}; enterLoad(${quoted});`,
    [entry]: `import "${entry}-start"; export * as exported from ${quoted};`,
  };
  Bun.plugin({
    name: entry,
    setup(build) {
      for (const [name, contents] of Object.entries(sources)) build.module(name, () => ({ contents, loader: "js" }));
    },
  });
  return entry;
}

/** Resolves to the file's exports. Even if it throws, `ended` gets the modules that it brought in, itself included. */
export async function importAsOwner(
  file: string,
  ended: (modules: string[]) => void,
): Promise<Record<string, unknown>> {
  const others = new Set([...Object.keys(require.cache), ...foreign.keys()]);
  for (const modules of foreign.values()) modules.add(file);
  foreign.set(file, others);
  const brought = (module: string): boolean => isUsers(module) && !others.has(module);
  try {
    return (await withOwner(file, () => import(entryTo(file)), brought)).exported;
  } finally {
    foreign.delete(file);
    ended([...new Set([file, ...Object.keys(require.cache).filter(brought)])]);
  }
}
