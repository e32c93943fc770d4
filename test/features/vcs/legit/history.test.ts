import { describe, expect, test } from "bun:test";
import { existsSync, rmSync } from "node:fs";
import { configure, currentBuffer, currentPrompt, deleteBuffer, keysFor, run } from "keel";
import { until } from "../../../support/wait";
import {
  answer,
  cleanUpAfterEach,
  diff,
  goTo,
  keys,
  lastMessage,
  line,
  open,
  refusal,
  replaceMessage,
  select,
  text,
} from "./driver";
import { gitRepository, Repository } from "./repository";

cleanUpAfterEach();

const yes = answer("yes");
const done = "C-c C-c";
const four = () =>
  gitRepository({ a: "0\n" })
    .commit("second", { b: "1\n" })
    .commit("third", { c: "1\n" })
    .commit("fourth", { d: "1\n" });

function withStaged() {
  const repository = gitRepository({ a: "1\n" }).write({ a: "2\n" });
  repository.git("add", "a");
  return repository;
}

/** `main` and `topic` have each changed `a`. */
function diverged() {
  const repository = gitRepository({ a: "base\n" });
  repository.git("switch", "-qc", "topic");
  repository.commit("theirs", { a: "theirs\n" }).git("switch", "-q", "main");
  return repository.commit("ours", { a: "ours\n" });
}

describe("commit", () => {
  test("beside the staged diff; a blank message is refused", async () => {
    const repository = withStaged();
    await open(repository);
    await keys("c c");
    expect(diff().text).toEndWith("-1\n+2\n");
    expect(await refusal(done)).toBe("The message is empty");
    await keys(`${keysFor("Été\n\nbody")} C-return`);
    expect(repository.git("log", "-1", "--format=%B")).toBe("Été\n\nbody");
  });

  test("a hook's failure is shown and keeps the message; its output is shown on success too", async () => {
    const repository = withStaged();
    repository.hook("pre-commit", "echo lint says no; exit 1");
    await run("project-trust", repository.root);
    await open(repository);
    expect(await refusal(`c c m s g ${done}`)).toBe("lint says no");
    expect([line(), repository.subjects()]).toEqual(["msg", ["first"]]);
    repository.hook("pre-commit", "echo lint says yes");
    await keys(`! ${done}`);
    expect([lastMessage(), repository.subjects()[0]]).toEqual([expect.stringContaining("lint says yes"), "msg!"]);
  });

  test("respects the template, the comment character, message hooks and signing", async () => {
    const repository = withStaged().write({ ".git/template": "\n\n; hint\n#12 stays\n" });
    repository.git("config", "commit.template", ".git/template");
    repository.git("config", "core.commentChar", ";");
    repository.hook("prepare-commit-msg", 'echo "From: $2" >> "$1"');
    repository.hook("commit-msg", 'echo Checked >> "$1"');
    repository.git("config", "commit.gpgSign", "true");
    repository.git("config", "gpg.program", "false");
    await run("project-trust", repository.root);
    await open(repository);
    expect(await refusal(`c c x ${done}`)).toContain("failed to sign");
    repository.git("config", "commit.gpgSign", "false");
    await keys(done);
    expect(repository.git("log", "-1", "--format=%B")).toBe("x\n\n#12 stays\nFrom: template\n\nChecked");
  });

  test("amend, extend and reword", async () => {
    const repository = withStaged();
    repository.git("commit", "-qm", "#1 second");
    repository.write({ a: "3\n" }).git("add", "a");
    await open(repository);
    await keys(`c w ${done} c w x ${done}`);
    expect([repository.subjects(), repository.status()]).toEqual([["x#1 second", "first"], ["M  a"]]);
    await keys("c e");
    expect([repository.subjects()[0], repository.status()]).toEqual(["x#1 second", []]);
    repository.write({ a: "4\n" });
    await keys(`c - a a y ${done}`);
    expect([repository.subjects(), repository.status()]).toEqual([["yx#1 second", "first"], []]);
  });

  test("an abandoned draft can be recalled, and a switch ends with its menu", async () => {
    const repository = withStaged();
    await open(repository);
    await refusal("c - s escape c c d r a f t C-c C-k return");
    await keys(`C-c C-k ${yes} c c M-p M-p`);
    expect(line()).toBe("first");
    await keys(`M-n ${done}`);
    expect(repository.git("log", "-1", "--format=%B")).toBe("draft");
  });

  test("fixup, and folding it in", async () => {
    const repository = four().write({ b: "2\n" });
    await open(repository);
    await keys("s");
    goTo("second");
    await keys("c f");
    expect(repository.subjects()[0]).toBe("fixup! second");
    repository.write({ b: "3\n" }).git("add", "b");
    await keys("c F");
    expect([repository.subjects().length, repository.git("show", "HEAD~2:b")]).toEqual([4, "3"]);
  });
});

describe("rebase", () => {
  async function planFrom(repository, subject) {
    await open(repository);
    goTo(subject, "Recent");
    await keys("r i");
  }

  test("rewords, reorders, squashes and drops from the root, and keeps local edits", async () => {
    const repository = four().write({ a: "local\n" });
    await planFrom(repository, "first");
    expect(diff().text).toContain("first");
    await keys("r");
    goTo("second");
    await keys("d");
    goTo("third");
    await keys(`M-n s ${done}`);
    replaceMessage("root");
    await keys(done);
    expect(text()).toMatch(/fourth.*third/s);
    await keys(`x ${done}`);
    expect([repository.subjects(), repository.status()]).toEqual([[expect.stringContaining("x"), "root"], [" M a"]]);
    expect([repository.git("ls-files"), currentBuffer().majorMode]).toEqual(["a\nc\nd", "legit-status-mode"]);
  });

  test("edit, break, exec and fixup", async () => {
    const repository = four();
    await planFrom(repository, "second");
    await keys(`e x ${answer("touch ran")} b`);
    goTo("fourth");
    await keys(`f ${done}`);
    expect(text()).toMatch(/Rebase in progress: main onto .*step 1 of 5.*exec touch ran/s);
    await keys(`c w x ${done} r c`);
    expect([existsSync(repository.path("ran")), text()]).toEqual([true, expect.stringContaining("step 3 of 5")]);
    await keys(`r p r ${done} r c y ${done}`);
    expect(repository.subjects()).toEqual([expect.stringContaining("third"), "xsecond", "first"]);
    expect(text()).not.toContain("in progress");
  });

  test("label, reset and merge", async () => {
    const repository = four();
    await planFrom(repository, "second");
    await keys(`l ${answer("base")}`);
    goTo("third");
    await keys(`l ${answer("side")} t ${answer("base")}`);
    goTo("fourth");
    await keys(`m ${answer("side")} ${done}`);
    expect([repository.subjects("HEAD^1")[0], repository.subjects("HEAD^2")]).toEqual([
      "fourth",
      ["third", "second", "first"],
    ]);
  });

  test("a plan that is given up or closed changes nothing", async () => {
    const repository = four().write({ a: "local\n" });
    const head = repository.git("rev-parse", "HEAD");
    await planFrom(repository, "second");
    expect(await refusal(`s ${done}`)).toContain("none above it");
    await refusal("d q return");
    await keys(`q ${yes} r i d`);
    await deleteBuffer(currentBuffer());
    await until(() => !existsSync(repository.path(".git/rebase-merge")) && repository.read("a"), "local\n");
    expect(repository.git("rev-parse", "HEAD")).toBe(head);
  });

  test("one begun in a terminal is aborted, skipped or continued", async () => {
    const repository = diverged();
    const begin = async () => {
      repository.git("reset", "-q", "--hard", "ours");
      repository.attempt(["git", "rebase", "topic"]);
      await open(repository);
    };
    repository.git("tag", "ours");
    await begin();
    expect(await refusal("r c")).toContain("needs merge");
    await keys("r a");
    expect(repository.subjects()).toEqual(["ours", "first"]);
    await begin();
    await keys("r s");
    expect(repository.subjects()).toEqual(["theirs", "first"]);
    await begin();
    goTo("both modified");
    await keys(`e ${answer("theirs")} r c`);
    expect([repository.subjects(), repository.read("a")]).toEqual([["ours", "theirs", "first"], "ours\n"]);
  });

  test("onto a revision", async () => {
    const repository = gitRepository({ a: "1" }).commit("topic work", { b: "1" });
    repository.git("branch", "topic");
    repository.git("reset", "-q", "--hard", "HEAD~");
    await open(repository.commit("mine", { c: "1" }));
    await keys(`r e ${answer("topic")}`);
    expect(repository.subjects()).toEqual(["mine", "topic work", "first"]);
  });
});

describe("branches", () => {
  test("create, switch, rename, tag and delete", async () => {
    const repository = diverged();
    await open(repository);
    await keys(`b c ${answer("new")} ${answer("HEAD~1")}`);
    expect([repository.git("branch", "--show-current"), repository.subjects()]).toEqual(["new", ["first"]]);
    await keys(
      `b m return ${answer("newer")} t - a t ${answer("v1")} o n e ${done} b b ${answer("mai")} b k ${answer("newer")} b k ${answer("topic")}`,
    );
    expect([currentPrompt().title, repository.git("tag", "-n")]).toEqual([
      expect.stringContaining("not merged"),
      expect.stringMatching(/^v1 +one$/),
    ]);
    await keys(`${yes} t k return`);
    expect([repository.git("branch"), repository.git("tag")]).toEqual(["* main", ""]);
    await expect(run("legit-branch-checkout", "--detach")).rejects.toThrow("not a valid name");
  });

  test("a merge's conflict is shown, aborted, and resolved by side", async () => {
    const repository = diverged();
    await open(repository);
    expect(await refusal(`m m ${answer("topic")}`)).toContain("CONFLICT (content)");
    expect(text()).toMatch(/Merge in progress.*Conflicts \(1\)\n {2}both modified a/s);
    await keys("m a");
    expect(repository.status()).toEqual([]);
    await refusal("m m return");
    goTo("both modified");
    await refusal("s return");
    await keys(`k ${answer("ours")} K`);
    expect([repository.status(), repository.read("a")]).toEqual([["UU a"], expect.stringContaining("<<<<<<<")]);
    goTo("both modified");
    await keys("return");
    await run("legit-resolve-conflict", "both");
    await keys(`C-s C-G s c c ${done}`);
    expect([repository.git("log", "-1", "--format=%B"), repository.read("a")]).toEqual([
      "Merge branch 'topic'",
      "ours\ntheirs\n",
    ]);
  });

  test("the side that deleted a file can win", async () => {
    const repository = diverged();
    rmSync(repository.path("a"));
    repository.commit("deleted").attempt(["git", "cherry-pick", "topic"]);
    await open(repository);
    expect(text()).toMatch(/Cherry-pick in progress.*deleted by us a/s);
    await keys(`e ${answer("ours")} A s`);
    expect([repository.status(), existsSync(repository.path("a")), text().includes("in progress")]).toEqual([
      [],
      false,
      false,
    ]);
  });

  test("revert, reset and cherry-pick", async () => {
    const repository = four();
    await open(repository);
    select("fourth", "third");
    await keys("V V");
    expect(repository.subjects().slice(0, 2)).toEqual(['Revert "third"', 'Revert "fourth"']);
    repository.git("branch", "old", "HEAD~2");
    repository.write({ a: "precious\n" });
    goTo("second");
    await keys(`X h ${yes} A - x A ${answer("old")} K`);
    expect([repository.subjects(), repository.read("a")]).toEqual([["fourth", "second", "first"], "precious\n"]);
    expect(repository.git("log", "-1", "--format=%b")).toContain("cherry picked from");
    goTo("second");
    await keys("X s");
    expect(repository.status()).toEqual([" M a", "A  d"]);
    await keys("X m");
    expect(repository.status()).toEqual([" M a", "?? d"]);
  });
});

test("stashes are pushed, shown, applied, dropped, brought back and popped", async () => {
  const repository = gitRepository({ a: "1\n" }).write({ a: "2\n", b: "new\n" });
  await open(repository);
  await keys(`z - u z ${answer("-u later")}`);
  goTo("-u later");
  await keys("g");
  expect([repository.status(), diff().text]).toEqual([[], expect.stringMatching(/\+2.*\+new/s)]);
  await keys(`k ${yes}`);
  repository.git("prune", "--expire=now");
  await keys("K z a");
  expect([repository.status(), repository.git("stash", "list")]).toEqual([
    [" M a", "?? b"],
    "stash@{0}: On main: -u later",
  ]);
  repository.git("clean", "-qf");
  repository.git("checkout", "-q", ".");
  await refusal("z p return");
  await keys(`z p ${yes}`);
  expect([repository.read("a"), repository.git("stash", "list")]).toEqual(["2\n", ""]);
});

describe("log", () => {
  const subjects = () => text().match(/first|second|third|fourth/g);

  test("turns its pages", async () => {
    const undo = configure({ legitLogPageSize: 3 });
    try {
      await open(four());
      await keys("l l n");
      expect([subjects(), diff().text]).toEqual([["fourth", "third", "second"], expect.stringContaining("b/c")]);
      await keys("f");
      expect([subjects(), await refusal("f")]).toEqual([["first"], "There are no older commits"]);
      await keys("b F B q l F");
      expect(subjects()).toEqual(["first"]);
    } finally {
      undo();
    }
  });

  test("draws a graph, and has the reflog", async () => {
    const repository = diverged();
    repository.git("merge", "-q", "-s", "ours", "topic");
    await open(repository);
    await keys("l a");
    // Which side comes first depends on the second in which each was committed.
    const [merge, one, other, root] = text().match(/(?<=^\w{7} )[^\w\n]+(?= )/gm);
    expect([merge, [one, other].sort(), root]).toEqual(["●─╮", ["│ ●", "● │"], "●─╯"]);
    await keys("q l H");
    expect(text()).toMatch(/HEAD@\{0\} .*merge topic.*checkout: moving/s);
  });

  test("a file's log follows renames", async () => {
    const repository = four();
    repository.git("mv", "b", "e");
    repository.commit("moved").commit("longer", { e: "1\n2\n" }).write({ e: "1\n2\n3\n" });
    await run("find-file", repository.path("e"), 2);
    await keys("C-k g l");
    expect(text().match(/\w+(?= {2}Ada)/g)).toEqual(["longer", "moved", "second"]);
  });
});

test("the plan's help says which way each key moves a step", async () => {
  const repository = gitRepository({ a: "1\n" }).commit("second", { a: "2\n" });
  await open(repository);
  await run("legit-rebase-interactive", "HEAD");
  await run("rebase-help");
  expect(diff().text).toMatch(/M-p, M-up +Move this step earlier/);
  await run("rebase-abort");
});

// Git has had reftables since 2.45.
const hasReftables = new Repository().attempt(["git", "init", "--ref-format=reftable"]).exitCode === 0;

test.if(hasReftables).each(["cherry-pick", "revert"])("a stopped %s shows in a reftable repository", async (verb) => {
  const repository = new Repository();
  repository.git("init", "-q", "-b", "main", "--ref-format=reftable");
  repository.commit("first", { a: "1\n" }).commit("second", { a: "2\n" }).commit("third", { a: "3\n" });
  repository.attempt(["git", verb, "HEAD~"]);
  await open(repository);
  expect(text().toLowerCase()).toContain(`${verb} in progress: ${repository.git("rev-parse", "--short=7", "HEAD~")}`);
  await keys(`${verb === "revert" ? "V" : "A"} a`);
  expect(text()).not.toContain("in progress");
});
