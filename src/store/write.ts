import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

/** Where a write to `path` lands, also through a link whose target does not exist yet. */
function followLinks(path: string): string {
  let target = path;
  for (let hops = 0; fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); hops++) {
    if (hops > 40) throw new Error(`Too many symbolic links: ${path}`);
    target = resolve(fs.realpathSync(dirname(target)), fs.readlinkSync(target));
  }
  return target;
}

/** The room is taken before any old byte is touched, so a full disk leaves the old contents. */
function overwrite(path: string, data: string | Uint8Array): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  const file = fs.openSync(path, "r+");
  const write = (from: number, to: number): void => {
    for (let at = from; at < to; ) at += fs.writeSync(file, bytes, at, to - at, at);
  };
  try {
    const { size } = fs.fstatSync(file);
    try {
      write(size, bytes.length);
    } catch (error) {
      fs.ftruncateSync(file, size);
      throw error;
    }
    write(0, Math.min(size, bytes.length));
    fs.ftruncateSync(file, bytes.length);
    fs.fsyncSync(file);
  } finally {
    fs.closeSync(file);
  }
}

/** Runs `step`, and returns what it does, or `false` if the system did not allow it. */
function allowed(step: () => boolean): boolean {
  try {
    return step();
  } catch (error) {
    if (["EPERM", "EACCES", "EBUSY", "EROFS"].includes((error as NodeJS.ErrnoException).code ?? "")) return false;
    throw error;
  }
}

/**
 * Replaces a file's contents so that a kill or a full disk leaves the old or the new. Links to it, its mode, its owner
 * and its attributes stay. Where a new file cannot take the old one's place (other hard links, another's file, a closed
 * folder, a mount point), the old one is overwritten, while a whole copy of the new contents lies beside it if one can.
 */
export function writeFileSafely(path: string, data: string | Uint8Array): void {
  const target = followLinks(path);
  const old = fs.statSync(target, { throwIfNoEntry: false });
  fs.mkdirSync(dirname(target), { recursive: true });
  const temporary = join(dirname(target), `.${basename(target).slice(0, 60)}.${process.pid}.keel`);
  const replace = (): boolean => {
    fs.writeFileSync(temporary, data, { mode: old?.mode, flush: true });
    if (old) {
      const made = fs.statSync(temporary);
      if (made.uid !== old.uid || made.gid !== old.gid) fs.chownSync(temporary, old.uid, old.gid);
      const { copyAttributes } = require("./attributes") as typeof import("./attributes");
      if (old.nlink > 1 || !copyAttributes(target, temporary)) return false;
      fs.chmodSync(temporary, old.mode);
    }
    fs.renameSync(temporary, target);
    return true;
  };
  try {
    if (!old) replace();
    else if (!allowed(replace)) overwrite(target, data);
  } finally {
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
  }
}
