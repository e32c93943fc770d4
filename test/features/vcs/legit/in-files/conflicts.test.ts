import { expect, test } from "bun:test";
import { configure, currentPrompt, run } from "keel";
import { until } from "../../../../support/wait";
import { cleanUpAfterEach, goTo, keys, lastMessage, line, open, painted, refusal, text } from "../driver";
import { gitRepository, numbered } from "../repository";

cleanUpAfterEach();

const sides = () => painted("legit-conflicts", "legit-");

/** Merges two versions of `a`, which `version` makes of a word. */
function conflicted(version, { attributes = "", style = "merge" } = {}) {
  const repository = gitRepository({ a: version("base"), ".gitattributes": attributes });
  repository.git("switch", "-qc", "topic");
  repository.commit("theirs", { a: version("theirs") }).git("switch", "-q", "main");
  repository
    .commit("ours", { a: version("ours") })
    .attempt(["git", "-c", `merge.conflictStyle=${style}`, "merge", "topic"]);
  return repository;
}

const thrice = (...words) => [0, 1, 2].map((at) => `${numbered(5)}${words[at] ?? words[0]}\n`).join("");

test.each([
  ["cua", "M-n", "M-p", "C-k x o", "C-k x t", "C-k x b"],
  ["emacs", "C-c ^ n", "C-c ^ p", "C-c ^ u", "C-c ^ l", "C-c ^ a"],
  ["vi", "] x", "[ x", "\\ x o", "\\ x t", "\\ x b"],
])("Return opens a file at its conflict, which %s keys settle", async (keyscheme, next, back, ours, theirs, both) => {
  configure({ keyscheme });
  await open(conflicted(thrice));
  await keys("return");
  expect([line(), lastMessage()]).toEqual(["<<<<<<< HEAD", expect.stringContaining(`1 of 3: ${ours} keeps ours`)]);
  expect(sides().slice(0, 5)).toEqual([
    "ours-marker: <<<<<<< HEAD",
    "ours: ours",
    "middle-marker: =======",
    "theirs: theirs",
    "theirs-marker: >>>>>>> topic",
  ]);
  await keys(`${back} ${both}`);
  expect(await refusal(ours)).toContain("in no conflict");
  await keys(`${next} ${ours} ${next} ${theirs}`);
  expect([text(), sides()]).toEqual([thrice("ours", "theirs", "ours\ntheirs"), []]);
});

const quotation = "<<<<<<< mine\nthis\n=======\nthat\n>>>>>>> yours\n";

test.each([
  ["longer markers", { attributes: "a conflict-marker-size=15" }, "\n"],
  ["shorter markers", { attributes: "a conflict-marker-size=3" }, "\n"],
  ["markers of the same size", {}, "\n"],
  ["the base shown, and CRLF", { style: "diff3" }, "\r\n"],
])("a quoted conflict is left alone, with %s", async (_, options, end) => {
  const version = (word) => `${quotation}${numbered(5)}${word}\n`.replaceAll("\n", end);
  const repository = conflicted(version, options);
  await open(repository);
  await keys("s");
  expect(currentPrompt().title).toContain("Conflict markers are left");
  await refusal("escape");
  await run("find-file", repository.path("a"));
  await run("legit-resolve-conflict", "theirs");
  await expect(run("legit-resolve-conflict", "theirs")).rejects.toThrow("no conflict markers");
  await keys("C-s C-G s");
  expect([currentPrompt(), repository.staged("a")]).toEqual([undefined, version("theirs")]);
});

test("a side may have a heading's underline, and a file that is simply opened is coloured until it is staged", async () => {
  const version = (word) => (word === "ours" ? "Heading\n=======\nours\n" : `${word}\n`);
  const repository = conflicted(version);
  await run("find-file", repository.path("a"));
  await until(() => sides().includes("ours: ======="));
  goTo("Heading");
  await keys("C-k x o");
  expect(text()).toBe(version("ours"));
  await keys("C-z");
  await until(() => sides().length, 7);
  repository.git("add", "a");
  await until(sides, []);
});
