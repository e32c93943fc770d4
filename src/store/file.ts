import { statSync } from "node:fs";
import { errorMessage, UserError } from "../core/errors";
import { decodeText } from "./decode";
import { decrypt, encrypt } from "./gpg";
import { profilePath } from "./profile";
import { checkReadable, readFileBytes, storedLimit } from "./read";
import { writeFileSafely } from "./write";

export const isEncrypted = (path: string): boolean => path.endsWith(".gpg");

function naming<T>(failure: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof UserError ? error : new UserError(`${failure}: ${errorMessage(error)}`);
  }
}

/** A file's bytes, decrypted if its name ends in `.gpg`; nothing if there is no such file. */
export function readStored(path: string): Uint8Array | undefined {
  return naming(`Cannot read ${path}`, () => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats || !isEncrypted(path) || stats.size === 0) return stats && readFileBytes(path, storedLimit);
    checkReadable(path, storedLimit);
    return decrypt(path);
  });
}

export function writeStored(path: string, bytes: Uint8Array): void {
  naming(`Cannot write ${path}`, () => writeFileSafely(path, isEncrypted(path) ? encrypt(path, bytes) : bytes));
}

/** One of a profile's text files. The profile or `--with-file` decides where it is, and whether it is encrypted. */
export interface ProfileFile {
  readonly path: string;
  /** The text as `decodeText` gives it, or nothing if there is no file. It costs one `stat` while the file is unchanged. */
  read(): string | undefined;
  /** Replaces the file safely, as UTF-8. Refuses if the file is there and cannot be read. */
  write(text: string): void;
}

function stamp(path: string): string {
  const stats = naming(`Cannot read ${path}`, () => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return `${path} ${stats?.ino} ${stats?.size} ${stats?.ctimeNs}`;
}

/** Declares a file by its usual name, such as `bookmarks.toml`. Nothing is touched until it is used. */
export function profileFile(name: string): ProfileFile {
  let known: { stamp: string; text: string | undefined } | undefined;
  const read = (): string | undefined => {
    const path = profilePath(name);
    const now = stamp(path);
    if (known?.stamp !== now) {
      const bytes = readStored(path);
      known = { stamp: now, text: bytes && decodeText(bytes) };
    }
    return known.text;
  };
  return {
    get path() {
      return profilePath(name);
    },
    read,
    write(text) {
      const path = profilePath(name);
      read();
      writeStored(path, Buffer.from(text));
      known = { stamp: stamp(path), text };
    },
  };
}
