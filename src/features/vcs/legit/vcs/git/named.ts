// The programs that a repository names in its own configuration and hooks, and the settings that keep Git from them.
// A clone brings none of these along, but an archive of a work tree does.

import { accessSync, constants, existsSync, readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { records } from "../bytes";

/** Runs a Git command that starts no other program, and gives its output. */
export type Ask = (folder: string, args: readonly string[]) => Promise<string>;

interface Entry {
  readonly own: boolean;
  readonly file: string;
  readonly key: string;
  readonly value: string;
}

/** Keel has no use for these, so it does without them and asks nothing. */
const dispensable =
  /^(diff\.(.+\.(textconv|command)|external)|core\.(editor|pager|askpass|fsmonitor)|sequence\.editor)$/s;

const committing = /^(commit|merge|pull|rebase|cherry-pick|revert|am|hook|tag)$/;
const connecting = /^(fetch|pull|push|remote|submodule)$/;
const any = /^/;

/** The commands that would do something else without each setting: store a file unencrypted, say, or not sign. */
const needed: [setting: RegExp, commands: RegExp][] = [
  [/^filter\..*\.(clean|smudge|process)$/s, any],
  [/^lfs\.(extension\..*\.(clean|smudge)|customtransfer\..*\.(path|args))$/s, any],
  [/^(merge\..*\.driver|hook\..*\.command|gc\.recentobjectshook|core\.alternaterefscommand)$/s, any],
  [/^(gpg\.(.*\.)?(program|defaultkeycommand)|trailer\..*\.(cmd|command))$/s, RegExp(`${committing.source}|^push$`)],
  [/^(core\.(sshcommand|gitproxy)|credential\.(.*\.)?helper|protocol\.(ext\.)?allow)$/s, connecting],
  [/^remote\..*\.(uploadpack|receivepack|vcs)$/s, connecting],
];

/** The commands that may run each kind of hook. Any other hook may run with any command. */
const hookCommands: [hooks: RegExp, commands: RegExp][] = [
  [/commit|merge|rewrite|rebase|applypatch/, committing],
  [/push|receive|update/, /^push$/],
  [/checkout/, /^(checkout|switch|restore|rebase|pull|worktree|bisect|stash|submodule)$/],
];

const commandsNeeding = (key: string): RegExp | undefined => needed.find(([setting]) => setting.test(key))?.[1];

function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.ino} ${stats?.size} ${stats?.ctimeMs}`;
}

function hooksIn(folder: string): string[] {
  const runs = (name: string): boolean => {
    try {
      accessSync(join(folder, name), constants.X_OK);
      return /^[a-z\d-]+$/.test(name);
    } catch {
      return false;
    }
  };
  return statSync(folder, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(folder).filter(runs) : [];
}

/** What one reading of a repository and its submodules found. */
export class Named {
  /** The settings that put the user's own program, or none, in the place of each of the repository's. */
  readonly overrides = new Map<string, string>();
  /** The settings that some change to the repository cannot do without. */
  readonly settings: string[] = [];
  /** What even a query cannot be kept from. */
  readonly uncontrollable: string[] = [];
  readonly #hookFolders: string[] = [];
  /** Those of remotes on this disk, which a push runs. */
  readonly #remoteHookFolders: string[] = [];
  readonly #stamps = new Map<string, string>();
  #conditional = false;

  static async read(root: string, ask: Ask): Promise<Named> {
    const named = new Named();
    await named.#add(root, ask);
    return named;
  }

  /** Whether nothing that it was read from has changed. */
  get isCurrent(): boolean {
    return !this.#conditional && this.#stamps.entries().every(([path, stamp]) => stampOf(path) === stamp);
  }

  /** Whether reaching a remote may run one of its programs. In a partial clone, any command may have to. */
  get namesTransport(): boolean {
    return this.settings.some((key) => commandsNeeding(key) === connecting);
  }

  get hasOwnHooks(): boolean {
    return this.#hookFolders.length > 0;
  }

  /** The repository's programs that a command which changes something may run. */
  neededBy(command: string): string[] {
    const folders = [...this.#hookFolders, ...(command === "push" ? this.#remoteHookFolders : [])];
    const settings = this.settings.filter((key) => commandsNeeding(key)?.test(command) ?? true);
    const hooks = folders
      .flatMap(hooksIn)
      .filter((hook) => hookCommands.find(([kind]) => kind.test(hook))?.[1].test(command) ?? true);
    return [...new Set([...hooks.map((hook) => `the ${hook} hook`), ...settings])];
  }

  #watch(...paths: string[]): void {
    for (const path of paths) if (!this.#stamps.has(path)) this.#stamps.set(path, stampOf(path));
  }

  async #add(root: string, ask: Ask): Promise<void> {
    const [gitDir, commonDir] = records(await ask(root, ["rev-parse", "--git-dir", "--git-common-dir"]), "\n").map(
      (folder) => resolve(root, folder),
    );
    if (!gitDir || !commonDir || this.#stamps.has(join(gitDir, "index"))) return;
    this.#watch(join(commonDir, "config"), join(gitDir, "config.worktree"), join(gitDir, "index"));
    const [config, index] = await Promise.all([
      ask(root, ["config", "--list", "-z", "--show-scope", "--show-origin"]),
      ask(root, ["ls-files", "--stage", "-z"]),
    ]);
    const entries = [...config.matchAll(/([^\0]*)\0([^\0]*)\0([^\0\n]*)\n?([^\0]*)\0/g)].map(
      ([, scope = "", origin = "", key = "", value = ""]): Entry => ({
        own: !/^(system|global|command)$/.test(scope),
        file: resolve(root, origin.replace(/^file:/, "")),
        key,
        value,
      }),
    );
    this.#watch(...entries.map(({ file }) => file));
    this.#addSettings(entries);
    const hooks = entries.findLast(({ key }) => key === "core.hookspath");
    if (!hooks) this.#hookFolders.push(join(commonDir, "hooks"));
    else if (hooks.own || !/^[/~]/.test(hooks.value))
      this.#hookFolders.push(resolve(root, (await ask(root, ["rev-parse", "--git-path", "hooks"])).trimEnd()));
    for (const { key, value } of entries) {
      const path = resolve(root, value.replace(/^file:\/\//, ""));
      if (/^remote\..+\.(push)?url$/.test(key))
        this.#remoteHookFolders.push(join(path, "hooks"), join(path, ".git/hooks"));
    }
    // Git looks into each submodule that is checked out, under that one's own configuration.
    for (const [, path = ""] of index.matchAll(/(?:^|\0)160000 [^\t]*\t([^\0]*)/g)) {
      if (!path.isWellFormed()) this.uncontrollable.push("the programs of a submodule with an odd name");
      this.#watch(join(root, path, ".git"));
      if (existsSync(join(root, path, ".git"))) await this.#add(join(root, path), ask);
    }
  }

  #addSettings(entries: readonly Entry[]): void {
    for (const { own, key, value } of entries) {
      if (!own) continue;
      // What an include brings in may depend on the branch, or on a file that is not there yet.
      if (/^include(if\..+)?\.path$/s.test(key)) this.#conditional = true;
      const users = entries.findLast((other) => !other.own && other.key === key)?.value;
      if (value === users || value === "") continue;
      // Such a name cannot be passed back to Git, so nothing could keep it from the program.
      if (!/^[\x20-\x7e]*$/.test(key) && key.startsWith("filter."))
        this.uncontrollable.push("a filter with an odd name");
      if (dispensable.test(key)) this.overrides.set(key, users ?? (key.endsWith("textconv") ? "cat" : "false"));
      if (/^submodule\..+\.update$/.test(key) && value.startsWith("!")) this.settings.push(key);
      if (!commandsNeeding(key)) continue;
      this.settings.push(key);
      this.overrides.set(key, users ?? (key.startsWith("protocol.") ? "never" : ""));
      if (key.startsWith("filter.")) this.overrides.set(key.replace(/\w+$/, "required"), "false");
    }
  }
}
