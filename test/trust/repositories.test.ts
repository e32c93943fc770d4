// A repository that came in an archive brings its configuration and hooks. None of it runs until the user trusts it.

import { afterEach, describe, expect, test } from "bun:test";
import { appendFileSync, chmodSync, existsSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { currentPrompt, isTrustedProject, run } from "keel";
import { answer, cleanUpAfterEach, goTo, keys, open, refusal, text } from "../features/vcs/legit/driver";
import { fossilRepository, gitRepository, mercurialRepository, Repository } from "../features/vcs/legit/repository";
import { scratch } from "../support/scratch";
import { until } from "../support/wait";

cleanUpAfterEach();
afterEach(() => delete process.env.GIT_CONFIG_GLOBAL);

/** A program that copies its input, and notes that it ran. */
function spy() {
  const path = join(scratch({ spy: '#!/bin/sh\ntouch "$0.ran"\ncat\n' }), "spy");
  chmodSync(path, 0o755);
  return { path, ran: () => existsSync(`${path}.ran`) };
}

/** Git reads a file through its filter only if the size does not already show the change. */
function changed(attributes = "* filter=x") {
  const repository = gitRepository({ a: "1\n", ".gitattributes": attributes }).write({ a: "2\n" });
  utimesSync(repository.path("a"), 1, 1);
  return repository;
}

describe("Git", () => {
  const plantings = {
    "a clean filter": (repository, program) => repository.git("config", "filter.x.clean", program),
    "a filter process that is required": (repository, program) => {
      repository.git("config", "filter.x.process", program);
      repository.git("config", "filter.x.required", "true");
    },
    "a filter with an equals sign in its name": (repository, program) => {
      repository.write({ ".git/info/attributes": "* filter=a=b" }).git("config", "filter.a=b.clean", program);
    },
    "a filter in an included file": (repository, program) => {
      repository.write({ ".git/more": `[filter "x"]\nclean = ${program}\n` }).git("config", "include.path", "more");
    },
    "a filter in the work tree's own configuration": (repository, program) => {
      repository.git("config", "extensions.worktreeConfig", "true");
      repository.git("config", "--worktree", "filter.x.clean", program);
    },
    "a submodule's filter": (repository, program) => {
      const inner = new Repository(repository.write({ "sub/b": "1\n" }).path("sub"));
      inner.git("init", "-q");
      inner.commit("first", { ".gitattributes": "* filter=y" });
      repository.git("add", "sub");
      inner.write({ b: "2\n" }).git("config", "filter.y.clean", program);
      utimesSync(inner.path("b"), 1, 1);
    },
  };

  test.each(Object.keys(plantings))("looking runs no program for %s, though Git alone would", async (kind) => {
    const [repository, program] = [changed(), spy()];
    plantings[kind](repository, program.path);
    await open(repository);
    expect(text()).toMatch(/read without filter\..*project-trust/);
    goTo("modified");
    await keys("n p g l l q");
    await run("legit-blame", repository.path("a"));
    expect(program.ran()).toBe(false);
    repository.attempt(["git", "status"]);
    expect(program.ran()).toBe(true);
  });

  test.each(Object.keys(plantings))("nor do the gutter and the watcher, for %s", async (kind) => {
    const [repository, program] = [changed(), spy()];
    plantings[kind](repository, program.path);
    repository.git("config", "filter.x.smudge", program.path);
    repository.git("config", "core.fsmonitor", program.path);
    await run("find-file", repository.path("a"));
    await expect(run("legit-next-change")).rejects.toThrow("a is stored through a filter");
    await open(repository);
    repository.write({ later: "" });
    await until(() => text().includes("later"));
    expect(program.ran()).toBe(false);
  });

  test("marks run no diff program, even in a project that is trusted", async () => {
    const [repository, program] = [changed("* diff=x"), spy()];
    for (const key of ["diff.x.textconv", "diff.x.command", "diff.external", "core.fsmonitor"])
      repository.git("config", key, program.path);
    await run("project-trust", repository.root);
    await run("find-file", repository.path("a"));
    await run("legit-stage-change");
    expect(program.ran()).toBe(false);
  });

  test("deleting a worktree does not run the filter that only it names", async () => {
    const [repository, other, program] = [changed(), new Repository(), spy()];
    repository.git("worktree", "add", "-q", "--detach", other.root);
    plantings["a filter in the work tree's own configuration"](other, program.path);
    utimesSync(other.path("a"), 1, 1);
    await open(repository);
    await run("legit-worktree-delete", other.root, true);
    expect([existsSync(other.root), program.ran()]).toEqual([false, false]);
  });

  test("a filter that is planted while the status is open does not run either", async () => {
    const [repository, program] = [changed(), spy()];
    await open(repository);
    repository.git("config", "filter.x.clean", program.path);
    await keys("g");
    expect(program.ran()).toBe(false);
  });

  test("staging never skips a filter: it asks for trust, and then runs it", async () => {
    const repository = changed();
    repository.git("config", "filter.x.clean", "tr 2 X");
    await open(repository);
    goTo("modified");
    await keys("s");
    expect(currentPrompt().title).toContain("filter.x.clean");
    await refusal(answer("no"));
    expect([repository.staged("a"), isTrustedProject(repository.root)]).toEqual(["1\n", false]);
    await keys(`s ${answer("yes")}`);
    expect(repository.staged("a")).toBe("X\n");
    expect(text()).not.toContain("project-trust");
  });

  test("a hook holds up only the commands that run it, and a script is told how to allow it", async () => {
    const [repository, program] = [changed(""), spy()];
    repository.hook("post-checkout", `${program.path} </dev/null`);
    await open(repository);
    goTo("modified");
    await keys("s");
    expect(repository.staged("a")).toBe("2\n");
    await expect(run("legit-branch-create", "new", "main")).rejects.toThrow(/post-checkout hook.*project-trust/);
    expect(program.ran()).toBe(false);
    await run("project-trust", repository.root);
    await run("legit-branch-create", "new", "main");
    expect(program.ran()).toBe(true);
  });

  test.each(["core.sshCommand", "remote.origin.uploadpack", "credential.helper"])("%s waits for trust", async (key) => {
    const [repository, program] = [changed(""), spy()];
    repository.publish();
    repository.git("config", key, program.path);
    await open(repository);
    await expect(run("legit-fetch", "origin")).rejects.toThrow(key.toLowerCase());
    expect(program.ran()).toBe(false);
  });

  test("the user's own filters and hooks run, even where the repository names others in their place", async () => {
    const [repository, theirs, hook] = [changed("a filter=lfs -text"), spy(), spy()];
    const own = new Repository();
    own.hook("post-index-change", `${hook.path} </dev/null`);
    process.env.GIT_CONFIG_GLOBAL = own
      .write({ config: `[core]\nhooksPath = ${own.path(".git/hooks")}\n` })
      .path("config");
    own.git("lfs", "install", "--skip-repo");
    await open(repository);
    goTo("modified");
    await keys("s");
    expect([repository.staged("a"), hook.ran()]).toEqual([expect.stringContaining("git-lfs.github.com/spec"), true]);
    repository.git("config", "filter.lfs.process", theirs.path);
    utimesSync(repository.path("a"), 2, 2);
    await keys("g");
    expect([text().includes("Unstaged"), theirs.ran()]).toEqual([false, false]);
  });
});

test("Mercurial's hooks, extensions and aliases wait for trust", async () => {
  const [repository, program] = [mercurialRepository().write({ a: "1\n" }), spy()];
  repository.write({ ".hg/hgrc": "[paths]\ndefault = /nowhere\n[ui]\nusername = Ada\n" });
  await open(repository);
  expect(text()).not.toContain("project-trust");
  repository.write({ ".hg/x.py": `open("${program.path}.ran", "w")` });
  appendFileSync(repository.path(".hg/hgrc"), `[hooks]\npre-status = ${program.path}\n[extensions]\nx = .hg/x.py\n`);
  await keys("g");
  expect(text()).toContain("read without hooks.pre-status, extensions.x");
  await expect(run("legit-branch-create", "new", "default")).rejects.toThrow("project-trust");
  expect(program.ran()).toBe(false);
  await run("project-trust", repository.root);
  await keys("g");
  expect(program.ran()).toBe(true);
});

test("Fossil's hooks and commands wait for trust", async () => {
  const [repository, program] = [fossilRepository().write({ a: "1\n" }), spy()];
  repository.exec("fossil", "hook", "add", "--type", "before-commit", "--command", program.path, "--sequence", "1");
  await open(repository);
  expect(text()).toContain("Untracked");
  await expect(run("legit-branch-create", "new", "trunk")).rejects.toThrow(/hooks.*project-trust/);
});
