// A browser from Snap or Flatpak can reach neither hidden folders of the home nor the host's temporary folder.

import { cpSync, existsSync, lstatSync, mkdirSync, realpathSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { isInside } from "../store/paths";
import { readFileStart } from "../store/read";
import { temporaryPath, temporaryPathIn } from "../store/temporary";
import { attempt } from "./folder";

/** The folder where a confined browser may keep Keel's files; nothing for any other. */
export function confinedFolder(program: string): string | undefined {
  // Ubuntu's /usr/bin/chromium-browser, and each program that Flatpak exports, is a script that starts the real one.
  const head = attempt(() => readFileStart(program, 8192).toString("latin1")) ?? "";
  const text = `${program}\n${head.startsWith("#!") ? head.replace(/^\s*#.*/gm, "") : ""}`;
  const [, snap] = /(?:\/snap\/bin\/|\bsnap run +)([\w-]+)/.exec(text) ?? [];
  if (snap) return join(homedir(), "snap", snap, "common/keel");
  const [, flatpak] =
    /(?:\/flatpak\/exports\/bin\/|\bflatpak run +(?:-\S+ +)*)([\w-]+(?:\.[\w-]+){2,})/.exec(text) ?? [];
  return flatpak && join(homedir(), ".var/app", flatpak, "data/keel");
}

/** `temporaryPath`, where the browser can reach it too. */
export function sharedTemporaryPath(program: string, ...parts: string[]): string {
  const base = confinedFolder(program);
  return base ? temporaryPathIn(base, ...parts) : temporaryPath(...parts);
}

/**
 * Moves a profile's Chromium folder into `base`, and leaves a link in its place. Any browser that is used later finds
 * the same cookies through the link.
 */
export function moveWithinReach(folder: string, base: string): string {
  const real = existsSync(folder) ? realpathSync(folder) : undefined;
  mkdirSync(base, { recursive: true, mode: 0o700 });
  if (real && isInside(real, realpathSync(base))) return real;
  const target = join(base, Bun.hash(folder).toString(36), "chromium");
  // What is there belonged to a profile that has since been deleted, or is an unfinished copy.
  if (real || !lstatSync(folder, { throwIfNoEntry: false })) rmSync(target, { recursive: true, force: true });
  mkdirSync(target, { recursive: true, mode: 0o700 });
  const old = `${folder}.moved`;
  if (real) cpSync(real, target, { recursive: true, verbatimSymlinks: true });
  if (lstatSync(folder, { throwIfNoEntry: false })) renameSync(folder, old);
  symlinkSync(target, folder);
  rmSync(old, { recursive: true, force: true });
  return target;
}
