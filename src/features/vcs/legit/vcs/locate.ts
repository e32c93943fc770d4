// Finds the repository that holds a path, without running anything.

import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { errorMessage, expandPath, Registry, type Undo, UserError, z } from "keel/core";
import type { VcsName } from "./types";

const markers: Record<VcsName, readonly string[]> = { git: [".git"], fossil: [".fslckout", "_FOSSIL_"], hg: [".hg"] };

const answerSchema = z.union([
  z.enum(["git", "fossil", "hg"]),
  z.strictObject({ gitDir: z.string().min(1) }),
  z.literal(false),
  z.undefined(),
  z.null(),
]);

export interface VcsDetector {
  readonly name: string;
  /**
   * Says what a folder is the root of: a repository of `"git"`, `"hg"` or `"fossil"`; a Git work tree whose repository
   * lies in `gitDir`; or, with `false`, none, whatever it holds. With no answer, the next detector decides.
   */
  detect(folder: string): z.infer<typeof answerSchema>;
}

const detectors = new Registry<VcsDetector>("VCS detector");

/**
 * Adds a way to recognise repositories. It is asked about a file's folder and then each one above it, before Keel looks
 * there for `.git` and the like. The latest defined is asked first.
 */
export function defineVcsDetector(detector: VcsDetector): Undo {
  if (typeof detector?.name !== "string" || typeof detector.detect !== "function")
    throw new UserError("A VCS detector needs a name and a detect function");
  return detectors.add(detector);
}

export interface Located {
  readonly name: VcsName;
  readonly root: string;
  /** Where a Git repository is, if its work tree does not say. */
  readonly gitDir?: string;
}

function ask(detector: VcsDetector, folder: string): z.infer<typeof answerSchema> {
  try {
    const answer = answerSchema.safeParse(detector.detect(folder));
    if (answer.success) return answer.data;
    throw new Error('it must return "git", "hg", "fossil", { gitDir }, false or nothing, and not a promise');
  } catch (error) {
    throw new UserError(`The VCS detector ${detector.name} failed in ${folder}: ${errorMessage(error)}`);
  }
}

function rootedAt(root: string, order: readonly VcsName[]): Located | undefined {
  for (const detector of existsSync(`${root}/`) ? detectors.list().reverse() : []) {
    const answer = ask(detector, root);
    if (answer === false) return undefined;
    if (typeof answer === "string") return { name: answer, root };
    if (answer) return { name: "git", root, gitDir: expandPath(answer.gitDir, root) };
  }
  const name = order.find((system) => markers[system].some((marker) => existsSync(join(root, marker))));
  return name && { name, root };
}

/** The nearest repository at or above a path, which need not exist. */
export function locate(path: string, order: readonly VcsName[]): Located | undefined {
  const root = existsSync(path) ? realpathSync(path) : path;
  return rootedAt(root, order) ?? (dirname(root) === root ? undefined : locate(dirname(root), order));
}
