import { existsSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { currentDirectory, expandPath, isDirectory, setting } from "keel/core";

/** A folder and those above it, short of the ones that hold everybody's things, such as a home with its dotfiles in Git. */
export function foldersUp(folder: string): string[] {
  const shared = folder === dirname(folder) || folder === homedir() || folder === tmpdir();
  return shared ? [] : [folder, ...foldersUp(dirname(folder))];
}

const folderOf = (path: string): string => (isDirectory(path) ? path : dirname(path));

export function markedRoot(path: string): string | undefined {
  const folders = foldersUp(folderOf(path));
  const nearest = (names: readonly string[]): string | undefined =>
    folders.find((folder) => names.some((name) => existsSync(join(folder, name))));
  return nearest(setting("projectMarkers")) ?? nearest(setting("projectManifests"));
}

/** The top folder of the project that holds a path, by default the current buffer's. Outside projects, its own folder. */
export function projectRoot(path = currentDirectory()): string {
  const whole = expandPath(path);
  return markedRoot(whole) ?? folderOf(whole);
}
