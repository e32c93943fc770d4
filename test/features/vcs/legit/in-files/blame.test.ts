import { expect, test } from "bun:test";
import { configure, currentBuffer, run } from "keel";
import { until } from "../../../../support/wait";
import { cleanUpAfterEach, diff, keys, line, open, painted, refusal, text } from "../driver";
import { gitRepository } from "../repository";

cleanUpAfterEach();

const origins = () => painted("legit-blame", "legit-origin-");

function renamed() {
  const repository = gitRepository({ old: "1\n2\n" });
  repository.git("mv", "old", "a");
  return repository.commit("moved").commit("longer", { a: "1\n2\n3\n" }).write({ a: "1\n2\n3\n4\n" });
}

test.each([
  ["cua", "C-k g b"],
  ["emacs", "C-c M-g b"],
  ["vi", "\\ g b"],
])("blame is in the file's own buffer, unsaved lines and all, with %s keys", async (keyscheme, blame) => {
  configure({ keyscheme });
  await run("find-file", renamed().path("a"));
  const buffer = currentBuffer();
  buffer.insert("0\n");
  await keys(blame);
  expect(currentBuffer()).toBe(buffer);
  expect(origins()).toEqual(["0: 0", "1: 1", "1: 2", "2: 3", "0: 4"]);
  await keys("n return");
  expect([line(), diff().text]).toEqual([expect.stringContaining("longer"), expect.stringContaining("+3")]);
  await keys("q p return");
  expect(text()).toMatch(/^Log of old up to \w+\n\w+ first/);
  await keys("q p");
  expect(await refusal("return")).toBe("This line is not committed yet");
  await keys("q");
  expect([origins(), buffer.readOnly, buffer.text]).toEqual([[], false, "0\n1\n2\n3\n4\n"]);
  await keys(`${blame} ${blame}`);
  expect(origins()).toEqual([]);
});

test("it follows a commit, goes back to the status, and refuses an untracked file", async () => {
  const repository = renamed();
  await open(repository);
  await keys("C-k g b");
  repository.git("commit", "-qa", "--amend", "--no-edit");
  await until(origins, ["0: 1", "0: 2", "1: 3", "1: 4"]);
  await keys("q");
  expect(currentBuffer().majorMode).toBe("legit-status-mode");
  await run("find-file", repository.write({ b: "1\n" }).path("b"));
  await expect(run("legit-blame")).rejects.toThrow("no such path");
  expect([currentBuffer().readOnly, currentBuffer().hasMode("legit-blame-mode")]).toEqual([false, false]);
});
