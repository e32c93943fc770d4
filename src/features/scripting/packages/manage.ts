// What the package commands, `usePackage` and start-up do.

import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { configFiles, describeError, echo, isConfigWhole, Registry, reportError, UserError, warn } from "keel/core";
import { download, downloadFolder } from "./download";
import { type Exports, inTurn, load, type Origin, type Package, packages, unload } from "./load";
import { type LockEntry, lockEntries, writeEntry } from "./lock";
import { downloadsPath, extensionFolders } from "./paths";
import { type PackageSpec, parseSpec, type Source } from "./source";

/** A declaration lasts until the file that made it is loaded again. */
const declared = new Registry<{ name: string }>("package");

const failure = (name: string, error: unknown): UserError =>
  new UserError(`Package ${name}: ${describeError(error)}`, { cause: error });

/** For a package that nobody is waiting for: a failure is reported and listed, and stops nothing else. */
async function loadQuietly(
  name: string,
  origin: Origin,
  source: Source,
  get: () => Promise<LockEntry>,
): Promise<Exports | undefined> {
  try {
    return (await load(name, origin, await get())).exports;
  } catch (error) {
    if (!packages.has(name)) packages.set(name, { name, origin, entry: { source }, problem: describeError(error) });
    reportError(failure(name, error));
    return undefined;
  }
}

/** The pin counts for as long as the source is the same. */
async function downloadPinned(name: string, source: Source): Promise<LockEntry> {
  if ("folder" in source) return { source };
  const locked = lockEntries().get(name);
  const entry = await download(name, locked && Bun.deepEquals(locked.source, source) ? locked : { source });
  writeEntry(name, entry);
  return entry;
}

export function declare(spec: PackageSpec, caller: string | undefined): Promise<Exports | undefined> {
  const { name, source } = parseSpec(spec, caller ? dirname(caller) : process.cwd());
  declared.add({ name });
  return inTurn(() => loadQuietly(name, "declared", source, () => downloadPinned(name, source)), caller);
}

/** Unloads the packages whose `usePackage` has gone from the config. */
export function dropUndeclared(): Promise<void> {
  return inTurn(async () => {
    for (const { name, origin, entry } of [...packages.values()]) {
      if (origin === "declared" && !entry.installed && !declared.find(name)) await unload(name);
    }
  });
}

function extensions(): { name: string; source: Source }[] {
  const paths = extensionFolders()
    .filter(existsSync)
    .flatMap((folder) =>
      readdirSync(folder)
        .filter((name) => !/^[.#]|^node_modules$|\.d\.ts$/.test(name))
        .sort()
        .map((name) => join(folder, name)),
    );
  return paths
    .filter((path) => /\.[cm]?[jt]sx?$/.test(path) || statSync(path, { throwIfNoEntry: false })?.isDirectory())
    .map((folder) => parseSpec({ folder }, "/"));
}

/** Loads the extensions folder, and what `package-install` added. */
export function loadInstalled(): Promise<void> {
  return inTurn(async () => {
    if (configFiles().config === false) return;
    for (const { name, source } of extensions()) {
      if (!packages.has(name)) await loadQuietly(name, "extension", source, async () => ({ source }));
    }
    for (const [name, entry] of lockEntries()) {
      if (entry.installed && !packages.has(name))
        await loadQuietly(name, "installed", entry.source, () => download(name, entry));
    }
  });
}

export const shortPin = (pin = ""): string => (/^[\da-f]{40,}$/.test(pin) ? pin.slice(0, 10) : pin);

/** Only a package that loads is recorded. */
export function add(spec: PackageSpec, origin: "installed" | "tried"): Promise<void> {
  const { name, source } = parseSpec(spec, process.cwd());
  const installed = origin === "installed";
  return inTurn(async () => {
    try {
      // A lock file that cannot be read must stop this before the package is loaded.
      if (installed) lockEntries();
      const { entry } = await load(name, origin, await download(name, { source, ...(installed && { installed }) }));
      if (installed) writeEntry(name, entry);
      echo(`${installed ? "Installed" : "Loaded, until Keel exits:"} ${name} ${shortPin(entry.pin)}`.trim());
    } catch (error) {
      throw failure(name, error);
    }
  });
}

function known(name: string): Package {
  const found = packages.get(name);
  if (!found) throw new UserError(`No such package: ${name}`);
  return found;
}

async function updateOne({ name, origin, entry: old, problem }: Package): Promise<void> {
  const { source } = old;
  const installed = origin === "installed" || old.installed;
  const entry = await download(name, { source, ...(installed && { installed }) });
  const isFolder = "folder" in source;
  if (!isFolder && !problem && Bun.deepEquals(entry, old)) return echo(`${name} is up to date`);
  await load(name, origin, entry);
  if (!isFolder && origin !== "tried") writeEntry(name, entry);
  echo(isFolder ? `Loaded ${name} again` : `Updated ${name} to ${shortPin(entry.pin)}`);
}

/** Updates one package, or all. One that fails keeps its old version. */
export function update(name: string | undefined): Promise<void> {
  return inTurn(async () => {
    const failures: string[] = [];
    for (const one of name === undefined ? [...packages.values()] : [known(name)]) {
      await updateOne(one).catch((error) => failures.push(failure(one.name, error).message));
    }
    if (failures.length > 0) throw new UserError(failures.join("; "));
    if (packages.size === 0) echo("There are no packages");
  });
}

/** A folder of the user's is never deleted. */
export function remove(name: string): Promise<void> {
  return inTurn(async () => {
    const { origin, entry } = known(name);
    if (origin === "declared" || origin === "installed") writeEntry(name, undefined);
    await unload(name);
    if (entry.pin) rmSync(downloadFolder(name, entry), { recursive: true, force: true });
    if (declared.find(name)) warn(`Removed ${name}; it comes back unless its usePackage goes from the config`);
    else if (origin === "extension") warn(`Unloaded ${name}; it comes back unless it leaves the extensions folder`);
    else echo(`Removed ${name}`);
  });
}

/** Forgets the pins, and deletes the downloads, that nothing declared or installed needs. */
export async function purge(): Promise<void> {
  if (!isConfigWhole()) throw new UserError("The config has not loaded in full, so what it declares is not known");
  await dropUndeclared();
  await inTurn(async () => {
    for (const [name, { installed }] of lockEntries())
      if (!installed && !declared.find(name)) writeEntry(name, undefined);
    const inUse = [...lockEntries(), ...packages.values().map(({ name, entry }) => [name, entry] as const)];
    const needed = new Set(inUse.map(([name, entry]) => downloadFolder(name, entry)));
    const all = existsSync(downloadsPath()) ? readdirSync(downloadsPath()) : [];
    const unneeded = all.map((name) => downloadsPath(name)).filter((folder) => !needed.has(folder));
    for (const folder of unneeded) rmSync(folder, { recursive: true, force: true });
    echo(`Deleted ${unneeded.length} unused download${unneeded.length === 1 ? "" : "s"}`);
  });
}

export interface PackageInfo {
  readonly name: string;
  readonly origin: Origin;
  readonly source: Source;
  /** The commit or version. */
  readonly pin: string | undefined;
  /** Why it is not loaded. */
  readonly problem: string | undefined;
}

export function list(): PackageInfo[] {
  return [...packages.values()]
    .map(({ name, origin, entry: { source, pin }, problem }) => ({ name, origin, source, pin, problem }))
    .sort((a, b) => a.name.localeCompare(b.name));
}
