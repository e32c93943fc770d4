import { records } from "./bytes";
import { namedByFossil } from "./named";
import { operand, Program, privateFolder, type Restraint, withoutComments } from "./program";
import type { Change, Commit, LogQuery, Vcs, VcsOptions } from "./types";

const kinds: Record<string, string> = { EDITED: "modified", ADDED: "new file", EXTRA: "" };
const separator = "\x1f";
/** Fossil's own differ, whatever `diff-command` says. */
const plainDiff = ["diff", "--internal", "--unified", "--verbose"];

/** Fossil has no way to end its options, but a path that starts with a dot cannot be one. */
const local = (path: string): string => `./${path}`;

function parseChange(line: string): Change[] {
  const [, state, names = ""] = /^([A-Z_]+) +(.*)$/.exec(line) ?? [];
  if (!state || /^(MERGED_WITH|CHERRYPICK|BACKOUT|INTEGRATE)$/.test(state)) return [];
  const [path = "", from] = names.split("  ->  ").reverse();
  const area = state === "EXTRA" ? "untracked" : state === "MISSING" ? "unstaged" : "staged";
  return [{ area, path, from, kind: from ? "renamed" : (kinds[state] ?? state.toLowerCase().replaceAll("_", " ")) }];
}

function parseCommit(line: string): Commit[] {
  const [id = "", author = "", date, tags = "", subject] = line.split(separator);
  if (subject === undefined) return [];
  const time = Date.parse(`${date?.replace(" ", "T")}Z`) / 1000;
  return [{ id, short: id.slice(0, 10), parents: [], author, time, refs: tags.split(", ").filter(Boolean), subject }];
}

class FossilProgram extends Program {
  /** TH1 hooks run with every command, and nothing turns them off. */
  protected restraint(_args: readonly string[], query: boolean): Restraint {
    return { needs: namedByFossil(this.root).filter((name) => !query || name === "th1-hooks") };
  }
}

export function openFossil(root: string, options: () => VcsOptions): Vcs {
  const fossil = new FossilProgram("fossil", root, options);

  /** With a limit of 0, all of them. */
  async function timeline({ scope, revision = "current", path }: LogQuery, limit: number): Promise<Commit[]> {
    const output = await fossil.read([
      "timeline",
      ...(scope ? [] : ["ancestors", operand(revision)]),
      ...["--type", "ci", "--width", "0", "--limit", String(limit)],
      ...["--format", ["%H", "%a", "%d", "%t", "%c"].join(separator)],
      ...(path ? ["--path", local(path)] : []),
    ]);
    return records(output, "\n").flatMap(parseCommit);
  }

  return {
    name: "fossil",
    title: "Fossil",
    root,
    journal: fossil.journal,
    // One command at a time, as each may lock the checkout's database.
    async status() {
      const changed = await fossil.read(["changes", "--differ", "--classify", "--dotfiles"]);
      const branch = (await fossil.read(["branch", "current"])).trim();
      const recent = await timeline({}, options().recentCommits);
      const changes = records(changed, "\n").flatMap(parseChange);
      return { branch, head: recent[0]?.id, changes, recent, operations: [], stashes: [], unpushed: [], unpulled: [] };
    },
    async branches() {
      const lines = records(await fossil.read(["branch", "list", "-t"]), "\n");
      return lines.map((line) => ({ name: line.replace(/^[ #*]+/, ""), current: /^[ #]*\*/.test(line), subject: "" }));
    },
    switchBranch: (name, attendant) => fossil.write(["update", "--nosync", operand(name)], { attendant }),
    async createBranch(name, base, attendant) {
      await fossil.write(["branch", "new", operand(name), operand(base)], { attendant });
      return this.switchBranch(name, attendant);
    },
    diff: (what) => fossil.read([...plainDiff, ...(typeof what === "string" ? [] : [local(what.path)])]),
    async show(id) {
      const description = await fossil.read(["info", operand(id)]);
      const hasParent = /^parent:/m.test(description);
      return `${description}\n${hasParent ? await fossil.read([...plainDiff, "--checkin", id]) : ""}`;
    },
    async add(changes) {
      for (const [area, command] of [
        ["untracked", "add"],
        ["unstaged", "rm"],
      ] as const) {
        const paths = changes.filter((change) => change.area === area).map(({ path }) => local(path));
        if (paths.length > 0) await fossil.write([command, ...paths]);
      }
    },
    draft: async () => ({ text: "", comment: "#" }),
    async commit(message, _switches, attendant) {
      using folder = privateFolder();
      const file = folder.write("message", withoutComments(message));
      // Its warnings are questions about line ends and encodings, which nobody could answer.
      return await fossil.write(["commit", "--no-prompt", "--no-warnings", "--message-file", file], { attendant });
    },
    log: async (query, skip, limit) => (await timeline(query, skip + limit)).slice(skip),
    count: async (query) => (await timeline(query, 0)).length,
  };
}
