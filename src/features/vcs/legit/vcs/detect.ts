import { openFossil } from "./fossil";
import { openGit } from "./git/index";
import type { Located } from "./locate";
import { openMercurial } from "./mercurial";
import type { Vcs, VcsOptions } from "./types";

export { locate } from "./locate";

export async function openVcs({ name, root, gitDir }: Located, options: () => VcsOptions): Promise<Vcs> {
  return name === "git"
    ? openGit(root, options, gitDir)
    : { fossil: openFossil, hg: openMercurial }[name](root, options);
}
