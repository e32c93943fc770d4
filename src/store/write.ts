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

/** Replaces a file's contents so that a kill or a full disk leaves the old or the new. Links to it and its mode stay. */
export function writeFileSafely(path: string, data: string | Uint8Array): void {
  const target = followLinks(path);
  const old = fs.statSync(target, { throwIfNoEntry: false });
  fs.mkdirSync(dirname(target), { recursive: true });
  const temporary = join(dirname(target), `.${basename(target).slice(0, 60)}.${process.pid}.keel`);
  try {
    fs.writeFileSync(temporary, data, { mode: old?.mode, flush: true });
    if (old) fs.chmodSync(temporary, old.mode);
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}
