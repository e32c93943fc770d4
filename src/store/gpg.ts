// Plain text goes to and from GnuPG through pipes, and never touches the disk.

import { existsSync } from "node:fs";
import { UserError } from "../core/errors";
import { type Finished, runProgramSync, whichProgram } from "./program";

function gpg(args: string[], input?: Uint8Array): Finished {
  if (!whichProgram("gpg")) throw new UserError("A .gpg file needs GnuPG, and gpg is not installed");
  // Never ask a key server.
  return runProgramSync(["gpg", "--batch", "--quiet", "--no-auto-key-locate", "--no-auto-key-retrieve", ...args], {
    input,
  });
}

function outputOf({ code, stdout, stderr }: Finished, failure: string): Uint8Array {
  if (code === 0) return stdout;
  const cause =
    stderr
      .toString()
      .split("\n")
      .findLast((line) => line.startsWith("gpg: ")) ?? "it is damaged";
  throw new UserError(`${failure}: ${cause.replace(/^gpg: /, "")}`);
}

export function decrypt(path: string): Uint8Array {
  const result = gpg(["--status-fd=2", "--decrypt", "--", path]);
  const text = outputOf(result, `Cannot decrypt ${path}`);
  // On a file that was cut short, gpg can succeed and print nothing.
  if (!result.stderr.includes("DECRYPTION_OKAY")) throw new UserError(`Cannot decrypt ${path}: it is damaged`);
  return text;
}

/** Encrypts to the keys that the file at `path` is encrypted to, or for a new file to the user's default key. */
export function encrypt(path: string, data: Uint8Array): Uint8Array {
  const status = existsSync(path) ? gpg(["--status-fd=1", "--list-only", "--decrypt", "--", path]).stdout : "";
  const keys = [...status.toString().matchAll(/ENC_TO (?!0{16})([0-9A-F]+)/g)].map(([, key]) => `--recipient=${key}`);
  return outputOf(gpg(["--default-recipient-self", ...keys, "--encrypt"], data), `Cannot encrypt ${path}`);
}
