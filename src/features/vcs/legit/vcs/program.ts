// What running Git, Mercurial and Fossil have in common.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { runProgram, whichProgram } from "keel/core";
import { decode, encode, readable } from "./bytes";
import { type Attendant, type Draft, type JournalEntry, VcsError, type VcsName, type VcsOptions } from "./types";

const journalLimit = 200;

export interface Finished {
  readonly stdout: string;
  readonly stderr: string;
  readonly code: number;
}

export interface RunOptions {
  /** The command only reads. */
  readonly query?: boolean;
  readonly input?: Buffer;
  readonly env?: Readonly<Record<string, string>>;
  /** The exit codes that are not failures; by default 0 alone. */
  readonly accept?: readonly number[];
  readonly attendant?: Attendant;
}

/** Output as a terminal would leave it: no colours, and of a line that was redrawn only the last state. */
export function settled(output: string): string {
  return readable(stripVTControlCharacters(output))
    .split("\n")
    .map((line) => line.trimEnd().split("\r").at(-1))
    .join("\n")
    .trim();
}

/** A name from the user, which must not be taken for an option. */
export function operand(name: string): string {
  if (name === "" || name.startsWith("-")) throw new VcsError(`"${name}" is not a valid name`);
  return name;
}

export function withoutComments({ text, comment }: Draft): string {
  const lines = text.split("\n");
  const scissors = lines.findIndex((line) => /^\S+ -{24} >8 -{24}$/.test(line));
  return (scissors < 0 ? lines : lines.slice(0, scissors))
    .filter((line) => !comment || !line.startsWith(comment))
    .join("\n")
    .trim();
}

/** A folder that only the user can enter, and that goes with its contents when the variable's scope ends. */
export function privateFolder(): { path: string; write(name: string, text: string): string } & Disposable {
  const path = mkdtempSync(join(tmpdir(), "keel-vcs-"));
  const remove = (): void => {
    process.off("exit", remove);
    rmSync(path, { recursive: true, force: true });
  };
  process.on("exit", remove);
  return {
    path,
    write(name, text) {
      writeFileSync(join(path, name), encode(text));
      return join(path, name);
    },
    [Symbol.dispose]: remove,
  };
}

/** How a command runs in a repository that is not trusted. */
export interface Restraint {
  /** The repository's programs that it cannot do without. If there are any, it waits for trust. */
  readonly needs: readonly string[];
  /** What keeps it from the others. */
  readonly env?: Readonly<Record<string, string>>;
}

/** One system's program, run in one repository. */
export abstract class Program {
  readonly journal: JournalEntry[] = [];

  constructor(
    readonly name: VcsName,
    readonly root: string,
    readonly options: () => VcsOptions,
  ) {}

  /** Runs a command that only reads, for its output. */
  async read(args: readonly string[], options?: RunOptions): Promise<string> {
    return (await this.run(args, { ...options, query: true })).stdout;
  }

  /** Runs a command that changes something, for what it says. */
  async write(args: readonly string[], options?: RunOptions): Promise<string> {
    const { stdout, stderr } = await this.run(args, options);
    return settled(`${stderr}${stdout}`);
  }

  get isTrusted(): boolean {
    return this.options().trust?.has(this.root) ?? true;
  }

  async run(args: readonly string[], options: RunOptions = {}): Promise<Finished> {
    if (this.isTrusted) return this.runAsIs(args, options);
    const { needs, env } = await this.restraint(args, options.query ?? false);
    if (needs.length === 0) return this.runAsIs(args, { ...options, env: { ...options.env, ...env } });
    await this.options().trust?.demand(this.root, needs);
    return this.runAsIs(args, options);
  }

  protected abstract restraint(args: readonly string[], query: boolean): Restraint | Promise<Restraint>;

  protected async runAsIs(args: readonly string[], options: RunOptions): Promise<Finished> {
    const { programs, verbose } = this.options();
    const [binary = this.name, ...first] = programs[this.name];
    const path = whichProgram(binary);
    if (!path) throw new VcsError(`The program ${binary} was not found`);
    const entry: JournalEntry = { command: [binary, ...first, ...args], output: "" };
    const listed = verbose || !options.query;
    if (listed) this.#note(entry);
    const finished = await this.spawn([path, ...first], args, options, entry).catch((error: Error) => {
      Object.assign(entry, { code: -1, output: `${entry.output}\n${error.message}` });
      throw new VcsError(options.attendant?.signal.aborted ? `${this.name} was cancelled` : error.message);
    });
    const { stdout, stderr, code } = finished;
    const input = verbose && options.input ? decode(options.input) : "";
    Object.assign(entry, { code, output: options.query ? stderr : input + stderr + stdout });
    if ((options.accept ?? [0]).includes(code)) return finished;
    if (!listed) this.#note(entry);
    throw new VcsError(settled(options.query ? stderr : stderr + stdout) || `${this.name} exited with status ${code}`);
  }

  protected async spawn(
    program: readonly string[],
    args: readonly string[],
    { input, env, attendant }: RunOptions,
    _entry: JournalEntry,
  ): Promise<Finished> {
    const { stdout, stderr, code } = await runProgram([...program, ...args], {
      cwd: this.root,
      // HGPLAIN turns off Mercurial's aliases, colours and translations.
      env: { ...process.env, HGPLAIN: "1", HGENCODING: "utf-8", ...env },
      input,
      signal: attendant?.signal,
    });
    attendant?.signal.throwIfAborted();
    return { stdout: decode(stdout), stderr: decode(stderr), code };
  }

  #note(entry: JournalEntry): void {
    if (this.journal.push(entry) > journalLimit) this.journal.shift();
  }
}
