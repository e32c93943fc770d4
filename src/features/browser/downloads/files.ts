import { constants } from "node:fs";
import { copyFile, link, mkdir, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, dirname, join } from "node:path";
import { desktopFolder, expandPath } from "keel/core";

/** Leaves room, within a file system's 255 bytes, for the number that tells namesakes apart. */
const longestName = 240;

function splitName(name: string): [stem: string, extension: string] {
  const extension = /(?<=.)(\.tar)?\.[^.\s]{1,16}$/i.exec(name)?.[0] ?? "";
  return [name.slice(0, name.length - extension.length), extension];
}

/** A server's name for a file, made one that names no other folder, hides nothing and reads as it is. */
export function safeName(suggested: string): string {
  const plain = suggested
    .toWellFormed()
    .replace(/[\p{Cc}\p{Bidi_Control}/\\]/gu, "_")
    .replace(/^[\s.-]+|[\s.]+$/g, "");
  const [stem, extension] = splitName(plain || "download");
  const letters = [...stem.slice(0, longestName).toWellFormed()];
  while (Buffer.byteLength(letters.join("") + extension) > longestName) letters.pop();
  return letters.join("") + extension;
}

/** The folder that a setting names, or without one the desktop's. */
export function downloadFolder(configured: string): string {
  if (configured) return expandPath(configured);
  const asked = desktopFolder("DOWNLOAD");
  return asked && asked !== homedir() ? asked : join(homedir(), "Downloads");
}

const isTaken = (error: unknown): boolean => (error as NodeJS.ErrnoException).code === "EEXIST";

/** Moves a file to `wanted`, or beside it under a number if that is taken, and resolves to where. */
export async function moveWithoutOverwriting(source: string, wanted: string): Promise<string> {
  const [stem, extension] = splitName(basename(wanted));
  await mkdir(dirname(wanted), { recursive: true });
  for (let number = 0; ; number++) {
    const path = number === 0 ? wanted : join(dirname(wanted), `${stem} (${number})${extension}`);
    try {
      // Unlike a rename, both fail if the name is taken. A link cannot cross file systems.
      await link(source, path).catch(() => copyFile(source, path, constants.COPYFILE_EXCL));
      await rm(source);
      return path;
    } catch (error) {
      if (!isTaken(error)) throw error;
    }
  }
}
