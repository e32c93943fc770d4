import { expect, test } from "bun:test";
import { listMessages, run } from "keel";
import { cleanUpAfterEach, diff, goTo, keys, lastMessage, line, open, refusal, text } from "./driver";
import { gitRepository } from "./repository";

cleanUpAfterEach();

async function planned() {
  const repository = gitRepository({ a: "0\n" }).commit("second", { a: "1\n" }).commit("third", { a: "2\n" });
  await open(repository);
  await run("legit-rebase-interactive", "HEAD~");
  return repository;
}

const withoutIds = (shown) => shown.replace(/\b[\da-f]{7}\b/g, "ID");

test("a conflict shows the commit that stopped, and Keel's keys in the place of Git's hints", async () => {
  await planned();
  expect(withoutIds(await refusal("M-n C-c C-c"))).toBe(
    "The rebase stopped at ID third, with conflicts in 1 file. r c continues, r s skips, r a aborts\n" +
      "CONFLICT (content): Merge conflict in a",
  );
  expect([listMessages().at(-1).level, line()]).toEqual(["warning", "  both modified a"]);
  expect(withoutIds(text())).toMatch(/step 1 of 2\n {2}stopped at ID third\n {2}then pick ID (# )?second\n {2}r c /);
  goTo("stopped at");
  await keys("g");
  expect(diff().text).toMatch(/^commit .*third.*\+2/s);
  await expect(run("rebase-continue")).rejects.toThrow(/stopped at \w+ third.*\na: needs merge$/);
});

test("so do an edit and a command that fails", async () => {
  await planned();
  await keys("e");
  await run("rebase-mark-line-exec", "echo no good; false");
  await keys("C-c C-c");
  expect(withoutIds(lastMessage())).toBe(
    "The rebase stopped at ID second. c a amends, r c continues, r s skips, r a aborts",
  );
  expect(withoutIds(line())).toBe("  editing ID second");
  const said = await refusal("r c");
  expect(said).toMatch(/^The rebase stopped at \w+ second.*execution failed.*no good$/s);
  expect(said).not.toContain("git rebase");
});

test("a pick that is empty says so", async () => {
  const repository = gitRepository({ a: "0\n" }).commit("second", { a: "1\n" });
  await open(repository);
  await expect(run("legit-cherry-pick", "HEAD")).rejects.toThrow(
    /^The cherry-pick stopped at \w+ second.*\n.*empty[^\n]*$/,
  );
});
