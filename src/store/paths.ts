import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";

function xdg(variable: string, fallback: string): string {
  const folder = process.env[variable];
  return join(folder && isAbsolute(folder) ? folder : join(homedir(), fallback), "keel");
}

/** A path in the config folder, `$XDG_CONFIG_HOME/keel`. */
export const configPath = (...parts: string[]): string => join(xdg("XDG_CONFIG_HOME", ".config"), ...parts);
/** A path in the data folder, `$XDG_DATA_HOME/keel`, for what all profiles share. */
export const dataPath = (...parts: string[]): string => join(xdg("XDG_DATA_HOME", ".local/share"), ...parts);
export const cachePath = (...parts: string[]): string => join(xdg("XDG_CACHE_HOME", ".cache"), ...parts);

/** The folder that Keel is installed in. */
export const keelRoot = resolve(import.meta.dir, "../..");

/** An absolute path, with `~` taken for the home folder. */
export function expandPath(path: string, base = process.cwd()): string {
  return resolve(
    base,
    path.replace(/^~(?=\/|$)/, () => homedir()),
  );
}

export function abbreviatePath(path: string): string {
  const home = homedir();
  return isInside(path, home) && home !== "/" ? `~${path.slice(home.length)}` : path;
}

/** Whether an absolute path is a folder, or lies below it. Links are not followed. */
export function isInside(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.replace(/\/?$/, "/"));
}
