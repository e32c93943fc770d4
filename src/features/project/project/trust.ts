// Which programs may run for a project.

import { delimiter, isAbsolute, join } from "node:path";
import { abbreviatePath, expandPath, Hook, isInside, UserError } from "keel/core";
import { foldersUp, markedRoot, projectRoot } from "./root";
import { projectsThatAre } from "./store";

const ownFolders = ["node_modules/.bin", ".venv/bin", "venv/bin"];

export const projectHooks = {
  trustChanged: new Hook<[root: string]>("The user began or ceased to trust a project."),
};

export function isTrustedProject(path: string): boolean {
  return projectsThatAre("trusted").includes(projectRoot(path));
}

/** Throws unless the project of `path` is trusted. `reason` says what would run. */
export function requireTrust(path: string, reason: string): void {
  if (!isTrustedProject(path)) {
    throw new UserError(`${reason}. Allow it in ${abbreviatePath(projectRoot(path))} with project-trust`);
  }
}

/**
 * Finds a program for the files in a folder: among the project's own if it is trusted, then on PATH. Throws if the only
 * one is in a project that is not.
 */
export function findProgram(name: string, folder: string): string | undefined {
  const root = projectRoot(folder);
  const marked = markedRoot(folder) !== undefined;
  const isOwn = (path: string): boolean => !isAbsolute(path) || (marked && isInside(path, root));
  const among = (folders: readonly string[]): string | undefined =>
    folders.map((other) => Bun.which(join(expandPath(other, root), name))).find(Boolean) ?? undefined;
  let [own, system]: (string | undefined)[] = [];
  if (name.includes("/")) {
    const found = Bun.which(expandPath(name, root)) ?? undefined;
    if (isOwn(name.startsWith("~") ? expandPath(name) : name)) own = found;
    else system = found;
  } else {
    const path = (process.env.PATH ?? "").split(delimiter);
    const within = foldersUp(folder).filter((other) => isInside(other, root));
    own = among([...within.flatMap((other) => ownFolders.map((bin) => join(other, bin))), ...path.filter(isOwn)]);
    system = among(path.filter((other) => !isOwn(other)));
  }
  if (own && !system) requireTrust(root, `${name} is a program of the project's own`);
  return own && isTrustedProject(root) ? own : system;
}
