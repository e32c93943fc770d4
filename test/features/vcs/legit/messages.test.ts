// Recorded messages whose lines start with the comment character.

import { expect, test } from "bun:test";
import { currentBuffer, run } from "keel";
import { answer, cleanUpAfterEach, goTo, keys, open, refusal, text } from "./driver";
import { gitRepository } from "./repository";

cleanUpAfterEach();

const done = "C-c C-c";
const [first, second] = ["#12 first\n\n# Heading\n; more", "#13 second"];
const messages = (repository) =>
  repository
    .git("log", "-z", "--format=%B")
    .split("\0")
    .map((one) => one.trim())
    .filter(Boolean);
const numberedCommits = () => gitRepository({ a: "0\n" }).commit(first, { a: "1\n" }).commit(second, { a: "2\n" });

async function planned(repository = numberedCommits()) {
  await open(repository);
  await run("legit-rebase-interactive", "HEAD~");
  return repository;
}

const takeTheirs = () => run("legit-resolve-conflict", "theirs", ["a"]);

test.each(["#", "auto"])(
  "subjects survive a swap through conflicts, with the comment character %s",
  async (comment) => {
    const repository = numberedCommits();
    repository.git("config", "core.commentChar", comment);
    await planned(repository);
    await refusal(`M-n ${done}`);
    await takeTheirs();
    await refusal("r c");
    await takeTheirs();
    await keys("r c");
    expect(messages(repository)).toEqual([first, second, "first"]);
  },
);

test("they survive a reword, and a step can still be commented out", async () => {
  const repository = await planned();
  expect(text()).toContain("# C-c C-c runs the plan");
  await keys("r n");
  currentBuffer().insert("# ");
  await keys(`${done} end ! ${done}`);
  expect(messages(repository)).toEqual([first.replace("first", "first!"), "first"]);
});

test.each([
  ["s", done, `${first}\n\n${second}`],
  ["f", "", first],
])("they survive folding with %s", async (verb, more, expected) => {
  const repository = await planned();
  await keys(`n ${verb} ${done} ${more}`);
  expect(messages(repository)).toEqual([expected, "first"]);
});

test.each(["rebase", "cherry-pick"])("they survive a %s that stopped in a terminal", async (verb) => {
  for (const finishing of ["A c", `c c ${done}`]) {
    const repository = numberedCommits();
    repository.git("tag", "old");
    if (verb === "cherry-pick") repository.git("reset", "-q", "--hard", "HEAD~2");
    repository.attempt(["git", verb, ...(verb === "rebase" ? ["--onto", "HEAD~2", "HEAD~"] : ["old"])]);
    await open(repository);
    await takeTheirs();
    await keys(finishing);
    expect(messages(repository)).toEqual([second, "first"]);
  }
});

test("a terminal that takes over finds the usual comments", async () => {
  const repository = await planned(
    gitRepository({ a: "0\n" }).commit(first, { a: "1\n" }).commit("plain", { a: "2\n" }),
  );
  await refusal(`M-n ${done}`);
  await takeTheirs();
  repository.attempt(["git", "rebase", "--continue"]);
  expect(messages(repository)).toEqual(["plain", "first"]);
});

test("they survive an edited cherry-pick", async () => {
  const repository = numberedCommits();
  repository.git("branch", "old", "HEAD~");
  repository.git("reset", "-q", "--hard", "HEAD~2");
  await open(repository);
  goTo("first");
  await keys(`A - e A ${answer("old")} ${done}`);
  expect(messages(repository)).toEqual([first, "first"]);
});

test("a new subject that is a comment is refused with the reason", async () => {
  await open(numberedCommits());
  expect(await refusal(`c - e c # 1 ${done}`)).toContain("a line that starts with # is a comment");
});
