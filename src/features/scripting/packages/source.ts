// Where a package comes from.

import { existsSync } from "node:fs";
import { basename } from "node:path";
import { expandPath, UserError, z } from "keel/core";

const operand = z.string().regex(/^[^-]/, "Must not be empty or begin with a dash");

export const sourceSchema = z.union([
  z.strictObject({ npm: operand }),
  z.strictObject({ folder: z.string().min(1) }),
  z.strictObject({
    git: operand,
    branch: operand.optional(),
    commit: z
      .string()
      .regex(/^[\da-f]{4,64}$/i)
      .optional(),
  }),
]);

export type Source = z.infer<typeof sourceSchema>;

/** A source, or a string that stands for one: an npm name, a tarball, a Git URL with `#branch` or `#commit`, a path. */
export type PackageSpec = string | (Source & { name?: string });

const isPath = (text: string): boolean => /^(\/|~(\/|$)|\.\.?(\/|$))/.test(text);
const tarball = /\.(tgz|tar\.gz)$/;
const isUrl = (text: string): boolean => /^([a-z+]+:\/\/|[\w.-]+@[\w.-]+:)/i.test(text);

function fromString(text: string, base: string): Source {
  if (tarball.test(text) || text.startsWith("npm:")) return { npm: text.replace(/^npm:/, "") };
  const [, place = "", ref] = /^(?:git\+)?(.*?)(?:#(.+))?$/s.exec(text) ?? [];
  const isFolder = isPath(text) && existsSync(expandPath(text, base)) && !/\.git\/?$/.test(text);
  if (isFolder) return { folder: text };
  if (/^(git\+|github:)/.test(text) || isUrl(text) || (isPath(place) && (ref || /\.git\/?$/.test(place)))) {
    const git = place.replace(/^github:/, "https://github.com/");
    return !ref ? { git } : /^[\da-f]{7,64}$/.test(ref) ? { git, commit: ref } : { git, branch: ref };
  }
  return isPath(text) ? { folder: text } : { npm: text };
}

function withAbsolutePaths(source: Source, base: string): Source {
  if ("folder" in source) return { folder: expandPath(source.folder, base) };
  if ("git" in source)
    return isUrl(source.git) || /^[^/]+:/.test(source.git) ? source : { ...source, git: expandPath(source.git, base) };
  const { npm } = source;
  return isPath(npm) || (tarball.test(npm) && !isUrl(npm))
    ? { npm: expandPath(npm.replace(/^file:/, ""), base) }
    : source;
}

function nameOf(source: Source): string {
  if ("folder" in source) return basename(source.folder).replace(/\.[cm]?[jt]sx?$/, "");
  if ("git" in source) return basename(source.git.replace(/\/?\.git\/?$/, "").replace(/^.*:/, ""));
  if (tarball.test(source.npm))
    return basename(source.npm)
      .replace(tarball, "")
      .replace(/-\d+\.\d+\.\d+.*$/, "");
  return source.npm.replace(/(.)@.*$/, "$1");
}

/** Relative paths start at `base`. */
export function parseSpec(spec: PackageSpec, base: string): { name: string; source: Source } {
  const { name, ...given } = typeof spec === "string" ? { name: undefined, ...fromString(spec.trim(), base) } : spec;
  // The round trip drops what is undefined, which the lock file could not hold.
  const { data } = sourceSchema.safeParse(JSON.parse(JSON.stringify(given)));
  if (!data) throw new UserError(`${JSON.stringify(spec)} names no npm package, Git repository or folder`);
  const source = withAbsolutePaths(data, base);
  return { name: name ?? nameOf(source), source };
}

export function describeSource(source: Source): string {
  if ("folder" in source) return source.folder;
  if ("npm" in source) return source.npm;
  const ref = source.commit ?? source.branch;
  return ref ? `${source.git}#${ref}` : source.git;
}
