// Every file is read through here. A pipe would stop Keel for good, and a device or a huge file would fill its memory.

import {
  closeSync,
  constants,
  fstatSync,
  openSync,
  type PathLike,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";
import { errorMessage, UserError } from "../core/errors";
import { decodeText } from "./decode";

/** The largest file that is read whole, in megabytes, unless its reader names another limit. */
export const readLimit = 64;
/** The same for what Keel wrote itself, which must open again however much it has grown. */
export const storedLimit = 1024;

export class UnreadableFile extends UserError {
  constructor(
    readonly path: PathLike,
    readonly reason: string,
  ) {
    super(`Cannot read ${path}: ${reason}`);
  }
}

/** A system error without the call and the path that Node adds. */
export function systemCause(error: unknown): string {
  return error instanceof UnreadableFile ? error.reason : errorMessage(error).replace(/^E[A-Z]+: ([^,]*).*/s, "$1");
}

function naming<T>(path: PathLike, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new UnreadableFile(path, systemCause(error));
  }
}

const tooLarge = (megabytes: number): Error => new Error(`it is larger than ${megabytes} MB`);

function check(path: PathLike, stats: Stats, megabytes: number): void {
  if (stats.isDirectory()) throw new Error("it is a folder");
  // People name /dev/null, or link to it, to mean an empty file.
  if (!stats.isFile() && !(stats.isCharacterDevice() && realpathSync(path) === "/dev/null"))
    throw new Error("it is not a regular file");
  if (stats.size > megabytes * 2 ** 20) throw tooLarge(megabytes);
}

/** Refuses what `readFileBytes` would, for a file that a library is going to read. */
export function checkReadable(path: PathLike, megabytes = readLimit): void {
  naming(path, () => check(path, statSync(path), megabytes));
}

/** A file's first `length` bytes. It may have grown since `stat`, and those under /proc all claim to be empty. */
function readUpTo(path: PathLike, length: number, megabytes: number): Buffer {
  // Merely opening some devices has effects.
  check(path, statSync(path), megabytes);
  const handle = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(handle);
    check(path, stats, megabytes);
    let bytes = Buffer.allocUnsafeSlow(Math.min(stats.size + 1, length));
    for (let filled = 0; ; ) {
      const count = readSync(handle, bytes, filled, bytes.length - filled, null);
      filled += count;
      if (count === 0 || filled === length) return bytes.subarray(0, filled);
      if (filled === bytes.length) bytes = Buffer.concat([bytes], Math.min(2 * filled + 65_536, length));
    }
  } finally {
    closeSync(handle);
  }
}

/** All of a regular file. Anything else, or one of more than `megabytes`, is refused at once with its cause. */
export function readFileBytes(path: PathLike, megabytes = readLimit): Buffer {
  return naming(path, () => {
    const most = Math.floor(megabytes * 2 ** 20);
    const bytes = readUpTo(path, most + 1, megabytes);
    if (bytes.length > most) throw tooLarge(megabytes);
    return bytes;
  });
}

/** The start of a regular file of any size. */
export function readFileStart(path: PathLike, length: number): Buffer {
  return naming(path, () => readUpTo(path, length, Number.POSITIVE_INFINITY));
}

/** `readFileBytes`, as `decodeText` reads it. */
export function readFileText(path: PathLike, megabytes = readLimit): string {
  return decodeText(readFileBytes(path, megabytes));
}
