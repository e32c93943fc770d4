// A repository's names are its author's choice. They stay text, and never become an option or a command.

import { expect, test } from "bun:test";
import { existsSync, readdirSync } from "node:fs";
import { run } from "keel";
import { cleanUpAfterEach, open, text } from "../features/vcs/legit/driver";
import { gitRepository } from "../features/vcs/legit/repository";

cleanUpAfterEach();

test.each(["<b>&amp;'\"</b>", "$(touch$IFS'planted');`id`|é", "a/--force/%(refname)%s"])(
  "%j is only itself as a branch, tag, stash, subject and file",
  async (name) => {
    const repository = gitRepository({ a: "1\n" }).commit(`--${name}`);
    const remote = repository.publish();
    const refs = (where) => where.git("for-each-ref", "--format=%(refname)").split("\n");
    await open(repository);
    await run("legit-branch-create", name, "main");
    await run("legit-tag-create", `v${name}`, name);
    await run("legit-push");
    await run("legit-push-tags");
    expect(refs(remote)).toEqual(expect.arrayContaining([`refs/heads/${name}`, `refs/tags/v${name}`]));
    repository.write({ a: "2\n", [`-${name.replaceAll("/", "")}`]: "" });
    await run("legit-stash-push", `--${name}`);
    expect(repository.git("stash", "list", "--format=%s")).toBe(`On ${name}: --${name}`);
    for (const shown of [`--${name}`, `On ${name}`, `-${name.replaceAll("/", "")}`]) expect(text()).toContain(shown);
    await run("legit-branch-checkout", "main");
    await run("legit-branch-delete", name, true);
    await run("legit-tag-delete", `v${name}`);
    expect(refs(repository).filter((ref) => /^refs\/(heads|tags)/.test(ref))).toEqual(["refs/heads/main"]);
    expect(existsSync(repository.path("planted"))).toBe(false);
  },
);

test("a branch, tag or remote that looks like an option is refused by name", async () => {
  const repository = gitRepository({ a: "1\n" });
  repository.publish();
  const name = "--output=planted";
  // Git's porcelain makes no such names, but a clone brings them along.
  for (const kind of ["heads", "tags"]) repository.git("update-ref", `refs/${kind}/${name}`, "HEAD");
  const state = () => [
    repository.git("for-each-ref"),
    repository.git("symbolic-ref", "HEAD"),
    readdirSync(repository.root),
  ];
  const before = state();
  await open(repository);
  for (const call of [
    ["legit-branch-checkout", name],
    ["legit-branch-checkout-remote", name],
    ["legit-branch-create", name, "main"],
    ["legit-branch-create", "new", name],
    ["legit-branch-rename", "main", name],
    ["legit-branch-delete", name, true],
    ["legit-tag-create", name, "main"],
    ["legit-tag-create", "new", name],
    ["legit-tag-delete", name],
    ["legit-merge", name],
    ["legit-reset", "hard", name],
    ["legit-revert", [name]],
    ["legit-cherry-pick", [name]],
    ["legit-rebase-onto", name],
    ["legit-rebase-interactive", name],
    ["legit-push", name],
    ["legit-push-tags", name],
    ["legit-fetch", name],
  ])
    await expect(run(...call), call.join(" ")).rejects.toThrow(name);
  expect(state()).toEqual(before);
});
