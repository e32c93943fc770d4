// Legit in a real window, with real X key events.

import { afterAll, beforeAll, expect, test } from "bun:test";
import { gitRepository, numbered } from "../features/vcs/legit/repository";
import { keysFor, startKeel, until } from "../support/keel";

let keel;
let repository;
let remote;

beforeAll(async () => {
  repository = gitRepository({ a: numbered(9), b: "1\n", "<b>c": "1\n" });
  remote = repository.publish();
  repository.write({ a: numbered(9).replace("line 5", "line five"), b: "2\n", "<b>c": "2\n" });
  keel = await startKeel({ window: true, args: [repository.path("a")] });
});
afterAll(() => keel.stop());

const shows = (selector, wanted) => until(async () => (await keel.shown(selector))?.includes(wanted));

test("one burst opens the status, stages and commits", async () => {
  await keel.keys(`C-G n s c c ${keysFor("say five")} C-c C-c`);
  await until(() => repository.subjects(), ["say five", "first"]);
  expect(repository.status()).toEqual([" M <b>c", " M b"]);
  await shows("body", "modified  <b>c");
});

test("a rebase rewords the commit, and a push sends it", async () => {
  await keel.keys(`M-n n r i r C-c C-c ${keysFor("now ")} C-c C-c P p`);
  await until(() => remote.subjects(), ["now say five", "first"]);
  await shows("body", "up to date");
});

test("a prefix opens its menu, whose entries can be clicked", async () => {
  await keel.keys("l");
  await keel.click("#continuations > div > span", "Leave out merges");
  await until(
    () => keel.shell(`document.querySelector("#continuations [style*=success]")?.textContent`),
    "--no-merges",
  );
  await keel.click("#continuations > div > span", "Current branch");
  await shows("body", "Log of the current branch");
  await keel.press("q");
  await keel.settled();
});

test("a row has a context menu", async () => {
  await keel.click(".cm-line", "modified  b", 3);
  await keel.click(".legit-popup div", "Stage");
  await until(() => repository.status(), [" M <b>c", "M  b"]);
});
