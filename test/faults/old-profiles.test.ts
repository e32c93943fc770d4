// Every version must open the profiles of those before it. write-profile.ts made them.

import { expect, test } from "bun:test";
import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { scratch, startKeel } from "../support/keel";

const profiles = join(import.meta.dir, "../fixtures/profiles");
const [first, second] = ["https://example.invalid/", "https://example.invalid/caf%C3%A9"];
const feature = (file) => `(await import(${JSON.stringify(join(import.meta.dir, "../../src/features", file))}))`;

test.each(readdirSync(profiles))("the profile of version %s opens with all that it holds", async (version) => {
  const home = scratch();
  cpSync(join(profiles, version), join(home, "data/keel/default"), { recursive: true });
  const keel = await startKeel({ home });
  const found = await keel.eval(`({
    panes: currentWindow().workspace.panes.map(({ buffer }) => [buffer.url, buffer.title, buffer.container ?? ""]),
    back: ${feature("browser/history/place")}.placeOf(findBuffer("Café")).earlier(5).map(({ url }) => url),
    closed: ${feature("workbench/session/closed")}.closedBuffers().map(({ file }) => file),
    history: (await searchHistory("café")).map(({ url }) => url),
    recalled: ${feature("together/find-anything/recall/store")}.search("brulee").map(({ url }) => url),
    bookmarks: listBookmarks(),
    annotations: listAnnotations(),
    rules: ${feature("privacy/rules/store")}.allRules().map(({ include }) => include),
    macros: ${feature("workbench/command-macros/store")}.listMacros(),
    exceptions: ${feature("privacy/blocker/exceptions")}.exceptionsOf(findBuffer("Café")),
    location: ${feature("privacy/permissions/store")}.decisionOn("https://example.invalid", "location", false),
    typed: promptHistory("Search").list(),
    values: ${feature("privacy/user-scripts/values")}.valuesOf("script", false),
    drafts: ${feature("vcs/legit/drafts")}.listDrafts("/home/ada/engine"),
    trusted: ${feature("project/project/store")}.projectsThatAre("trusted"),
    recovered: (await run("recover-files", true), currentBuffer().text),
    complaints: listMessages().filter(({ level, text }) => level !== "info" && !text.includes("recover-files")),
  })`);
  await keel.stop();
  expect(found).toMatchObject({
    panes: [
      [second, "Café", "work"],
      [first, "Example", ""],
    ],
    back: [first],
    closed: ["/home/ada/engine/notes.txt"],
    history: [second],
    recalled: [second],
    bookmarks: [{ url: second, title: "Café", tags: ["food", "to read"], keyword: "c" }],
    annotations: [{ url: second, note: "two\nlines", quote: "crème" }],
    rules: [["no-script-mode"]],
    macros: [{ name: "morning", steps: [{ command: "set-url", args: { url: first } }] }],
    exceptions: ["example.invalid"],
    location: false,
    typed: ["naïve"],
    values: [["count", "3"]],
    drafts: ["A draft"],
    trusted: ["/home/ada/engine"],
    recovered: "unsaved édits",
    complaints: [],
  });
});
