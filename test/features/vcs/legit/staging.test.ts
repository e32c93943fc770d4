import { describe, expect, test } from "bun:test";
import { chmodSync, existsSync, readlinkSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { configure, currentBuffer, run, runWith } from "keel";
import { answer, cleanUpAfterEach, goTo, keys, line, open, refusal, select, text } from "./driver";
import { gitRepository, numbered } from "./repository";

cleanUpAfterEach();

const yes = answer("yes");
const latin = (characters) => Buffer.from(characters, "latin1");
const edited = numbered(30).replace("line 2\n", "two\n").replace("line 28\n", "late\n");
const twoHunks = () => gitRepository({ a: numbered(30) }).write({ a: edited });

describe("files", () => {
  test("one, several, a section and all", async () => {
    const repository = gitRepository({ a: "1", b: "1", c: "1" }).write({ a: "2", b: "2", c: "2", d: "2" });
    await open(repository);
    select("modified  a", "modified  b");
    await keys("s");
    expect([repository.status(), line()]).toEqual([["M  a", "M  b", " M c", "?? d"], "  modified  c"]);
    goTo("Staged changes");
    await keys("u S");
    expect(repository.status()).toEqual(["M  a", "M  b", "M  c", "?? d"]);
    await keys("U");
    expect(repository.status()).toEqual([" M a", " M b", " M c", "?? d"]);
    await runWith({ count: 4 }, "legit-stage-all");
    await run("legit-unstage-file", ["a", "c"]);
    expect(repository.status()).toEqual([" M a", "M  b", " M c", "A  d"]);
  });

  test.each(["a b", "é", "-", "--force", "*", ":(top)x", 'q"\\\n'])("the name %j is only itself", async (name) => {
    const repository = gitRepository({ ÿÿ: "1\n" }).write({ [name]: "1\n2\n", ÿÿ: "2\n" });
    await open(repository);
    await keys("M-o");
    goTo("+1\n");
    currentBuffer().dispatch({
      selection: { anchor: currentBuffer().point.position, head: currentBuffer().point.line.to },
    });
    await keys("s M-o");
    expect([repository.git("diff", "--cached", "--name-only", "-z"), repository.staged(`0:${name}`)]).toEqual([
      `${name}\0`,
      "1\n",
    ]);
    goTo("  modified");
    await keys(`k ${yes}`);
    goTo("  new file");
    await keys("u");
    expect([repository.git("diff", "--cached"), repository.read(name), repository.read("ÿÿ")]).toEqual([
      "",
      "1\n",
      "2\n",
    ]);
  });

  test("a name that is not UTF-8", async () => {
    const repository = gitRepository({ a: "1" });
    const file = latin(`${repository.root}/caf\xe9`);
    writeFileSync(file, "1\n");
    await open(repository);
    expect(line()).toBe("  café");
    await keys("s c c x C-c C-c");
    writeFileSync(file, "2\n");
    await keys("g");
    goTo("café");
    await keys(`M-o n s M-o u k ${yes}`);
    expect(repository.status()).toEqual([]);
    await keys("K");
    expect(repository.git("diff")).toEndWith("-1\n+2");
  });

  test("binary, mode-only, deleted and renamed, from the diff too", async () => {
    const repository = gitRepository({ binary: "\0a", gone: "1\n", mode: "1\n", old: numbered(30) }).write({
      binary: "\0b",
    });
    chmodSync(repository.path("mode"), 0o755);
    rmSync(repository.path("gone"));
    repository.git("mv", "old", "renamed");
    repository.write({ renamed: edited });
    await open(repository);
    await keys("M-o s n s s s M-o");
    expect(repository.status()).toEqual(["M  binary", "D  gone", "M  mode", "R  old -> renamed"]);
    goTo("old -> renamed");
    await keys("M-o n u M-o");
    expect(repository.staged("renamed")).toBe(numbered(30).replace("line 28\n", "late\n"));
    await keys("u");
    expect(repository.status()).toEqual(["M  binary", "D  gone", "M  mode", " D old", "?? renamed"]);
  });

  test("ignoring, shared and private", async () => {
    const repository = gitRepository({ ".gitignore": "x" }).write({ "a[1]": "", b: "" });
    await open(repository);
    await keys("i t return i p return");
    expect([repository.read(".gitignore"), repository.read(".git/info/exclude")]).toEqual(["x\n/a\\[1]\n", "/b\n"]);
    expect(repository.status()).toEqual([" M .gitignore"]);
  });
});

describe("hunks", () => {
  test("are staged, unstaged and discarded one at a time", async () => {
    const repository = twoHunks();
    await open(repository);
    await keys("M-o n n s");
    expect(repository.staged("a")).toBe(numbered(30).replace("line 28\n", "late\n"));
    await keys(`k ${yes}`);
    expect(repository.read("a")).toBe(repository.staged("a"));
    await keys("n u K");
    expect([repository.staged("a"), repository.read("a")]).toEqual([numbered(30), edited]);
  });

  test.each([
    ["cua", "down down down shift-down s"],
    ["emacs", "C-n C-n C-n C-space C-n s"],
    ["vi", "j j j V s"],
  ])("lines are selected with %s keys", async (keyscheme, selecting) => {
    configure({ keyscheme });
    const repository = twoHunks();
    await open(repository);
    await keys(`M-o n ${selecting}`);
    expect(repository.staged("a")).toBe(numbered(30).replace("line 2\n", "line 2\ntwo\n"));
    await keys("s");
    expect(repository.staged("a")).toBe(numbered(30).replace("line 2\n", "two\n"));
  });

  test("one whose context repeats goes where it was shown", async () => {
    const [before, after] = ["x\n".repeat(40), `${"new\n".repeat(9)}${"x\n".repeat(30)}y\n${"x\n".repeat(10)}`];
    const repository = gitRepository({ a: before }).write({ a: after });
    await open(repository);
    await keys("M-o n n s");
    expect(repository.staged("a")).toBe(after.replaceAll("new\n", ""));
  });

  test("part of a file that is only intended to be added", async () => {
    const repository = gitRepository({ a: "" }).write({ b: "1\n2\n" });
    repository.git("add", "-N", "b");
    await open(repository);
    await keys("M-o");
    select("+2", "+2");
    await run("legit-stage-region");
    expect(repository.staged("b")).toBe("2\n");
  });

  test("with line ends that Git converts", async () => {
    const repository = gitRepository({ ".gitattributes": "a text eol=crlf", a: numbered(30) });
    const crlf = (lines) => lines.replaceAll("\n", "\r\n");
    await open(repository.write({ a: crlf(edited) }));
    await keys(`M-o n s k ${yes}`);
    const kept = numbered(30).replace("line 2\n", "two\n");
    expect([repository.staged("a"), repository.read("a")]).toEqual([kept, crlf(kept)]);
  });

  test("a diff that is out of date is not applied", async () => {
    const repository = twoHunks();
    await open(repository);
    await keys("M-o n");
    repository.write({ a: `more\n${edited}` });
    expect(await refusal("s")).toContain("has changed");
    expect([repository.status(), text()]).toEqual([[" M a"], expect.stringContaining("+more")]);
  });
});

describe("discarding", () => {
  test("answering no does nothing", async () => {
    const repository = twoHunks();
    await open(repository);
    await refusal("k return");
    await refusal("M-o n k escape");
    expect(repository.read("a")).toBe(edited);
  });

  test("everything comes back as it was, the latest first", async () => {
    const repository = gitRepository({ a: "1\n", b: "1\n" }).write({
      a: latin("\xff\r\n"),
      b: "staged\n",
      "dir/tool": "x",
      added: "y",
    });
    chmodSync(repository.path("dir/tool"), 0o755);
    symlinkSync("nowhere", repository.path("link"));
    repository.git("add", "b", "added");
    const before = repository.status();
    await open(repository);
    for (const section of ["Untracked", "Unstaged", "Staged"]) {
      goTo(section);
      await keys(`k ${yes}`);
    }
    expect([repository.status(), existsSync(repository.path("dir"))]).toEqual([[], false]);
    repository.git("prune", "--expire=now");
    await keys("K K K");
    expect([repository.status(), repository.read("a"), repository.staged("b")]).toEqual([
      before,
      "\xff\r\n",
      "staged\n",
    ]);
    expect([readlinkSync(repository.path("link")), statSync(repository.path("dir/tool")).mode & 0o777]).toEqual([
      "nowhere",
      0o755,
    ]);
  });

  test("bringing back keeps later edits, and overwrites none", async () => {
    const repository = twoHunks();
    await open(repository);
    await keys(`k ${yes}`);
    repository.write({ a: numbered(30).replace("line 2\n", "clash\n") });
    expect(await refusal("K")).toContain("conflicting changes");
    repository.write({ a: numbered(30).replace("line 15\n", "later\n") });
    await keys("K");
    expect(repository.read("a")).toBe(edited.replace("line 15\n", "later\n"));
  });

  test("a large untracked folder is one row, and its ignored files stay", async () => {
    const many = Object.fromEntries(Array.from({ length: 101 }, (_, index) => [`big/${index}`, ""]));
    const repository = gitRepository({ ".gitignore": "secret" }).write({ ...many, "big/secret": "1" });
    await open(repository);
    expect(line()).toBe("  big/");
    await keys(`k ${yes}`);
    expect([repository.status(), repository.read("big/secret")]).toEqual([[], "1"]);
    await keys("K");
    goTo("big/");
    await keys("s");
    expect(repository.status().length).toBe(101);
  });

  test("what stands in the place of a deleted file or folder is saved too", async () => {
    const repository = gitRepository({ a: "1", "dir/b": "1" });
    rmSync(repository.path("a"));
    rmSync(repository.path("dir"), { recursive: true });
    const before = repository.write({ "a/inner": "mine", dir: "also mine" }).status();
    await open(repository);
    goTo("Unstaged");
    await keys(`k ${yes}`);
    expect(repository.status()).toEqual([]);
    await keys("K");
    expect([repository.status(), repository.read("a/inner"), repository.read("dir")]).toEqual([
      before,
      "mine",
      "also mine",
    ]);
  });

  test("a staged change is kept while the file has unstaged ones", async () => {
    const repository = twoHunks();
    await open(repository);
    await keys("M-o n s M-o n");
    expect(await refusal("k")).toContain("has unstaged changes too");
  });
});
