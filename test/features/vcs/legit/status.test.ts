import { describe, expect, test } from "bun:test";
import { chmodSync, existsSync } from "node:fs";
import {
  configure,
  currentBuffer,
  currentPrompt,
  currentWindow,
  findRepository,
  listBuffers,
  lookupKey,
  run,
  visitFile,
} from "keel";
import { runKeel } from "../../../support/keel";
import { scratch } from "../../../support/scratch";
import { answer, cleanUpAfterEach, diff, goTo, keys, lastMessage, line, open, refusal, text } from "./driver";
import { fossilRepository, gitRepository, numbered, Repository } from "./repository";

cleanUpAfterEach();

const three = () => gitRepository({ a: "1\n", b: "1\n", c: "1\n" }).write({ a: "2\n", b: "3\n", c: "4\n" });
const faces = (buffer, face) =>
  buffer.properties
    .spans()
    .filter(({ properties }) => properties.face === face)
    .map(({ from, to }) => buffer.text.slice(from, to));

test("lists every section", async () => {
  const repository = gitRepository({ old: numbered(9), edited: "1\n" });
  const other = repository.publish().clone().commit("theirs", { theirs: "1" });
  other.git("push", "-q");
  repository.commit("mine").write({ edited: "stashed\n" }).git("stash", "-qm", "later");
  repository.git("fetch", "-q");
  repository.git("mv", "old", "new");
  repository.write({ edited: "2\n", "dir/é x": "", intended: "1\n" }).git("add", "edited");
  repository.write({ edited: "3\n" }).git("add", "-N", "intended");
  await run("legit-status", repository.path("dir"));
  expect(text().replace(/\b[\da-f]{7} /g, "")).toBe(`Branch:   main
Upstream: origin/main  ahead 1, behind 1

Untracked files (1)
  dir/é x

Unstaged changes (2)
  modified  edited
  new file  intended

Staged changes (2)
  modified  edited
  renamed   old -> new

Stashes (1)
  stash@{0} On main: later

Unpushed commits (1)
  main mine

Unpulled commits (1)
  origin/main theirs

Recent commits (2)
  main mine
  first
`);
});

test("a branch that changes during a refresh is shown, and another failure of the log is reported", async () => {
  const repository = gitRepository({ a: "1\n" });
  repository.publish();
  repository.commit("mine");
  const status = async (act) => {
    const git = `${scratch({ git: `#!/bin/sh\ncase "$*" in *upstream*) ${act} ;; esac\nexec git "$@"` })}/git`;
    chmodSync(git, 0o755);
    configure({ legitGit: [git] });
    return (await findRepository(repository.root)).status();
  };
  try {
    await expect(status("echo broken >&2; exit 1")).rejects.toThrow("broken");
    expect(await status("git checkout -qb local")).toMatchObject({ branch: "local", unpushed: [] });
  } finally {
    configure({ legitGit: ["git"] });
  }
});

test("shows the diff under the cursor, with the changed words marked", async () => {
  await open(gitRepository({ a: "the quick fox\n" }).write({ a: "the slow fox\n" }));
  expect([faces(diff(), "legit-removed-word"), faces(diff(), "legit-added-word")]).toEqual([["quick"], ["slow"]]);
  await keys("n");
  expect(diff().text).toMatch(/^commit .*Author: Ada.*first.*\+the quick fox/s);
});

test("the cursor stays on its item across a refresh, and sections fold", async () => {
  const repository = three();
  await open(repository);
  await keys("n");
  repository.write({ earlier: "" });
  await keys("C-G");
  expect(text()).toContain("earlier");
  expect(line()).toEndWith(" b");
  repository.git("add", "b");
  await keys("g tab");
  expect(line()).toBe("Staged changes (1) …");
  await keys("g");
  expect(text()).not.toContain("modified  b");
  await keys("tab M-p");
  expect([line(), text().includes("modified  b")]).toEqual(["Unstaged changes (2)", true]);
});

test("takes over the workspace, and gives it back", async () => {
  const repository = three();
  await run("find-file", repository.path("a"));
  await run("split-pane-below");
  const { panes } = currentWindow().workspace;
  for (const closing of ["q", "escape", "M-o C-x 0", "C-x g", "C-w", "M-o C-w"]) {
    await keys("C-G");
    expect(currentWindow().workspace.panes.map(({ buffer }) => buffer.majorMode)).toEqual([
      "legit-status-mode",
      "legit-diff-mode",
    ]);
    await keys(closing);
    expect(currentWindow().workspace.panes).toEqual(panes);
    expect(listBuffers().filter(({ title }) => title.startsWith("legit"))).toEqual([]);
  }
});

test("Return opens the file, from a hunk at its first change", async () => {
  const repository = gitRepository({ a: numbered(30) }).write({ a: numbered(30).replace("line 20", "twenty") });
  await open(repository);
  await keys("M-o n return");
  expect([currentBuffer().file, line()]).toEqual([repository.path("a"), "twenty"]);
});

test.each([
  ["cua", "C-G", ""],
  ["emacs", "C-x g", ""],
  ["vi", "\\ g s", "i"],
])("keys in one burst stage and commit with %s keys", async (keyscheme, opening, insert) => {
  configure({ keyscheme });
  const repository = three();
  await run("find-file", repository.path("a"));
  await keys(`${opening} n n s p s c c ${insert} m s g C-c C-c`);
  expect([repository.subjects()[0], repository.status()]).toEqual(["msg", [" M b"]]);
  expect(text()).toContain("main msg");
});

test("in vi, j and k move, v selects files, and :wq finishes a message or a plan", async () => {
  configure({ keyscheme: "vi" });
  const repository = three();
  await open(repository);
  await keys(`j j k v j s c c i o n e escape : ${answer("w")} : ${answer("wq")}`);
  expect([repository.subjects()[0], repository.status()]).toEqual(["one", [" M a"]]);
  goTo("one");
  await keys(`r i r : ${answer("x")} A ! escape Z Z : ${answer("q")}`);
  expect([repository.subjects()[0], currentWindow().workspace.panes.length]).toEqual(["one!", 1]);
});

test("in CUA, C-c copies while text is selected", async () => {
  await open(three());
  await keys("shift-end");
  expect(lookupKey(currentBuffer(), { name: "C-c" }).binding).toBe("copy");
  await keys("n C-c C-k");
  expect(currentBuffer().hasMode("legit-mode")).toBe(false);
});

test("offers to save buffers before, once, and reloads them after", async () => {
  const repository = gitRepository({ a: "1\n" });
  const buffer = await visitFile(repository.path("a"));
  await open(repository);
  buffer.insert("typed ");
  await keys("q");
  await run("find-file", repository.path("a"));
  await keys(`C-G ${answer("do not")} q C-G`);
  expect([currentPrompt(), repository.read("a")]).toEqual([undefined, "1\n"]);
  buffer.insert("more ");
  await keys(`S ${answer("save")}`);
  expect(repository.staged("a")).toBe("typed more 1\n");
  await keys(`X h ${answer("yes")}`);
  expect(buffer.text).toBe("1\n");
});

describe("repositories", () => {
  test("with no commits", async () => {
    const repository = gitRepository().write({ a: "1\n" });
    await open(repository);
    expect(text()).toContain("main  no commits yet");
    await keys("s u l l");
    expect([text(), repository.status()]).toEqual([expect.stringContaining("no commits"), ["?? a"]]);
    await keys("q s c c x C-c C-c");
    expect(repository.subjects()).toEqual(["x"]);
  });

  test("with a gone upstream, a detached HEAD, and a bisect begun elsewhere", async () => {
    const repository = gitRepository({ a: "1" });
    repository.publish();
    repository.git("update-ref", "-d", "refs/remotes/origin/main");
    await open(repository);
    expect(text()).toContain("origin/main  gone");
    repository.git("switch", "-q", "--detach");
    repository.git("bisect", "start");
    await keys("g");
    expect(text()).toMatch(/detached HEAD at.*Bisect in progress/s);
    expect(await refusal("P p")).toContain("detached");
    await run("legit-abort");
    expect(text()).not.toContain("Bisect");
  });

  test("a linked work tree, and a submodule", async () => {
    const [main, inner, linked] = [gitRepository({ a: "1\n" }), gitRepository({ b: "1\n" }), new Repository()];
    main.git("worktree", "add", "-q", "-b", "side", linked.root);
    linked.git("-c", "protocol.file.allow=always", "submodule", "-q", "add", inner.root, "sub");
    linked.commit("with a submodule");
    new Repository(linked.path("sub")).commit("moved on");
    await open(linked);
    expect([text(), diff().text]).toEqual([
      expect.stringContaining("side"),
      expect.stringContaining("+Subproject commit"),
    ]);
    expect(await refusal(`k ${answer("yes")}`)).toContain("a repository of its own");
    await keys("M-o n s M-o");
    expect(linked.status()).toEqual(["M  sub"]);
    await keys("return");
    expect(text()).toContain("moved on");
    expect(listBuffers().filter(({ title }) => title.startsWith("legit")).length).toBe(2);
  });

  test("a held index.lock is Git's own failure, and is left alone", async () => {
    const repository = three().write({ ".git/index.lock": "" });
    await open(repository);
    expect(await refusal("s")).toContain("index.lock': File exists");
    expect(await refusal(`k ${answer("yes")}`)).toContain("index.lock");
    expect([repository.read("a"), existsSync(repository.path(".git/index.lock"))]).toEqual(["2\n", true]);
    expect(await refusal("K")).toBe("Nothing has been discarded");
    await keys("$");
    expect(text()).toMatch(/128 git update-index.*File exists/s);
  });

  test("a folder that is in none", async () => {
    await expect(run("legit-status", scratch())).rejects.toThrow("is not in a Git, Mercurial or Fossil repository");
    expect(await findRepository(scratch())).toBeUndefined();
  });
});

test("the user's configuration does not change what is read, and looking runs no program", async () => {
  const repository = gitRepository({ a: "1\n\n2\n", ".gitattributes": "* diff=odd" }).write({
    a: "1\n\n3\n",
    new: "x\n",
  });
  const spy = repository.write({ ".git/spy": '#!/bin/sh\ntouch "$0.ran"\n' }).path(".git/spy");
  chmodSync(spy, 0o755);
  const programs = [
    "core.fsmonitor",
    "diff.odd.textconv",
    "diff.odd.command",
    "diff.external",
    "core.pager",
    "gpg.program",
  ];
  for (const name of programs) repository.git("config", name, spy);
  for (const name of ["diff.noprefix", "diff.suppressBlankEmpty", "log.showSignature"])
    repository.git("config", name, "true");
  for (const name of ["color.ui", "color.diff", "color.status"]) repository.git("config", name, "always");
  await open(repository);
  await keys("n n l l q");
  await run("legit-blame", repository.path("a"));
  await keys("q");
  goTo("modified");
  await keys("M-o n s");
  expect(existsSync(`${spy}.ran`)).toBe(false);
  expect(repository.staged("a")).toBe("1\n\n3\n");
});

test("settings choose the program, the commit count and the diff's arguments", async () => {
  const repository = gitRepository({ a: numbered(9) })
    .commit("second")
    .write({ a: numbered(9).replace("line 5\n", "") });
  const undo = configure({ legitRecentCommits: 1, legitDiffArgs: ["-U0"], legitGit: ["git", "-c", "core.abbrev=12"] });
  try {
    await open(repository);
    expect(text()).toMatch(/Recent commits \(1\)\n {2}[\da-f]{12} /);
    expect(diff().text).not.toContain("\n line");
    await keys("M-o n s");
    expect(repository.status()).toEqual(["M  a"]);
  } finally {
    undo();
  }
});

test("help, the menu of menus and context menus", async () => {
  const repository = three();
  await open(repository);
  await keys("?");
  expect(diff().text).toMatch(/c +Commit.*s +Stage this file.*legitRecentCommits +10/s);
  await keys("h s contextmenu escape contextmenu down return");
  expect(repository.status()).toEqual(["M  a", "M  b", " M c"]);
  expect(currentBuffer().majorMode).toBe("legit-status-mode");
});

test("Fossil works by the same keys, and says what it lacks", async () => {
  const repository = fossilRepository().write({ a: "1\n" });
  await open(repository);
  await keys("s s");
  expect(lastMessage()).toContain("Fossil lacks a staging area");
  expect(diff().text).toContain("+1");
  expect(await refusal("z z")).toBe("Fossil lacks stashes in legit");
  await keys("c c o n e C-c C-c l l");
  expect([repository.exec("fossil", "changes"), text()]).toEqual(["", expect.stringContaining("trunk one")]);
});

test("a script stages, commits and rewords with no Chromium and no control socket", async () => {
  const repository = three();
  const home = scratch({
    "script.ts": `import { currentBuffer, findRepository, press, run } from "keel";
      const pointAt = (text) => currentBuffer().point.moveTo(currentBuffer().text.indexOf(text));
      await run("legit-status", process.argv[2]);
      pointAt("modified  b");
      await press("return C-G n s c c m s g C-c C-c");
      pointAt("msg");
      await press("r i r C-c C-c a C-c C-c");
      // Keel exits with this plan open, and with the edits that Git stashed for it.
      await run("legit-rebase-interactive", "HEAD");
      console.log((await (await findRepository(process.argv[2])).branches()).map(({ name }) => name).join());`,
  });
  const { stdout, code } = await runKeel(["--script", "script.ts", repository.root], {
    home,
    env: { KEEL_CHROMIUM: "/bin/false" },
  });
  expect([stdout, code, repository.subjects(), repository.status()]).toEqual([
    "main\n",
    0,
    ["amsg", "first"],
    [" M a", " M c"],
  ]);
});
