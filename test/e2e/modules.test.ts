// A user's own code in pages, the shell and text views.

import { afterAll, beforeAll, expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch, startKeel } from "../support/keel";
import { serveSite } from "../support/site";

const site = serveSite({ "*": "<title>Own title</title>" });
const home = scratch({
  "config/keel/word.ts": `export const word = "old";`,
  "config/keel/both.ts": `import { word } from "./word";
    export default (api) => ({ word: () => word, send: (type, data) => api.send(type, data) });`,
  "config/keel/view.ts": `import { word as given } from "./word"; export const word = () => given;`,
  "config/keel/inits/other.ts": `import { onPageMessage, z } from "keel";
    onPageMessage("title", z.string(), (data) => heard.push(["other", data]));`,
});
let keel;

beforeAll(async () => {
  const config = `import * as keel from "keel";
    const file = (name) => new URL(name, import.meta.url);
    globalThis.heard = [];
    globalThis.inPage = keel.definePageModule(file("both.ts"));
    globalThis.inShell = keel.defineShellModule(file("both.ts"));
    globalThis.inView = keel.defineViewModule(file("view.ts"));
    for (const type of ["key", "focus", "title", "text", "run"])
      for (const on of [keel.onPageMessage, keel.onShellMessage]) on(type, keel.z.unknown(), (data) => heard.push([type, data]));`;
  keel = await startKeel({ window: true, home, config });
  await keel.eval(`await currentBuffer().load("${site.url("/")}")`);
  await keel.settled();
});
afterAll(() => keel.stop());

const page = "inPage.in(currentBuffer().frame.top)";
const shell = "inShell.in(await shellOf())";

test("messages with the names of Keel's own reach each file that asks, and leave Keel's alone", async () => {
  await keel.keys("C-l a b");
  await keel.waitFor("currentPrompt()?.input.endsWith('ab')");
  await keel.keys("escape");
  await keel.waitFor("!currentPrompt()");
  const run = { command: "split-pane-right", args: [] };
  await keel.eval(`await ${page}.send("title", "Mine"); await ${shell}.send("run", ${JSON.stringify(run)})`);
  await keel.waitFor("heard", [
    ["other", "Mine"],
    ["title", "Mine"],
    ["run", run],
  ]);
  expect(await keel.eval("[currentBuffer().title, currentWindow().workspace.panes.length]")).toEqual(["Own title", 1]);
});

test("an edit to a module, or to what it imports, takes effect when the config is loaded again", async () => {
  await keel.eval(
    `globalThis.web = currentBuffer(); globalThis.text = createTextBuffer({ name: "t" }); showBuffer(text)`,
  );
  await keel.settled();
  const words = `[await inPage.in(web.frame.top).word(), await ${shell}.word(), await inView.in(text).word()]`;
  expect(await keel.eval(words)).toEqual(["old", "old", "old"]);
  writeFileSync(join(home, "config/keel/word.ts"), `export const word = "new";`);
  await keel.run("load-config-file");
  expect(await keel.eval(words)).toEqual(["new", "new", "new"]);
});
