import { currentDirectory, expandPath } from "keel/core";
import "./settings";
import "./modes";
import "./commands/views";
import "./commands/changes";
import "./commands/history";
import "./commands/checkouts";
import "./in-files/index";
import type { Vcs } from "./vcs/types";

export { defineVcsDetector, type VcsDetector } from "./vcs/locate";

/** The reading half of a Git, Mercurial or Fossil repository. */
export type Repository = Pick<Vcs, "name" | "root" | "status" | "branches" | "log">;

/** The repository that holds a file or folder, if one does. */
export async function findRepository(path: string = currentDirectory()): Promise<Repository | undefined> {
  const { findSession } = await import("./sessions");
  return (await findSession(expandPath(path)))?.vcs;
}
