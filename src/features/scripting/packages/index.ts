import { existsSync } from "node:fs";
import { join } from "node:path";
import { arg, defineCommand, definePage, hooks, isInside, keelRoot, openPage, stackLocations } from "keel/core";
import type { PackageInfo } from "./manage";
import { extensionFolders, lockPath } from "./paths";
import type { PackageSpec } from "./source";

export type { PackageInfo, PackageSpec };

let loaded: typeof import("./manage") | undefined;

function manager(): typeof import("./manage") {
  loaded ??= require("./manage") as typeof import("./manage");
  return loaded;
}

/**
 * Loads an extension, which is downloaded first if need be, and pinned in the lock file. Resolves to its exports; or,
 * after saying why it failed, to nothing. A relative path starts at the calling file.
 */
export async function usePackage(spec: PackageSpec): Promise<Record<string, unknown> | undefined> {
  const caller = stackLocations(new Error().stack).find(({ file }) => !isInside(file, join(keelRoot, "src")));
  return manager().declare(spec, caller?.file);
}

/** The extensions of this run, with those that failed to load. */
export function listPackages(): PackageInfo[] {
  return loaded?.list() ?? [];
}

hooks.afterInit.on("packages", async () => {
  if (loaded || [lockPath(), ...extensionFolders()].some(existsSync)) await manager().loadInstalled();
});

hooks.afterCommand.on("packages", ({ name }) => (name === "load-config-file" ? loaded?.dropUndeclared() : undefined));

const sourceLabel = "npm name, Git URL or folder";
const packageArg = (label: string): ReturnType<typeof arg.choice> =>
  arg.choice(label, () => listPackages().map(({ name }) => name));

defineCommand({
  name: "package-install",
  doc: "Get an extension from npm, Git or a folder, and load it now and at every start.",
  args: { source: arg.string(`Install (${sourceLabel})`) },
  run: ({ source }) => manager().add(source, "installed"),
});

defineCommand({
  name: "package-try",
  doc: "Load an extension for this run only.",
  args: { source: arg.string(`Try (${sourceLabel})`) },
  run: ({ source }) => manager().add(source, "tried"),
});

defineCommand({
  name: "package-update",
  doc: "Move all packages, or the one named, to the newest version that their source allows.",
  args: { name: packageArg("Update package").optional() },
  run: ({ name }) => manager().update(name),
});

defineCommand({
  name: "package-remove",
  doc: "Unload a package, forget it, and delete its download.",
  args: { name: packageArg("Remove package") },
  run: ({ name }) => manager().remove(name),
});

defineCommand({
  name: "package-purge",
  doc: "Delete the downloads and pins that no declared or installed package needs.",
  run: () => manager().purge(),
});

definePage({
  name: "packages",
  title: "Packages",
  modes: ["help-mode"],
  render: async () => (await import("./page")).PackagesPage(),
});

defineCommand({
  name: "package-list",
  doc: "Open a page of the packages, with each one's version, and the reason if it failed.",
  run: () => openPage("packages"),
});
