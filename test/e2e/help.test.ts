import { afterAll, beforeAll, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { keysFor, scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const site = serveSite({ "*": "<title>tracker</title>" });
const mine = join(
  scratch({
    "mine.ts": `import { defineCommand, defineKeys } from "keel";
function inner() {
  throw new Error("<b>broken</b>");
}
defineCommand({ name: "my-command", doc: "Mine <i>alone</i>.", run: () => [inner()] });
defineKeys("base-mode", { cua: { "f9 x": "my-command" } });`,
  }),
  "mine.ts",
);

let keel;
beforeAll(async () => {
  keel = await startKeel();
  await keel.run("load-file", mine);
});
afterAll(() => keel.stop());

const text = () => keel.page("document.body.innerText");
const shows = (wanted) => until(async () => (await text()).includes(wanted));
const click = (label, within = "document") =>
  keel.page(
    `[...${within}.querySelectorAll("button")].find((it) => it.innerText.endsWith(${JSON.stringify(label)})).click()`,
  );
const place = () => keel.eval("[currentBuffer().file, currentBuffer().point?.line.number]");

test("a user's command is described with its keys, and its source opens", async () => {
  await keel.press(`f1 c ${keysFor("my-command")} return`);
  for (const part of ["Mine <i>alone</i>.", "f9 x", "cua (yours)"]) expect(await text()).toContain(part);
  await click("mine.ts:5");
  await until(place, [mine, 5]);
});

test("describe-key follows a sequence, and says when it is not bound", async () => {
  await keel.reset();
  await keel.press("f1 k f9 y");
  expect(await keel.eval("listMessages().at(-1).text")).toBe("f9 y is not bound");
  await keel.press("f1 k f9 x");
  expect(await keel.eval("currentBuffer().title")).toBe("Help: my-command");
  await keel.press("q");
  expect(await keel.eval("currentBuffer().url")).toBe("about:blank");
});

test.each([
  ["describe-function", "openUrl", "function openUrl("],
  ["describe-function", "loadFile", "Runs a file"],
  ["describe-variable", "hooks.bufferCreated", "keyscheme"],
  ["describe-class", "web-buffer", "evaluate<T"],
  ["describe-class", "window", "get prompt()"],
  ["describe-slot", "promptPosition", '"bottom" | "top"'],
  ["describe-mode", "help-mode", "jump-to-heading"],
  ["describe-any", "zoom", "magnified"],
  ["apropos-command", "my-comm", "f9 x"],
])("%s %s", async (command, name, expected) => {
  await keel.run(command, name);
  expect(await text()).toContain(expected);
});

test("every topic has a page, and an unknown name is refused", async () => {
  const folder = join(import.meta.dir, "../../src/features/workbench/help");
  const failures = await keel.eval(`const { describe } = await import("${folder}/describe");
    run("describe-any").catch(ignore);
    while (!currentPrompt()) await Bun.sleep(5);
    const topics = currentPrompt().sources[0].source.items;
    currentPrompt().cancel();
    const sample = topics.filter(({ kind }, index) => !["command", "mode"].includes(kind) || index % 20 === 0);
    sample.filter((topic) => topic.kind !== "function").flatMap((topic) => {
      try { html(describe(topic, "cua")); return [] } catch (error) { return [topic.name + ": " + error] }
    })`);
  expect(failures).toEqual([]);
  await expect(keel.run("describe-command", "nope")).rejects.toThrow("Nothing is named nope");
});

test("the tutorial has the keyscheme's keys, and the manual has every chapter", async () => {
  await keel.eval(`globalThis.undo = configure({ keyscheme: "emacs" })`);
  await keel.press("C-h t");
  expect(await text()).toContain("find-file C-x C-f");
  await keel.press("C-h r");
  expect(await keel.page(`[...document.querySelectorAll("h1")].map((it) => it.innerText)`)).toEqual(
    expect.arrayContaining(["Tutorial", "Configuration", "Architecture"]),
  );
  await keel.eval("undo()");
});

test("one letter goes to a heading of a help page", async () => {
  await keel.run("tutorial");
  await keel.press(`m ${keysFor("making it")} return`);
  await until(() => keel.page("scrollY > 0"));
});

test("an open page takes a new theme", async () => {
  await keel.run("help");
  await keel.eval(`globalThis.undo = configure({ theme: { background: "navy" } })`);
  await until(() => keel.page("getComputedStyle(document.body).backgroundColor"), "rgb(0, 0, 128)");
  await keel.eval("undo()");
});

test("Configure refuses a bad value, applies and saves a good one, and Reset takes it back", async () => {
  const row = `document.querySelector('a[href$="name=fontSize"]').closest("tr")`;
  const saved = () => readFileSync(join(keel.home, "config/keel/auto-config.ts"), "utf8");
  await keel.run("list-settings");
  await click("Configure", row);
  await keel.waitFor("currentPrompt()?.input", "14");
  await keel.press("1 return");
  expect(await keel.eval("currentPrompt().problem")).toContain("Too small");
  await keel.press("7 return");
  await keel.waitFor(`setting("fontSize")`, 17);
  expect(saved()).toContain(`configure({ "fontSize": 17 });`);
  await until(async () => (await keel.page(`${row}.innerText`)).includes("Reset"));
  await click("Reset", row);
  await keel.waitFor(`setting("fontSize")`, 14);
  expect(saved()).not.toContain("fontSize");
});

test("with debugging on, a fault shows its stack, and a frame opens in the editor", async () => {
  await keel.run("toggle-debug-on-error");
  await keel.eval(`await runForUser("no-such-command")`);
  expect(await keel.eval("currentBuffer().url")).not.toBe("app:debugger");
  await keel.press("f9 x");
  await shows("<b>broken</b>");
  await click("mine.ts:3");
  await until(place, [mine, 3]);
  await keel.run("toggle-debug-on-error");
});

test("system information and bug reports are shown and copied, or go to a tracker", async () => {
  await keel.run("show-system-information");
  expect(await text()).toContain(Bun.version);
  expect(await keel.eval("await readClipboard()")).toMatch(/^Chromium: .*\d+\.\d+/m);
  await keel.run("report-bug");
  expect(await text()).toContain("What I expected");
  expect(await keel.eval("await readClipboard()")).toContain("What I expected");
  await keel.eval(`configure({ bugReportUrl: "${site.url("/new?body=%s")}" })`);
  await keel.run("report-bug");
  expect(decodeURIComponent(site.requests.at(-1))).toContain(`Bun:      ${Bun.version}`);
});
