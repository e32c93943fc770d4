// Runs Git through simple-git. The one place that tames the user's configuration.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { readFileBytes } from "keel/core";
import { simpleGit } from "simple-git";
import { decode, encode } from "../bytes";
import { openChannel } from "../channel";
import { type Finished, Program, type Restraint, type RunOptions, settled } from "../program";
import type { JournalEntry } from "../types";
import { Named } from "./named";

const alwaysConfig = ["color.ui=false", "core.fsmonitor=false", "log.showSignature=false"];

/** Hooks inherit `-c` settings, so those that only shape output are kept from commands that run hooks. */
const queryConfig = [
  ...alwaysConfig,
  "core.quotePath=false",
  "core.bigFileThreshold=16m",
  "diff.autoRefreshIndex=false",
  "diff.suppressBlankEmpty=false",
  "i18n.logOutputEncoding=UTF-8",
  "log.follow=false",
  "log.showRoot=true",
  "status.aheadBehind=true",
];

/** Set when Git itself started Keel, these would turn every command on that one repository, or change its meaning. */
const foreign =
  /^GIT_(DIR|WORK_TREE|COMMON_DIR|INDEX_FILE|OBJECT_DIRECTORY|PREFIX|CONFIG_PARAMETERS|DIFF_OPTS|REFLOG_ACTION|\w+_PATHSPECS)$/;

const offline = { GIT_ALLOW_PROTOCOL: "none" };

/** Unlike `-c`, this takes any name, even one with an equals sign. */
function configEnvironment(settings: readonly [key: string, value: string][]): Record<string, string> {
  const given = Number(process.env.GIT_CONFIG_COUNT ?? 0);
  const pairs = settings.flatMap(([key, value], index) => [
    [`GIT_CONFIG_KEY_${given + index}`, key],
    [`GIT_CONFIG_VALUE_${given + index}`, value],
  ]);
  return { ...Object.fromEntries(pairs), GIT_CONFIG_COUNT: String(given + settings.length) };
}

/** A pathspec for exactly this path. `--literal-pathspecs` would also reach the user's hooks. */
export const literal = (path: string): string => `:(literal)${path}`;

/** Makes a command take its paths from standard input, which has no length limit and carries any bytes. */
export const pathsFromInput = ["--pathspec-from-file=-", "--pathspec-file-nul"];

export const nulTerminated = (items: readonly string[]): Buffer => encode(items.map((item) => `${item}\0`).join(""));

export class GitProgram extends Program {
  /** The folder with this work tree's HEAD and index. */
  gitDir = "";
  /** The folder with the references, which linked work trees share. */
  commonDir = "";
  /** The options that say where the repository is, if Git cannot find it from the root. */
  location: readonly string[] = [];

  #beganRebase = false;
  #named: Promise<Named> | undefined;

  /** The programs that the repository names. */
  async named(): Promise<Named> {
    const reading = this.#named;
    const known = await reading?.catch(() => undefined);
    if (known?.isCurrent) return known;
    const ask = async (folder: string, args: readonly string[]): Promise<string> => {
      // A submodule that Git cannot open has no say. For the repository itself, the failure is the user's to see.
      const options = { query: true, env: offline, accept: folder === this.root ? [0] : [0, 128] };
      return (await this.runAsIs([...(folder === this.root ? [] : ["-C", folder]), ...args], options)).stdout;
    };
    if (!this.#named || this.#named === reading) this.#named = Named.read(this.root, ask);
    return this.#named;
  }

  /** The id that a reference such as `CHERRY_PICK_HEAD` holds. In a reftable repository it is no file. */
  async pseudoRef(name: string): Promise<string | undefined> {
    const mayExist = [name, "reftable"].some((file) => existsSync(join(this.gitDir, file)));
    return mayExist ? this.resolve(name) : undefined;
  }

  /** Saves running Git to learn that there are none. */
  mayHaveStashes(): boolean {
    return ["logs/refs/stash", "reftable"].some((name) => existsSync(join(this.commonDir, name)));
  }

  /** The text of a file in `gitDir`, if it is there. */
  stateFile(name: string): string | undefined {
    try {
      return decode(readFileBytes(join(this.gitDir, name)));
    } catch {
      return undefined;
    }
  }

  async config(name: string, ...flags: string[]): Promise<string | undefined> {
    return (await this.read(["config", ...flags, "--get", name], { accept: [0, 1] })).trimEnd() || undefined;
  }

  /** The id of the commit that a revision names, if it names one. */
  async resolve(revision: string): Promise<string | undefined> {
    if (!/^[^-^]/.test(revision)) return undefined;
    const args = ["rev-parse", "--verify", "--quiet", `${revision}^{commit}`];
    return (await this.read(args, { accept: [0, 1, 128] })).trim() || undefined;
  }

  protected async restraint(args: readonly string[], query: boolean): Promise<Restraint> {
    const named = await this.named();
    const command = args.find((word, index) => !word.startsWith("-") && args[index - 1] !== "-c") ?? "";
    const needs = [...named.uncontrollable, ...(query ? [] : named.neededBy(command))];
    const goesOn = command === "rebase" && args.some((word) => /^--(continue|skip)$/.test(word));
    // The steps of a rebase that began here are the user's own.
    this.#beganRebase ||= command === "rebase" && !goesOn && !args.includes("--abort");
    if (goesOn && !this.#beganRebase)
      needs.push(...(this.stateFile("rebase-merge/git-rebase-todo")?.match(/^\s*(x|exec)\s.*/gm) ?? []));
    const settings = [...named.overrides];
    // Where the hooks are is also a question that Keel asks.
    if (named.hasOwnHooks && command !== "rev-parse") settings.push(["core.hooksPath", "/dev/null"]);
    return { needs, env: { ...configEnvironment(settings), ...(named.namesTransport && offline) } };
  }

  protected override async spawn(
    [binary = "git", ...first]: readonly string[],
    args: readonly string[],
    { query, input = Buffer.alloc(0), env: given, attendant }: RunOptions,
    entry: JournalEntry,
  ): Promise<Finished> {
    using channel = attendant && (await openChannel(attendant));
    const env = {
      ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !foreign.test(name))),
      GIT_TERMINAL_PROMPT: "0",
      GIT_EDITOR: "true",
      // A look at the repository must not take the lock from under a command in a terminal.
      ...(query && { GIT_OPTIONAL_LOCKS: "0" }),
      ...channel?.env,
      ...given,
    };
    // With -C, the command is for a submodule.
    const location = args[0] === "-C" ? [] : this.location;
    let finished: Finished = { stdout: "", stderr: "", code: -1 };
    await simpleGit({
      baseDir: this.root,
      binary,
      abort: attendant?.signal,
      // The program, the settings and the environment are the user's own or Keel's, never a repository's.
      allowConfig: ["*"],
      allowEnvironment: Object.keys(env),
      unsafe: {
        allowUnsafeCustomBinary: true,
        allowUnsafeConfigPaths: true,
        allowUnsafeConfigEnvCount: true,
        allowAbbreviatedOptions: true,
      },
      // A hook or an ssh master may leave a child behind that holds the pipes open.
      completion: { onClose: true, onExit: query ? false : 500 },
      input: () => input,
      // Only here does simple-git give the exit code, and the output as bytes.
      errors(error, { stdOut, stdErr, exitCode }) {
        finished = {
          stdout: decode(Buffer.concat(stdOut)),
          stderr: decode(Buffer.concat(stdErr)),
          code: exitCode ?? -1,
        };
        return error instanceof Error && "plugin" in error ? error : undefined;
      },
    })
      .env(env)
      .outputHandler((_command, _stdout, stderr) => {
        // simple-git sleeps for 50 ms after a command that printed nothing.
        queueMicrotask(() => stderr.emit("data", Buffer.alloc(0)));
        if (!attendant) return;
        stderr.on("data", (chunk: Buffer) => {
          entry.output += chunk.toString();
          const line = settled(chunk.toString()).split("\n").at(-1);
          if (line) attendant.progress(line);
        });
      })
      .raw([...first, ...location, ...(query ? queryConfig : alwaysConfig).flatMap((value) => ["-c", value]), ...args]);
    return finished;
  }
}
