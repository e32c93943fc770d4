// What pages do to a real window: their questions amid real typing, hangs, full screen, printing and the inspector.

import { afterAll, beforeAll, beforeEach, expect, test } from "bun:test";
import { keysFor, startKeel, until } from "../support/keel";
import { question, result, start } from "../support/questions";
import { serveSite } from "../support/site";

const site = serveSite({
  "*": (request) => `<title>${new URL(request.url).pathname}</title><textarea id="field"></textarea>`,
});

let keel;
beforeAll(async () => {
  keel = await startKeel({ window: true });
});
afterAll(() => keel.stop());
beforeEach(async () => {
  await keel.reset();
  await keel.run("set-url", site.url("/page"));
  await keel.settled();
});

const targets = `(await (await chromium()).cdp.send("Target.getTargets")).targetInfos`;

test("a dialog is answered by keys, and is no hang", async () => {
  await start(keel, `prompt("Name?", "nobody")`);
  await question(keel);
  await keel.keys(`${keysFor("Ada")} return`);
  await result(keel, "Ada");
  await keel.settled();
  expect(await keel.shown("#message")).not.toContain("not responding");
});

test("keys that are being typed into a field do not answer a question", async () => {
  await keel.page(`field.focus();
    field.addEventListener("input", () => navigator.geolocation.getCurrentPosition(() => {}), { once: true })`);
  await keel.waitFor("currentBuffer().editing");
  await keel.keys(`${keysFor("always")} return ${keysFor("always")} return`);
  expect(await question(keel)).toContain("your location");
  expect(await keel.eval("currentPrompt().input")).toBe("");
  expect(await keel.page("field.value")).toBe("always\nalways\n");
});

test("a key that comes as a question appears goes where it was meant to, and the question comes back", async () => {
  await keel.eval(`void hooks.promptOpened.once(() => void press("C-l"))`);
  await start(keel, `confirm("Sure?")`);
  await keel.waitFor("currentPrompt()?.title", "Open");
  await keel.keys("escape");
  expect(await question(keel)).toContain("Sure?");
  await keel.keys("y");
  await keel.waitFor("currentPrompt()?.input", "y");
  await keel.keys("return");
  await result(keel, true);
});

test("so does a burst of keys that opens a prompt and types into it", async () => {
  await keel.eval(`void hooks.promptOpened.once(() => void press("C-l a b c"))`);
  await start(keel, `navigator.geolocation.getCurrentPosition(() => {})`);
  await keel.waitFor("currentWindow().prompts.map(({ title, input }) => title + input)", ["Openabc"]);
});

test("a page that opens dialogs without end can be silenced and left", async () => {
  await keel.page(`void setTimeout(() => { for (;;) alert("again") })`);
  for (let round = 0; round < 2; round++) {
    await question(keel);
    await keel.press("escape");
  }
  await keel.waitFor("currentBuffer().frame.unresponsive && !currentPrompt()");
  await keel.keys(`C-l ${keysFor(site.url("/free"))} return`);
  await keel.waitFor("currentBuffer().title", "/free");
});

test("a page that hangs says so, and is reloaded by key", async () => {
  await keel.page(`document.title = "stuck"; void setTimeout(() => { for (;;); })`);
  await until(async () => /not responding.*Stop and reload/s.test(await keel.shown("#panes")));
  await keel.keys("C-r");
  await keel.waitFor("!currentBuffer().notice && currentBuffer().title", "/page");
});

test("full screen hides Keel's own parts, and makes way for a prompt", async () => {
  await keel.page("field.requestFullscreen()");
  await keel.waitFor("openShellOf().bare");
  await keel.settled();
  await keel.keys("C-l");
  await keel.waitFor("!openShellOf().bare && currentPrompt()?.title", "Open");
  await until(() => keel.page("document.fullscreenElement === null"));
});

test("a page's copy button works", async () => {
  await keel.page(`navigator.clipboard.writeText("from the page")`);
  await keel.waitFor("await readClipboard()", "from the page");
});

test("C-M-c opens the inspector", async () => {
  await keel.keys("C-M-c");
  const { targetId } = await keel.waitFor(`${targets}.find(({ url }) => url.startsWith("devtools://"))`);
  await keel.eval(`await (await chromium()).cdp.send("Target.closeTarget", { targetId: "${targetId}" })`);
});

test("print-buffer opens the print dialog, which is no hang", async () => {
  await keel.run("print-buffer");
  await keel.waitFor(`${targets}.some(({ url }) => url.startsWith("chrome://print"))`);
  await keel.waitFor("currentBuffer().frame.unresponsive");
  expect(await keel.shown("#message")).toBe("");
  await until(async () => {
    await keel.keys("escape");
    return keel.eval("!currentBuffer().frame.unresponsive");
  });
});
