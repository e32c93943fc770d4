import { lstatSync, mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";
import { UserError } from "../../core/errors";
import { dataPath } from "../../store/paths";
import type { CommandLine } from "../flags";

function isPrivate(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const stats = lstatSync(folder);
    return stats.isDirectory() && stats.uid === process.getuid?.() && (stats.mode & 0o077) === 0;
  } catch {
    return false;
  }
}

/** A path in a folder that only this user can enter. */
export function runtimePath(name: string): string {
  const runtime = process.env.XDG_RUNTIME_DIR ?? "";
  const fallback = join(tmpdir(), `keel-${process.getuid?.()}`);
  const folder = [...(isAbsolute(runtime) ? [join(runtime, "keel")] : []), fallback].find(isPrivate);
  if (!folder)
    throw new UserError(`${fallback} is not a private folder of yours; set XDG_RUNTIME_DIR, or use --no-socket`);
  return join(folder, name);
}

export const shortHash = (text: string): string => Bun.hash.crc32(text).toString(36);

/** Each profile of each data folder has a socket of its own. */
export function socketPath(line: CommandLine): string | undefined {
  if (line.has("no-socket")) return undefined;
  const named = line.value("socket");
  if (named !== undefined) return resolve(named);
  const profile = line.value("profile") ?? "default";
  return runtimePath(`${profile.replace(/\W/g, "_").slice(0, 20)}-${shortHash(dataPath(profile))}.sock`);
}
