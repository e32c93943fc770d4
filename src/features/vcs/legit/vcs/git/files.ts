// Files of a work tree as Git sees them: bytes or a link's target, under a name that need not be UTF-8.

import * as fs from "node:fs";
import { readFileBytes, storedLimit } from "keel/core";
import { decode, encode } from "../bytes";

// Bun's path functions would replace the lone surrogates that stand for stray bytes.
export const at = (root: string, path: string): Buffer => encode(`${root}/${path}`);
const dirname = (path: string): string => (path.includes("/") ? path.slice(0, path.lastIndexOf("/")) : ".");

function statOf(root: string, path: string): fs.Stats | undefined {
  try {
    const stats = fs.lstatSync(at(root, path));
    return stats.isFile() || stats.isSymbolicLink() ? stats : undefined;
  } catch {
    return undefined;
  }
}

/** What a path holds, in a form that can be compared. */
export function fingerprint(root: string, path: string): string {
  const stats = statOf(root, path);
  if (!stats) return "";
  if (stats.isSymbolicLink()) return `link ${fs.readlinkSync(at(root, path), "latin1")}`;
  if (!stats.isFile() || stats.size > storedLimit * 2 ** 20) return `${stats.mode} ${stats.size} ${stats.mtimeMs}`;
  return `${stats.mode & 0o100} ${Bun.hash(readFileBytes(at(root, path), storedLimit))}`;
}

export const isPlainFile = (root: string, path: string): boolean => statOf(root, path)?.isFile() ?? false;

/** The files that writing a path would destroy: itself, those of a folder in its place, or one in place of a parent. */
export function filesAt(root: string, path: string): string[] {
  for (let name = path; name !== "."; name = dirname(name)) if (statOf(root, name)) return [name];
  if (!fs.existsSync(at(root, path)) || fs.existsSync(at(root, `${path}/.git`))) return [];
  const names = fs.readdirSync(at(root, path), "buffer");
  return names.flatMap((name) => filesAt(root, `${path}/${decode(Buffer.from(name))}`));
}

/** Deletes a file, and the folders that this leaves empty. */
export function removeFile(root: string, path: string): void {
  if (!statOf(root, path)) return;
  fs.unlinkSync(at(root, path));
  for (
    let folder = dirname(path);
    folder !== "." && fs.readdirSync(at(root, folder)).length === 0;
    folder = dirname(folder)
  ) {
    fs.rmdirSync(at(root, folder));
  }
}

/** Makes a path under `to` what it is under `from`: a file, a link or nothing. */
export function mirrorFile(from: string, to: string, path: string): void {
  const stats = statOf(from, path);
  if (!stats || !statOf(to, path)?.isFile() || stats.isSymbolicLink()) removeFile(to, path);
  if (!stats) return;
  fs.mkdirSync(at(to, dirname(path)), { recursive: true });
  if (stats.isSymbolicLink()) return fs.symlinkSync(fs.readlinkSync(at(from, path), "buffer"), at(to, path));
  fs.copyFileSync(at(from, path), at(to, path));
  fs.chmodSync(at(to, path), stats.mode);
}
