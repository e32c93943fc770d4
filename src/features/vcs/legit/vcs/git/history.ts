// Reading commits, references and diffs.

import { records, unquote } from "../bytes";
import { parseDiff } from "../diff";
import { operand } from "../program";
import type { Area, Branch, Change, Commit, LogQuery } from "../types";
import { type GitProgram, literal } from "./program";

export interface BlamedLine {
  /** Absent for a line that is not committed yet. */
  readonly commit?: Commit;
  /** The file's name in that commit. */
  readonly path: string;
}

function selection({ scope, revision = "HEAD", reflog, path, switches = [] }: LogQuery): string[] {
  const scopes = { branches: ["--branches", "--remotes"], all: ["--exclude=refs/stash", "--all"] };
  return [
    // These two name nothing before the first commit, and after the last stash.
    ...(revision === "HEAD" || revision === "refs/stash" ? ["--ignore-missing"] : []),
    ...switches,
    ...(reflog ? ["--walk-reflogs"] : []),
    ...(scope ? scopes[scope] : []),
    operand(revision),
    ...(path ? ["--follow", "--", literal(path)] : ["--"]),
  ];
}

export async function log(git: GitProgram, query: LogQuery, skip: number, limit: number): Promise<Commit[]> {
  const format = ["%H", "%h", "%P", "%aN", "%at", "%D", "%gd", query.reflog ? "%gs" : "%s"].join("%n");
  // With --follow, --skip also counts the commits that leave the file alone.
  const skipped = query.path ? 0 : skip;
  const page = [`--skip=${skipped}`, `--max-count=${skip - skipped + limit}`];
  const output = await git.read([
    "log",
    "-z",
    "--no-color",
    "--decorate=short",
    `--format=${format}`,
    ...page,
    ...selection(query),
  ]);
  return records(output)
    .slice(skip - skipped)
    .map((record) => {
      const [id = "", short = "", parents = "", author = "", time, refs = "", selector, subject = ""] =
        record.split("\n");
      return {
        id,
        short,
        parents: records(parents, " "),
        author,
        time: Number(time),
        refs: records(refs, ", "),
        subject,
        selector: selector || undefined,
      };
    });
}

/** The commit that a revision names, if there is one. */
export async function findCommit(git: GitProgram, revision: string): Promise<Commit | undefined> {
  return /^\w+$/.test(revision) ? (await log(git, { revision, switches: ["--ignore-missing"] }, 0, 1))[0] : undefined;
}

export async function count(git: GitProgram, query: LogQuery): Promise<number> {
  if (!query.path && !query.reflog) return Number(await git.read(["rev-list", "--count", ...selection(query)]));
  return records(await git.read(["log", "-z", "--format=%h", ...selection(query)])).length;
}

export async function references(git: GitProgram, kind: "heads" | "remotes" | "tags"): Promise<Branch[]> {
  const format = "--format=%(refname:lstrip=2)%00%(HEAD)%00%(symref)%00%(subject)";
  const output = await git.read(["for-each-ref", `--sort=${git.options().branchOrder}`, format, `refs/${kind}`]);
  return records(output, "\n").flatMap((line) => {
    const [name = "", head, alias, subject = ""] = line.split("\0");
    return alias ? [] : [{ name, current: head === "*", subject }];
  });
}

/** The user's arguments, then those that keep the output a plain patch and run no program of the repository's. */
function diffArgs(git: GitProgram): string[] {
  const plain = [
    "--no-color",
    "--no-ext-diff",
    "--no-textconv",
    "--submodule=short",
    "--src-prefix=a/",
    "--dst-prefix=b/",
  ];
  return [...git.options().diffArgs, ...plain];
}

export async function diff(git: GitProgram, what: Change | Area): Promise<string> {
  const area = typeof what === "string" ? what : what.area;
  const args = ["diff", ...diffArgs(git), ...(area === "staged" ? ["--cached", "--find-renames"] : ["--no-renames"])];
  // Conflicts have a section of their own.
  if (typeof what === "string") return git.read([...args, `--diff-filter=${area === "conflicts" ? "U" : "u"}`]);
  if (area === "untracked") {
    // A bare dash would mean standard input.
    const path = what.path === "-" ? "./-" : what.path;
    return git.read([...args, "--no-index", "--", "/dev/null", path], { accept: [0, 1] });
  }
  const paths = [what.path, what.from ?? what.path];
  if (paths.every((path) => path.isWellFormed())) return git.read([...args, "--", ...paths.map(literal)]);
  // An argument cannot carry a name that is not UTF-8.
  const { lines, files } = parseDiff(await git.read(args));
  const own = files.filter(({ path }) => path === what.path);
  return own.flatMap(({ at, end }) => lines.slice(at, end).map((line) => `${line}\n`)).join("");
}

export function show(git: GitProgram, id: string): Promise<string> {
  const format = "--format=commit %H%d%nAuthor: %aN <%aE>%nDate:   %ai%n%n%w(0,4,4)%B";
  return git.read([
    "show",
    ...diffArgs(git),
    format,
    "--stat=72",
    "--patch",
    "--diff-merges=first-parent",
    operand(id),
    "--",
  ]);
}

/** A stash's changes, and the untracked files that it holds. */
export async function showStash(git: GitProgram, { id, parents }: Commit): Promise<string> {
  const untracked = parents[2] ? await git.read(["show", ...diffArgs(git), "--format=", parents[2], "--"]) : "";
  return (await show(git, id)) + untracked;
}

/** Where each line of `contents`, as the text of a file, comes from. */
export async function blame(git: GitProgram, path: string, contents: Uint8Array): Promise<BlamedLine[]> {
  const commits = new Map<string, Commit>();
  const lines: BlamedLine[] = [];
  let fields: Record<string, string> = {};
  const paths = new Map<string, string>();
  const args = ["blame", "--porcelain", "--no-textconv", "--contents=-", "--", path];
  for (const line of records(await git.read(args, { input: Buffer.from(contents) }), "\n")) {
    if (line[0] !== "\t") {
      const [name = "", ...value] = line.split(" ");
      if (fields.id) fields[name] = value.join(" ");
      else fields.id = name;
      continue;
    }
    // A commit is described only where it first appears.
    const { id = "", author = "", summary: subject = "", "author-time": time } = fields;
    const commit = commits.get(id) ?? {
      id,
      short: id.slice(0, 7),
      parents: [],
      refs: [],
      author,
      subject,
      time: Number(time),
    };
    commits.set(id, commit);
    if (fields.filename) paths.set(id, unquote(fields.filename));
    lines.push({ commit: /^0+$/.test(id) ? undefined : commit, path: paths.get(id) ?? path });
    fields = {};
  }
  return lines;
}
