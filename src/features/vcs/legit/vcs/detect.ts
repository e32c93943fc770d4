import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { openFossil } from "./fossil";
import { openGit } from "./git/index";
import { openMercurial } from "./mercurial";
import type { Vcs, VcsName, VcsOptions } from "./types";

const systems = {
  git: { markers: [".git"], open: openGit },
  fossil: { markers: [".fslckout", "_FOSSIL_"], open: openFossil },
  hg: { markers: [".hg"], open: openMercurial },
};

export interface Located {
  readonly name: VcsName;
  readonly root: string;
}

/** The nearest repository at or above a path, which need not exist. */
export function locate(path: string, order: readonly VcsName[]): Located | undefined {
  const root = existsSync(path) ? realpathSync(path) : path;
  const name = order.find((system) => systems[system].markers.some((marker) => existsSync(join(root, marker))));
  if (name) return { name, root };
  return dirname(root) === root ? undefined : locate(dirname(root), order);
}

export async function openVcs({ name, root }: Located, options: () => VcsOptions): Promise<Vcs> {
  return systems[name].open(root, options);
}
