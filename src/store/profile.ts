import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import defaultProfile from "../../profiles/default";
import devProfile from "../../profiles/dev";
import nosaveProfile from "../../profiles/nosave";
import { errorMessage, UserError } from "../core/errors";
import type { Undo } from "../core/owner";
import { Registry } from "../core/registry";
import { type Lock, tryLock } from "./lock";
import { dataPath, expandPath } from "./paths";
import { temporaryPath } from "./temporary";

export interface Profile {
  readonly name: string;
  readonly doc: string;
  /** The profile lives in a temporary folder, and every buffer is a nosave buffer. */
  readonly nosave?: boolean;
  /** Where its files are. By default, a folder of its name in Keel's data folder. */
  readonly folder?: string;
  /** Gives one file another path, which may be relative to the folder. One that ends in `.gpg` is encrypted. */
  path?(file: string): string | undefined;
}

export const profiles = new Registry<Profile>("profile");

/** Defines a profile, which says where the user's data is kept, and whether it is kept at all. */
export function defineProfile(profile: Profile): Undo {
  // `packages` and `extensions` are folders beside those of the profiles.
  if (!/^(?!(packages|extensions)$)[^./][^/]*$/.test(profile.name ?? "")) {
    throw new UserError(`A profile cannot be named "${profile.name}"`);
  }
  return profiles.add(profile);
}

for (const profile of [defaultProfile, nosaveProfile, devProfile]) defineProfile(profile);

let selected: string | undefined;
let preferred = "default";
/** The profile in use, once start-up has settled it. Loading the config again must not move files that are open. */
let settled: Profile | undefined;
const overrides = new Map<string, string>();
const madeFolders = new Set<string>();
let held: { path: string; lock: Lock } | undefined;

export function selectProfile(name: string | undefined): void {
  selected = name;
}

/** Names the profile to use when the command line names none. It counts only in the config, as Keel starts. */
export function useProfile(name: string): void {
  preferred = name;
}

export function currentProfile(): Profile {
  return settled ?? profiles.get(selected ?? preferred);
}

export function settleProfile(): void {
  settled = currentProfile();
}

/** Puts a file, named with or without its extension, at `path` whatever the profile says. */
export function overrideFile(file: string, path: string): void {
  overrides.set(file, expandPath(path));
}

function profileFolder({ name, nosave, folder }: Profile): string {
  try {
    const path = nosave ? temporaryPath("profile") : expandPath(folder ?? name, dataPath());
    if (!madeFolders.has(path)) mkdirSync(path, { recursive: true, mode: 0o700 });
    madeFolders.add(path);
    return path;
  } catch (error) {
    throw new UserError(`Cannot make the folder of profile ${name}: ${errorMessage(error)}`);
  }
}

/** The path of one of the current profile's files. Read and write a text file through `profileFile`. */
export function profilePath(file: string): string {
  const override = overrides.get(file) ?? overrides.get(file.replace(/\.[^./]*$/, ""));
  if (override) return override;
  const profile = currentProfile();
  return expandPath(profile.path?.(file) ?? `./${file}`, profileFolder(profile));
}

/** Takes the profile for this process, unless another Keel has it. */
export function tryLockProfile(): boolean {
  const path = join(profileFolder(currentProfile()), "lock");
  if (held?.path === path) return true;
  held?.lock.close();
  const lock = tryLock(path);
  held = lock && { path, lock };
  return held !== undefined;
}

export function lockProfile(): void {
  if (tryLockProfile()) return;
  const { name } = currentProfile();
  throw new UserError(`Profile ${name} is locked by another Keel; quit that one, or use --profile nosave`);
}

let onLocked: (() => void) | undefined;

/** Lets Chromium start on an empty, temporary folder when another Keel has the profile. `notify` is told if it does. */
export function shareProfile(notify: () => void): void {
  onLocked = notify;
}

/** The folder for Chromium's cookies, storage and caches; nothing if it is another Keel's, and this one may do without. */
export function claimChromiumFolder(): string | undefined {
  if (onLocked && !tryLockProfile()) {
    onLocked();
    return undefined;
  }
  lockProfile();
  const folder = profilePath("chromium");
  if (folder.endsWith(".gpg")) throw new UserError(`Chromium's data is a folder, and cannot be encrypted as ${folder}`);
  mkdirSync(dirname(folder), { recursive: true, mode: 0o700 });
  return folder;
}
