// The projects that the user has saved or trusts.

import { isAbsolute } from "node:path";
import { expandPath, recordFile } from "keel/core";

interface Project {
  readonly root: string;
  readonly saved: boolean;
  readonly trusted: boolean;
}

const header = `Projects. "saved: yes" lists one in project-switch.
"trusted: yes" lets Keel run programs from its folder, and tools that run its code.`;

const file = recordFile<Project>("projects.rec", header, ({ root = "", saved, trusted }) => {
  if (!isAbsolute(root) && !/^~(\/|$)/.test(root)) throw new Error('a project needs a "root" that is a whole path');
  return { root: expandPath(root), saved: saved === "yes", trusted: trusted === "yes" };
});

export type Flag = "saved" | "trusted";

export function projectsThatAre(flag: Flag): string[] {
  return file.list().flatMap((project) => (project[flag] ? [project.root] : []));
}

export function setFlag(root: string, flag: Flag, on: boolean): void {
  const known = file.list().some((project) => project.root === root);
  const other = flag === "saved" ? "trusted" : "saved";
  file.change(
    (project) => (project.root !== root ? undefined : on || project[other] ? { [flag]: on ? "yes" : "" } : null),
    // The slash keeps a space at the end of a name from being trimmed.
    known || !on ? [] : [{ root: root.replace(/\/?$/, "/"), [flag]: "yes" }],
  );
}
