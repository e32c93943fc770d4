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

const texts = (selector) =>
  keel.shell(
    `[...document.querySelectorAll(${JSON.stringify(`.slot:not(.hidden) ${selector}`)})].map((one) => one.textContent)`,
  );

test("a diff has its language's colours, also where a hunk starts inside a comment", async () => {
  const source = (last) => `/*\n${"if it's\n".repeat(6)} */\nconst a = ${last};\n`;
  repository.commit("code", { "c.ts": source("null") }).write({ "c.ts": source('"new"') });
  await shows("body", "modified  c.ts");
  await keel.click(".cm-line", "modified  c.ts");
  const colourOf = (word) =>
    keel.shell(`(() => {
      const own = [...document.querySelectorAll(".slot:not(.hidden) .cm-line span")].findLast((one) => one.textContent === ${JSON.stringify(word)});
      return ["keyword", "string", "number", "muted"].find((name) => {
        const probe = own.parentElement.closest(".cm-editor").appendChild(document.createElement("i"));
        probe.style.color = \`var(--\${name})\`;
        const { color } = getComputedStyle(probe);
        probe.remove();
        return color === getComputedStyle(own).color;
      });
    })()`);
  await until(() => Promise.all(["const", "null", "if it's"].map(colourOf)), ["keyword", "number", "muted"]);
});

test("a file's gutter marks its changes, shows one, and has its blame", async () => {
  await keel.keys("return");
  await keel.settled();
  await until(async () => (await texts(".legit-mark-changed")).length, 1);
  await keel.keys("C-home return");
  await until(async () => (await texts(".legit-mark-added")).length, 1);
  await keel.keys("M-f5 M-f3");
  await until(() => texts(".legit-old-lines"), ["const a = null;\n"]);
  await keel.keys("M-f3");
  await until(() => texts(".legit-old-lines"), []);
  await keel.keys("C-k g b");
  await until(
    async () => (await texts(".legit-blame-first")).map((label) => label.replace(/^\w{7} [\d-]+ /, "")),
    ["Not committed", "Ada", "Not committed"],
  );
  expect(await texts(".cm-lineNumbers .cm-gutterElement")).toContain("10");
});
