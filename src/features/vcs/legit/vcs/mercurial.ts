import { z } from "zod";
import { encode, records } from "./bytes";
import { namedByMercurial } from "./named";
import { operand, Program, type Restraint, withoutComments } from "./program";
import type { Change, Commit, LogQuery, Vcs, VcsOptions } from "./types";

const kinds: Record<string, string> = { M: "modified", A: "new file", R: "deleted", "!": "missing", "?": "" };
const nullId = /^0+$/;

const commitsSchema = z.array(
  z.object({
    node: z.string(),
    user: z.string(),
    date: z.tuple([z.number(), z.number()]),
    desc: z.string(),
    parents: z.array(z.string()),
    bookmarks: z.array(z.string()),
    tags: z.array(z.string()),
  }),
);

function parseStatus(output: string): Change[] {
  const lines = records(output);
  const changes = lines.flatMap((line, index): Change[] => {
    const kind = kinds[line.charAt(0)];
    if (kind === undefined) return [];
    const from = lines[index + 1]?.startsWith(" ") ? lines[index + 1]?.slice(2) : undefined;
    const area = line[0] === "?" ? "untracked" : line[0] === "!" ? "unstaged" : "staged";
    const moved = from && (lines.includes(`R ${from}`) ? "renamed" : "copied");
    return [{ area, path: line.slice(2), kind: moved || kind, from }];
  });
  return changes.filter(({ kind, path }) => kind !== "deleted" || !changes.some(({ from }) => from === path));
}

class MercurialProgram extends Program {
  protected restraint(_args: readonly string[], query: boolean): Restraint {
    const named = namedByMercurial(this.root);
    if (!query || named.length === 0) return { needs: named };
    return { needs: [], env: { HGRCSKIPREPO: "1" } };
  }
}

export function openMercurial(root: string, options: () => VcsOptions): Vcs {
  const hg = new MercurialProgram("hg", root, options);
  const revisions = ({ scope, revision = ".", path }: LogQuery): string[] => [
    "--rev",
    scope ? "reverse(all())" : `reverse(::${JSON.stringify(revision)})`,
    ...(path ? ["--", `path:${path}`] : []),
  ];

  async function log(query: LogQuery, skip: number, limit: number): Promise<Commit[]> {
    const output = await hg.read(["log", "-Tjson", `--limit=${skip + limit}`, ...revisions(query)]);
    return commitsSchema
      .parse(JSON.parse(output))
      .filter(({ node }) => !nullId.test(node))
      .slice(skip)
      .map(({ node, user, date, desc, parents, bookmarks, tags }) => ({
        id: node,
        short: node.slice(0, 12),
        parents: parents.filter((parent) => !nullId.test(parent)),
        author: user.replace(/ <.*/, ""),
        time: date[0],
        refs: [...bookmarks, ...tags],
        subject: desc.split("\n")[0] ?? "",
      }));
  }

  const currentBranch = async (): Promise<string> => (await hg.read(["branch"])).trim();

  return {
    name: "hg",
    title: "Mercurial",
    root,
    journal: hg.journal,
    log,
    async status() {
      const [changes, branch, recent] = await Promise.all([
        hg.read(["status", "--print0", "--copies"]).then(parseStatus),
        currentBranch(),
        log({}, 0, options().recentCommits),
      ]);
      const withheld = hg.isTrusted ? [] : namedByMercurial(root);
      return {
        branch,
        head: recent[0]?.id,
        changes,
        recent,
        withheld,
        operations: [],
        stashes: [],
        unpushed: [],
        unpulled: [],
      };
    },
    async branches() {
      const [names, current] = await Promise.all([hg.read(["branches", "-T{branch}\\n"]), currentBranch()]);
      return [...new Set([...records(names, "\n"), current])].map((name) => ({
        name,
        current: name === current,
        subject: "",
      }));
    },
    async switchBranch(name, attendant) {
      const said = await hg.write(["update", "--noninteractive", "--", operand(name)], { attendant });
      // The name of a branch with no commit yet outlasts an update to the same revision.
      await hg.write(["branch", "--clean"]);
      return said;
    },
    async createBranch(name, base, attendant) {
      if (base !== (await currentBranch())) await this.switchBranch(base, attendant);
      return hg.write(["branch", "--", operand(name)]);
    },
    diff(what) {
      const paths = typeof what === "string" ? [] : [what.path, what.from ?? what.path];
      return hg.read(["diff", "--git", "--no-binary", "--", ...paths.map((path) => `path:${path}`)]);
    },
    show(id) {
      const template =
        "changeset {rev}:{node}\\nAuthor: {author}\\nDate:   {date|isodate}\\n\\n{indent(desc, '    ')}\\n\\n";
      return hg.read(["log", "--patch", "--git", `--template=${template}`, "--rev", operand(id)]);
    },
    async add(changes) {
      const input = encode(changes.map(({ path }) => `path:${path}\0`).join(""));
      await hg.write(["addremove", "--similarity=0", "listfile0:/dev/stdin"], { input });
    },
    draft: async () => ({ text: "", comment: "#" }),
    commit: (message, _switches, attendant) =>
      hg.write(["commit", "--logfile=-"], { input: encode(withoutComments(message)), attendant }),
    count: async (query) => (await hg.read(["log", "-Tx", ...revisions(query)])).length,
  };
}
