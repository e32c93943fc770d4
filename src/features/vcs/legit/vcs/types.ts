// What a version control system offers. Nothing in this folder knows of the editor.

export type VcsName = "git" | "fossil" | "hg";

/** Decides whether the programs that a repository names, such as its hooks and filters, may run. */
export interface Trust {
  has(root: string): boolean;
  /** Resolves once the repository is trusted, and rejects if it is not to be. */
  demand(root: string, programs: readonly string[]): Promise<void>;
}

export interface VcsOptions {
  /** Without it, every repository is trusted. */
  readonly trust?: Trust;
  /** Each program, with any arguments that come before those of a command. */
  readonly programs: Readonly<Record<VcsName, readonly string[]>>;
  /** Which system wins in a folder that several manage. */
  readonly order: readonly VcsName[];
  readonly recentCommits: number;
  /** A sort key of `git for-each-ref`. */
  readonly branchOrder: string;
  /** Added to `git diff` and `git show`. */
  readonly diffArgs: readonly string[];
  /** Whether the journal also lists queries and patches. */
  readonly verbose: boolean;
}

/** A refusal, or a failure in the program's own words. */
export class VcsError extends Error {
  override name = "VcsError";
}

/** Where a change is. Without a staging area, every change to a tracked file is `staged`: the next commit takes it. */
export type Area = "conflicts" | "untracked" | "unstaged" | "staged";

export interface Change {
  readonly area: Area;
  /** From the root. An untracked folder ends in a slash. */
  readonly path: string;
  /** The name before a rename or copy. */
  readonly from?: string;
  /** `modified`, `new file`, `deleted`, `renamed`, `both modified` and so on. */
  readonly kind: string;
  readonly submodule?: boolean;
}

export interface Commit {
  readonly id: string;
  readonly short: string;
  readonly parents: readonly string[];
  readonly author: string;
  /** Seconds since 1970. */
  readonly time: number;
  readonly refs: readonly string[];
  readonly subject: string;
  /** Its name in a reflog, such as `stash@{0}`. */
  readonly selector?: string;
}

export interface Operation {
  readonly name: "rebase" | "merge" | "cherry-pick" | "revert" | "am" | "bisect";
  readonly detail: string;
  /** The commit that it has stopped at, and a word or two for why. */
  readonly at?: { readonly label: string; readonly commit: Commit | undefined };
  /** The lines of a rebase plan that are still to run, or a bisect's verdicts. */
  readonly todo?: readonly string[];
}

export interface Worktree {
  readonly path: string;
  readonly head?: string;
  /** Absent on a detached HEAD. */
  readonly branch?: string;
  readonly current: boolean;
  /** One that is prunable has lost its folder. */
  readonly state?: "bare" | "locked" | "prunable";
}

export interface Upstream {
  readonly name: string;
  readonly gone: boolean;
  readonly ahead: number;
  readonly behind: number;
}

export interface Status {
  /** Absent on a detached HEAD. */
  readonly branch?: string;
  /** Absent before the first commit. */
  readonly head?: string;
  readonly upstream?: Upstream;
  readonly operations: readonly Operation[];
  /** What the repository names and this status was read without, as it is not trusted. */
  readonly withheld?: readonly string[];
  readonly changes: readonly Change[];
  readonly stashes: readonly Commit[];
  readonly unpushed: readonly Commit[];
  readonly unpulled: readonly Commit[];
  readonly recent: readonly Commit[];
  /** All of them, if there are several. */
  readonly worktrees?: readonly Worktree[];
}

export interface Branch {
  readonly name: string;
  readonly current: boolean;
  readonly subject: string;
}

export interface LogQuery {
  /** By default the history of what is checked out. */
  readonly scope?: "branches" | "all";
  readonly revision?: string;
  readonly path?: string;
  /** Lists the earlier positions of `revision` in place of its ancestors. */
  readonly reflog?: boolean;
  readonly switches?: readonly string[];
}

/** A message to edit. Lines that start with `comment`, if there is one, are not recorded. */
export interface Draft {
  readonly text: string;
  readonly comment?: string;
}

/** Whoever watches a command run, and answers its questions. A rejection tells the program that they gave up. */
export interface Attendant {
  readonly signal: AbortSignal;
  progress(line: string): void;
  /** Resolves when the file has been edited. `comment` starts its comments, where that is not as configured. */
  edit(file: string, comment?: string): Promise<void>;
  /** To a question of yes or no, any answer is a yes. */
  ask(question: string, yesOrNo?: boolean): Promise<string>;
  /** Shows what needs no answer, such as a request to touch a security key, until the result is called. */
  notify(text: string): () => void;
}

export interface JournalEntry {
  readonly command: readonly string[];
  output: string;
  /** Absent while it runs. */
  code?: number;
}

export interface Vcs {
  readonly name: VcsName;
  readonly title: string;
  readonly root: string;
  /** The commands that were run, oldest first. */
  readonly journal: readonly JournalEntry[];
  status(): Promise<Status>;
  branches(): Promise<Branch[]>;
  switchBranch(name: string, attendant?: Attendant): Promise<string>;
  /** Makes a branch and switches to it. */
  createBranch(name: string, base: string, attendant?: Attendant): Promise<string>;
  /** The unified diff of one change, or of a whole area. */
  diff(what: Change | Area): Promise<string>;
  /** A commit's description, then its diff. */
  show(id: string): Promise<string>;
  /** Marks changes for the next commit. */
  add(changes: readonly Change[]): Promise<void>;
  draft(switches?: readonly string[]): Promise<Draft>;
  /** Resolves to what the program and its hooks printed. */
  commit(message: Draft, switches?: readonly string[], attendant?: Attendant): Promise<string>;
  log(query: LogQuery, skip: number, limit: number): Promise<Commit[]>;
  count(query: LogQuery): Promise<number>;
}
