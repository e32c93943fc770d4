// Bisecting, and work trees.

import { describe, expect, test } from "bun:test";
import { existsSync, realpathSync, rmSync } from "node:fs";
import { currentPrompt, run, visitFile } from "keel";
import { scratch } from "../../../support/scratch";
import { answer, cleanUpAfterEach, diff, goTo, keys, lastMessage, open, refusal, text } from "./driver";
import { gitRepository, Repository } from "./repository";

cleanUpAfterEach();

describe("bisect", () => {
  function eight() {
    const repository = gitRepository({ n: "0" });
    for (let n = 1; n < 8; n++) repository.commit(`c${n}`, { n: String(n) });
    return repository;
  }

  test("is stepped to the first bad commit, and ended", async () => {
    const repository = eight();
    await open(repository);
    expect(await refusal("B g")).toBe("No bisect is in progress");
    goTo("first");
    await keys("B B");
    expect(text()).toMatch(/Bisect in progress: 7 commits left, about 3 steps\n {2}testing \w+ c3\n.*B g good/s);
    for (let step = 0; step < 3; step++) await keys(repository.read("n") < 5 ? "B g" : "B b");
    expect(lastMessage()).toMatch(/^Bisect: done; first bad commit: \w+ c5$/);
    expect(diff().text).toContain("+5");
    await keys("B r");
    expect([repository.git("branch", "--show-current"), text().includes("Bisect")]).toEqual(["main", false]);
  });

  test("is finished by a command, and refuses ends in the wrong order", async () => {
    await open(eight());
    await expect(run("legit-bisect-start", "HEAD~7", "HEAD")).rejects.toThrow("must come before");
    await expect(run("legit-bisect-start", "--x", "HEAD")).rejects.toThrow("No commit is called --x");
    await run("legit-bisect-start", "HEAD", "HEAD~7");
    await run("legit-bisect-run", `test "$(cat n)" -lt '2'`);
    expect(text()).toMatch(/first bad commit \w+ c2/);
  });

  test("keeps the terms of one begun in a terminal, and says when skips leave it open", async () => {
    const repository = eight();
    repository.git("bisect", "start", "--term-new=slow", "--term-old=fast");
    await open(repository);
    expect(text()).toContain("it needs a slow and a fast commit");
    await keys("B b");
    await run("legit-bisect-good", "HEAD~2");
    await keys("B k");
    expect(text()).toMatch(/only skipped commits are left\n.*c7\n.*c6\n/);
  });
});

describe("worktrees", () => {
  const folder = (name) => `${realpathSync(scratch())}/${name}`;

  test("are made, listed, visited, moved and deleted", async () => {
    const [repository, one, two] = [gitRepository({ a: "1\n" }), folder("é one"), folder("two")];
    await open(repository);
    await keys(`Z c ${answer("topic")} return`);
    expect(currentPrompt().input).toEndWith("-topic");
    await keys(answer(`/${one}`));
    expect(text()).toMatch(/^Branch: +topic.*Worktrees \(2\)\n {2}main .*\n {2}topic .*é one {2}this one/s);
    goTo("main", "Worktrees");
    await keys("return");
    expect(text()).toStartWith("Branch:   main");
    const buffer = await visitFile(`${one}/a`);
    await run("legit-worktree-move", one, two);
    expect(buffer.file).toBe(`${two}/a`);
    goTo("topic", "Worktrees");
    await refusal(`k ${answer("no")}`);
    await keys(`k ${answer("yes")}`);
    expect([existsSync(two), text().includes("Worktrees"), repository.git("branch")]).toEqual([
      false,
      false,
      "* main\n  topic",
    ]);
  });

  test("one with changes is kept, and one whose folder has gone is forgotten", async () => {
    const [repository, other] = [gitRepository({ a: "1\n" }), new Repository(folder("other"))];
    repository.git("config", "status.showUntrackedFiles", "no");
    await open(repository);
    await expect(run("legit-worktree-add", other.root, "main")).rejects.toThrow(/already (checked out|used)/);
    await run("legit-worktree-add", other.root, "HEAD");
    await expect(run("legit-worktree-delete", other.root, true)).rejects.toThrow("delete it from another");
    await open(repository);
    other.write({ precious: "" });
    await expect(run("legit-worktree-delete", other.root, true)).rejects.toThrow("has changes");
    rmSync(other.root, { recursive: true });
    await keys("g");
    expect(text()).toContain("other  missing");
    await run("legit-worktree-delete", other.root, true);
    expect(repository.git("worktree", "list")).not.toContain("other");
  });
});
