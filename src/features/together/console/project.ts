// Which project a page comes from, and which of its files a URL stands for.

import { statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expandPath, isInside, isTextBuffer, recentBuffers, runProgram, type WebBuffer } from "keel/core";
import { projectRoot, ripgrepCommand } from "../../project/project/index";

const localHost = /^(localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1\]|.*\.(localhost|test))$/;

/** The project that the user named for the page, or that holds it. */
export function knownProject(page: WebBuffer): string | undefined {
  const named = page.setting("pageProject");
  if (named) return expandPath(named);
  return page.url.startsWith("file:") ? projectRoot(fileURLToPath(page.url)) : undefined;
}

/** A page from this machine is taken to come from a project that is being worked on, the latest first. */
export function likelyProjects(page: WebBuffer): string[] {
  const known = knownProject(page);
  if (known) return [known];
  if (!page.url.startsWith("preview:") && !localHost.test(URL.parse(page.url)?.hostname ?? "")) return [];
  const buffers = [page.opener, ...recentBuffers()].filter(isTextBuffer);
  return [
    ...new Set(
      [...buffers.flatMap(({ file }) => (file ? [file] : [])), process.cwd()].map((path) => projectRoot(path)),
    ),
  ];
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The names in a source's URL. Bundlers write such things as `webpack://app/./src/a.ts?1f` and `/@fs/home/a.ts`. */
export function namesOf(url: string): string[] {
  const path = url.replace(/^[a-z][\w+.-]*:\/\/[^/]*/i, "").replace(/[?#].*/s, "");
  const decoded = path.replace(/(%[\da-f]{2})+/gi, (escapes) =>
    Buffer.from(escapes.replaceAll("%", ""), "hex").toString(),
  );
  const names = `${decoded.replace(/(^|\/)$/, "/index.html")}`.split(/[/\\]/);
  return names.filter((name) => !["", ".", "..", "@fs"].includes(name));
}

async function filesNamed(root: string, name: string): Promise<string[]> {
  const glob = name.replace(/[^\p{L}\p{N}._-]/gu, "?");
  const command = [...ripgrepCommand(root), "--files", "--null", "--type-add", `wanted:${glob}`, "--type=wanted"];
  const listed = (await runProgram(command, { cwd: root, limitMs: 3000 })).stdout.toString();
  return listed.split("\0").filter((path) => path.split("/").at(-1) === name);
}

/**
 * The files of these projects whose paths end in the most of a URL's names, the likeliest project's only. A server
 * may put a folder before a file's path, or leave one out, as it does with `public`.
 */
export async function matchingFiles(url: string, roots: readonly string[]): Promise<string[]> {
  const names = namesOf(url);
  const whole = join("/", ...names);
  if (roots.some((root) => isInside(whole, root)) && isFile(whole)) return [whole];
  // A library's index.js is not the project's.
  const least = names.includes("node_modules") ? names.length - names.lastIndexOf("node_modules") : 1;
  const listed = new Map<string, string[]>();
  for (let count = Math.min(names.length, 40); count >= least; count--) {
    const ending = join(...names.slice(-count));
    for (const root of roots) {
      if (isFile(join(root, ending))) return [join(root, ending)];
      if (!listed.has(root)) listed.set(root, await filesNamed(root, names.at(-1) ?? "").catch(() => []));
      const found = listed.get(root)?.filter((path) => path.endsWith(`/${ending}`)) ?? [];
      if (found.length > 0) return found.map((path) => join(root, path)).sort();
    }
  }
  return [];
}
