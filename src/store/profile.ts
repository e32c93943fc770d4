import { Database } from "bun:sqlite";
import { existsSync, lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import defaultProfile from "../../profiles/default";
import nosaveProfile from "../../profiles/nosave";
import { errorMessage, UserError } from "../core/errors";
import type { Undo } from "../core/owner";
import { Registry } from "../core/registry";
import { dataPath } from "./paths";

export interface Profile {
  readonly name: string;
  readonly doc: string;
  /** The profile lives in a temporary folder, and every buffer is a nosave buffer. */
  readonly nosave?: boolean;
}

export const profiles = new Registry<Profile>("profile");

export function defineProfile(profile: Profile): Undo {
  return profiles.add(profile);
}

defineProfile(defaultProfile);
defineProfile(nosaveProfile);

const temporaryPrefix = "keel-nosave-";
let selected = "default";
let folder: string | undefined;
let lock: Database | undefined;

export function selectProfile(name: string): void {
  selected = name;
}

export function currentProfile(): Profile {
  return profiles.get(selected);
}

/** A Keel that was killed could not remove its temporary profile. Its process id is in the folder's name. */
function removeAbandoned(): void {
  for (const name of readdirSync(tmpdir())) {
    const pid = name.startsWith(temporaryPrefix) && Number.parseInt(name.slice(temporaryPrefix.length), 10);
    if (!pid || !existsSync("/proc/self") || existsSync(`/proc/${pid}`)) continue;
    const path = join(tmpdir(), name);
    if (lstatSync(path, { throwIfNoEntry: false })?.uid === process.getuid?.()) removeFolder(path);
  }
}

function removeFolder(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // A Chromium on its way out may still write there; the next nosave start tries again.
  }
}

function makeFolder({ name, nosave }: Profile): string {
  if (!nosave) {
    mkdirSync(dataPath(name), { recursive: true, mode: 0o700 });
    return dataPath(name);
  }
  removeAbandoned();
  const temporary = mkdtempSync(join(tmpdir(), `${temporaryPrefix}${process.pid}-`));
  process.on("exit", () => removeFolder(temporary));
  return temporary;
}

/** The path of one of the current profile's files. */
export function profilePath(file: string): string {
  const profile = currentProfile();
  try {
    folder ??= makeFolder(profile);
  } catch (error) {
    throw new UserError(`Cannot make the folder of profile ${profile.name}: ${errorMessage(error)}`);
  }
  return join(folder, file);
}

/** Takes the profile for this process. SQLite's lock is the kernel's, so it ends with the process however that ends. */
export function lockProfile(): void {
  if (lock) return;
  const path = profilePath("lock");
  try {
    const database = new Database(path);
    database.run("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE");
    lock = database;
  } catch (error) {
    throw new UserError(
      /locked/.test(errorMessage(error))
        ? `Profile ${selected} is locked by another Keel; quit that one, or use --profile nosave`
        : `Cannot lock ${path}: ${errorMessage(error)}`,
    );
  }
}
