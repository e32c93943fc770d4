// Runs other programs. A command is a list of words, and no shell sees it unless it is a `shellCommand`.

import { existsSync } from "node:fs";
import { UserError } from "../core/errors";

export interface ProgramOptions {
  readonly cwd?: string | undefined;
  /** The whole environment; by default Keel's own. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
  /** Its standard input. Without it, there is none. */
  readonly input?: string | Uint8Array | undefined;
  /** After this long it is killed. */
  readonly limitMs?: number;
  readonly signal?: AbortSignal | undefined;
}

export interface Finished {
  readonly stdout: Buffer;
  readonly stderr: Buffer;
  /** Its exit status; not 0 if it was killed. */
  readonly code: number;
  readonly killed: boolean;
}

/** A program that is running. Read both of its outputs, or it may stall. */
export interface Running {
  readonly stdout: ReadableStream<Uint8Array<ArrayBuffer>>;
  readonly stderr: ReadableStream<Uint8Array<ArrayBuffer>>;
  readonly exited: Promise<number>;
  /** Ends it, with all that it has started. */
  stop(signal?: NodeJS.Signals): void;
}

/** The path of a program, on PATH as it is now. */
export function whichProgram(name: string): string | undefined {
  return Bun.which(name, { PATH: process.env.PATH }) ?? undefined;
}

/** The command that gives a line to `sh`; with `own`, to the user's own shell. */
export function shellCommand(line: string, { own = false } = {}): string[] {
  const { SHELL } = process.env;
  return [own && SHELL && existsSync(SHELL) ? SHELL : "/bin/sh", "-c", line];
}

function prepare(
  [name = "", ...args]: readonly string[],
  { cwd, env = process.env, input, limitMs, signal }: ProgramOptions,
): Bun.Spawn.BaseOptions<Buffer | "ignore", "pipe", "pipe"> & { cmd: string[] } {
  // The system reports a missing folder as it does a missing program.
  if (cwd !== undefined && !existsSync(cwd)) throw new UserError(`No such folder: ${cwd}`);
  if (!Bun.which(name, { PATH: env.PATH, cwd })) throw new UserError(`The program ${name} was not found`);
  const stdin = input?.length ? Buffer.from(input) : "ignore";
  const killSignal = limitMs ? "SIGKILL" : "SIGTERM";
  return {
    cmd: [name, ...args],
    cwd,
    env,
    stdin,
    stdout: "pipe",
    stderr: "pipe",
    timeout: limitMs,
    signal,
    killSignal,
  };
}

/** Runs a program to its end. With `apart` it has no terminal, and so cannot stop to ask a question that nobody sees. */
export async function runProgram(
  command: readonly string[],
  options: ProgramOptions & { readonly apart?: boolean } = {},
): Promise<Finished> {
  const child = Bun.spawn({ ...prepare(command, options), detached: options.apart });
  const all = async (stream: ReadableStream): Promise<Buffer> => Buffer.from(await new Response(stream).arrayBuffer());
  const [stdout, stderr, code] = await Promise.all([all(child.stdout), all(child.stderr), child.exited]);
  return { stdout, stderr, code, killed: !!child.signalCode };
}

/** `runProgram`, while all of Keel waits. */
export function runProgramSync(command: readonly string[], options: ProgramOptions = {}): Finished {
  const { cmd, cwd, env, stdin, timeout, killSignal } = prepare(command, options);
  const { stdout, stderr, exitCode, signalCode } = Bun.spawnSync(cmd, { cwd, env, stdin, timeout, killSignal });
  return { stdout, stderr, code: exitCode ?? 1, killed: !!signalCode };
}

/** Starts a program whose output is wanted as it comes. It does not outlive Keel. */
export function startProgram(command: readonly string[], options: ProgramOptions = {}): Running {
  // In a group of its own, so that a whole pipeline can be ended.
  const { pid, stdout, stderr, exited } = Bun.spawn({ ...prepare(command, options), detached: true });
  const stop = (signal: NodeJS.Signals = "SIGTERM"): void => {
    try {
      process.kill(-pid, signal);
    } catch {
      // It has ended by itself.
    }
  };
  running.add(stop);
  void exited.finally(() => running.delete(stop));
  return { stdout, stderr, exited, stop };
}

const running = new Set<Running["stop"]>();

process.on("exit", () => {
  for (const stop of running) stop();
});

/** Starts a program that is the user's from then on: Keel neither reads it nor ends it. Resolves to its exit status. */
export function launchProgram(command: readonly string[], options: ProgramOptions = {}): Promise<number> {
  const child = Bun.spawn({ ...prepare(command, options), stdout: "ignore", stderr: "ignore", detached: true });
  child.unref();
  return child.exited;
}

/** One of the desktop's folders, such as `DOWNLOAD`, if the desktop names it. */
export function desktopFolder(name: string): string | undefined {
  const asked = whichProgram("xdg-user-dir") && runProgramSync(["xdg-user-dir", name]).stdout.toString().trim();
  return asked || undefined;
}
