// One suite for every system, against its real program.

import { describe, expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { locate, openVcs } from "../../../../../src/features/vcs/legit/vcs/detect";
import { parseDiff } from "../../../../../src/features/vcs/legit/vcs/diff";
import { fossilRepository, gitRepository, mercurialRepository, options } from "../repository";

const systems = [
  { name: "git", make: gitRepository, trunk: "main", log: ["git", "log"], own: 0 },
  { name: "hg", make: mercurialRepository, trunk: "default", log: ["hg", "log", "-v"], own: 0 },
  { name: "fossil", make: fossilRepository, trunk: "trunk", log: ["fossil", "timeline"], own: 1 },
];
const names = ["-dash.txt", "a b.txt", "sub/é.txt"];

describe.each(systems)("$name", ({ name, make, trunk, log, own }) => {
  let repository;
  let vcs;
  const changes = async () => (await vcs.status()).changes.toSorted((a, b) => (a.path < b.path ? -1 : 1));
  const addAll = async () => vcs.add((await changes()).filter(({ area }) => area !== "staged"));

  test("is found from a subfolder, and lists untracked files", async () => {
    repository = make().write(Object.fromEntries(names.map((file) => [file, "one\ntwo\n"])));
    const found = locate(repository.path("sub/new/file"), options().order);
    expect(found).toEqual({ name, root: repository.root });
    vcs = await openVcs(found, options);
    const status = await vcs.status();
    expect(status.branch).toBe(trunk);
    expect(status.changes.map(({ area, path }) => `${area} ${path}`).sort()).toEqual(
      names.map((file) => `untracked ${file}`),
    );
  });

  test("adds and commits, without the comments", async () => {
    await addAll();
    expect((await changes()).map(({ area, kind }) => `${area} ${kind}`)).toEqual(names.map(() => "staged new file"));
    await vcs.commit({ ...(await vcs.draft()), text: "Début\n# not this\n" });
    expect(repository.exec(...log)).toContain("Début");
    expect(repository.exec(...log)).not.toContain("not this");
    expect(await changes()).toEqual([]);
  });

  test("gives the diff of one file", async () => {
    repository.write({ "-dash.txt": "one\n2\n", "a b.txt": "other\n" });
    const { files } = parseDiff(await vcs.diff((await changes())[0]));
    expect(files.map(({ path, hunks }) => [path, hunks[0].lines])).toEqual([["-dash.txt", [" one", "-two", "+2"]]]);
  });

  test("records a deletion, and pages and shows its log", async () => {
    rmSync(repository.path("sub/é.txt"));
    await addAll();
    await vcs.commit({ text: "Second" });
    expect(await changes()).toEqual([]);
    const [[newest], [older]] = [await vcs.log({}, 0, 1), await vcs.log({}, 1, 1)];
    expect([newest.subject, older.subject, await vcs.count({})]).toEqual(["Second", "Début", 2 + own]);
    expect(Math.abs(newest.time - Date.now() / 1000)).toBeLessThan(600);
    expect(await vcs.show(newest.id)).toMatch(/Second.*\n\+2\n/s);
  });

  test("makes and switches branches", async () => {
    await vcs.createBranch("topic", trunk);
    expect((await vcs.branches()).filter(({ current }) => current).map((branch) => branch.name)).toEqual(["topic"]);
    await vcs.switchBranch(trunk);
    expect((await vcs.status()).branch).toBe(trunk);
  });

  test("fails in the program's own words", async () => {
    await expect(vcs.switchBranch("nowhere")).rejects.toThrow(/nowhere/);
    expect(vcs.journal.at(-1).code).toBeGreaterThan(0);
  });
});

test("the order decides between two systems in one folder, and the nearest folder comes first", () => {
  const repository = gitRepository().write({ ".hg/requires": "", "inner/.hg/requires": "" });
  expect(locate(repository.root, ["git", "hg"]).name).toBe("git");
  expect(locate(repository.root, ["hg", "git"]).name).toBe("hg");
  expect(locate(repository.path("inner"), ["git", "hg"]).name).toBe("hg");
});

test("a missing program is named", async () => {
  const missing = () => ({ ...options(), programs: { git: ["/no/such/git"] } });
  await expect(openVcs({ name: "git", root: gitRepository().root }, missing)).rejects.toThrow(
    "/no/such/git was not found",
  );
});
