// Whether the programs that a repository names may run.

import { abbreviatePath, Cancelled, confirm, currentInvocation, run } from "keel/core";
import { isTrustedProject, requireTrust } from "../../project/project/index";
import type { Trust } from "./vcs/types";

export const projectTrust: Trust = {
  has: isTrustedProject,
  async demand(root, programs) {
    const reason = `This may run ${programs.join(", ")}, which the repository names`;
    if (currentInvocation()?.interactive) {
      if (!(await confirm(`${reason}. Trust ${abbreviatePath(root)}?`))) throw new Cancelled();
      await run("project-trust", root);
    }
    requireTrust(root, reason);
  },
};
