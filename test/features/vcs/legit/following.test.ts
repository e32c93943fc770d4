// What other programs do to a repository, and how one is found.

import { describe, expect, test } from "bun:test";
import { mkdirSync, rmSync } from "node:fs";
import { defineVcsDetector, findRepository, run } from "keel";
import { defining } from "../../../support/in-process";
import { until } from "../../../support/wait";
import { cleanUpAfterEach, diff, goTo, keys, line, open, text } from "./driver";
import { fossilRepository, gitRepository, mercurialRepository, Repository } from "./repository";

cleanUpAfterEach();

const shows = (pattern) => until(() => pattern.test(text()) || text(), true);

describe("the status follows", () => {
  test("edits, new folders, staging, commits and branches, and the cursor stays", async () => {
    const repository = gitRepository({ "deep/er/a": "1\n", z: "1\n" }).write({ z: "2\n" });
    await open(repository);
    repository.write({ "deep/er/a": "2\n" });
    await shows(/modified {2}deep\/er\/a/);
    expect(line()).toBe("  modified  z");
    mkdirSync(repository.path("new"));
    repository.write({ z: "three\n" });
    await until(() => diff().text.includes("+three"));
    repository.write({ "new/b": "" });
    await shows(/Untracked files \(1\)\n {2}new\/b/);
    rmSync(repository.path("new"), { recursive: true });
    repository.write({ "new/c": "" });
    await shows(/Untracked files \(1\)\n {2}new\/c/);
    repository.write({ "new/d": "" });
    await shows(/Untracked files \(2\)/);
    repository.git("add", "z");
    await shows(/Staged changes \(1\)/);
    repository.git("commit", "-qm", "outside");
    await shows(/main outside/);
    repository.git("branch", "nested/name");
    await shows(/nested\/name/);
  });

  test("a commit in a linked work tree", async () => {
    const [main, linked] = [gitRepository({ a: "1\n" }), new Repository()];
    main.git("worktree", "add", "-q", "--detach", linked.root);
    await open(linked.write({ b: "" }));
    linked.write({ c: "" });
    await shows(/Untracked files \(2\)/);
    linked.git("commit", "-q", "--allow-empty", "-m", "outside");
    await shows(/outside/);
  });

  test.each([
    ["hg", mercurialRepository],
    ["fossil", fossilRepository],
  ])("%s", async (program, make) => {
    const repository = make();
    await open(repository);
    repository.write({ a: "1\n" });
    await shows(/Untracked/);
    repository.exec(program, "add", "a");
    await shows(/Changes to commit/);
  });
});

describe("a VCS detector", () => {
  test(
    "finds a work tree whose repository lies elsewhere",
    defining(async () => {
      const [store, home] = [new Repository(), new Repository().write({ "sub/rc": "1\n" })];
      store.git("init", "-q", "--bare", "-b", "main");
      expect(await findRepository(home.root)).toBeUndefined();
      defineVcsDetector({
        name: "dots",
        detect: (folder) => (folder === home.root ? { gitDir: store.root } : undefined),
      });
      await run("legit-status", home.path("sub"));
      goTo("sub/rc");
      await keys("s c c x C-c C-c");
      expect(store.git("show", "main:sub/rc")).toBe("1");
    }),
  );

  test(
    "chooses the system, passes over a repository, and is named when it fails",
    defining(async () => {
      const outer = gitRepository({ "inner/a": "" });
      outer.exec("hg", "init");
      outer.git("init", "-q", "inner");
      const answers = { [outer.root]: "hg", [outer.path("inner")]: false };
      const undo = defineVcsDetector({ name: "mine", detect: (folder) => answers[folder] });
      expect(await findRepository(outer.path("inner/a"))).toMatchObject({ name: "hg", root: outer.root });
      answers[outer.root] = "svn";
      await expect(findRepository(outer.root)).rejects.toThrow(/detector mine failed.*must return "git"/);
      undo();
      expect((await findRepository(outer.root)).name).toBe("git");
    }),
  );
});
