import { background, runProgram, UserError } from "keel/core";

export interface Login {
  readonly name: string;
  readonly username: string;
  readonly password: string;
  /** The sites that it may be filled into: URLs, or hosts without a scheme. */
  readonly sites: readonly string[];
}

/** A login as a list shows it, before anything is decrypted. */
export interface Entry {
  readonly name: string;
  /** As far as they are known without reading it. */
  readonly sites: readonly string[];
  read(): Promise<Login>;
}

export interface Manager {
  list(): Promise<Entry[]>;
  add(login: Login): Promise<void>;
  /** Changes an entry's password, and keeps all else that it holds. */
  change(name: string, password: string): Promise<void>;
}

/** Runs a password manager. Secrets go in on its standard input, and its output appears in no error. */
export async function runManager(command: string[], input = "", env = process.env): Promise<string> {
  const { stdout, stderr, code } = await background(runProgram(command, { input, env }));
  if (code === 0) return stdout.toString();
  const lines = stderr
    .toString()
    .split("\n")
    .filter((line) => line.trim() && !line.startsWith("Enter password"));
  throw new UserError(`${command[0]} failed: ${lines.join(" ") || `exit code ${code}`}`);
}
