// Search, headings, visual mode, scrolling and going to nearby pages.

import { afterAll, beforeAll, beforeEach, expect, test } from "bun:test";
import { join } from "node:path";
import { keysFor, scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const gap = `<div style="height: 2000px"></div>`;
const site = serveSite({
  "*": (request) => `<title>at ${new URL(request.url).pathname}</title>`,
  "/text": () => `<title>text</title><p>A qu<b>ick</b>
    <i>fox</i> (a.b)</p><p>quick</p><p>fox</p><p hidden>quick fox hidden</p>${gap}
    <details id="fold"><summary>More</summary><p>Quick Fox folded</details><a href="/found">a link</a>
    <div id="host"></div><iframe src="${site.otherUrl("/inner")}"></iframe>
    <script>host.attachShadow({ mode: "open" }).innerHTML = "<p>quick fox shaded"</script>`,
  "/inner": `<p>quick fox framed`,
  "/outline": `<title>outline</title><h1>Top</h1>${gap}<h2 id="middle">Middle &lt;b&gt;</h2><h2 hidden>Hidden</h2>${gap}
    <div id="last" role="heading" aria-level="3">Last</div>${gap}`,
  "/prose": `<p>One two three.</p><p>Four <b>five</b> six. Seven eight.</p>${gap}<p>The end`,
  "/app": `<body style="margin: 0; height: 100vh; display: flex; overflow: hidden">
    <nav id="side" style="width: 200px; overflow: auto">${gap}</nav><main id="main" style="flex: 1; overflow: auto">${gap}</main>`,
  "/book/part/2": `<link rel="next" href="3"><a href="1">« Previous</a><a href="/b">b</a>`,
});

let keel;
beforeAll(async () => {
  keel = await startKeel();
});
afterAll(() => keel.stop());
beforeEach(() => keel.reset());

async function visit(path, keyscheme = "cua") {
  await keel.eval(`configure({ keyscheme: "${keyscheme}" })`);
  await keel.run("set-url", site.url(path));
  await keel.settled();
}
const selected = () => keel.page("String(getSelection())");
const topOf = (id) => keel.page(`Math.abs(Math.round(${id}.getBoundingClientRect().top))`);
const path = () => keel.eval("new URL(currentBuffer().url).pathname");
/** How many shapes Keel has drawn over the top document. */
const marks = () =>
  keel.eval(`const { cdp } = currentBuffer().frame;
    JSON.stringify(await cdp.send("DOM.getDocument", { depth: -1, pierce: true })).split('["class","match').length - 1`);

test("search runs across inline markup, folds, shadow roots and frames, but not across blocks", async () => {
  await visit("/text");
  await keel.press(`C-f ${keysFor("quick fox")}`);
  expect(await keel.rows()).toEqual(["A quick fox (a.b)", "Quick Fox folded", "quick fox shaded", "quick fox framed"]);
  await until(marks);
  await keel.press("down return");
  expect(await keel.page("[fold.open, scrollY > 1000, String(getSelection())]")).toEqual([true, true, "Quick Fox"]);
  await until(marks);
  await keel.press("M-f");
  expect(await marks()).toBe(0);
});

test("search is literal and smart about case, and says when it finds nothing", async () => {
  await visit("/text");
  expect(await keel.run("search-buffer", "(a.b")).toHaveLength(1);
  expect(await keel.run("search-buffer", "Fox")).toEqual(["Quick Fox folded"]);
  await expect(keel.run("search-buffer", "q.ick")).rejects.toThrow("Not found: q.ick");
});

test("in vi, Escape goes back, n and N step through matches, and Return follows a link that was found", async () => {
  await visit("/text", "vi");
  await keel.press(`/ ${keysFor("shaded")}`);
  await until(() => keel.page("scrollY > 1000"));
  await keel.press("escape");
  expect(await keel.page("scrollY")).toBe(0);
  await keel.press(`/ ${keysFor("quick fox")} return n`);
  expect(await selected()).toBe("Quick Fox");
  await keel.press("N");
  expect(await selected()).toBe("quick fox");
  await keel.press(`/ ${keysFor("a link")} return return`);
  await until(path, "/found");
});

test("search-buffers finds text in pages and files", async () => {
  await keel.run("find-file", join(scratch({ "notes.txt": "first\nthe three of us\n" }), "notes.txt"));
  await visit("/prose");
  await keel.eval(`void run("search-buffers", listBuffers())`);
  await keel.waitFor("currentPrompt()?.title", "Search");
  await keel.press(keysFor("three"));
  expect((await keel.rows()).sort()).toEqual(["One two three.", "the three of us"]);
  await keel.press("space o return");
  expect(await keel.eval("[currentBuffer().title, currentBuffer().point.position]")).toEqual(["notes.txt", 10]);
});

test("headings are listed, jumped to and stepped through", async () => {
  await visit("/outline");
  await keel.press("C-h");
  expect((await keel.rows()).map((row) => row.trim())).toEqual(["Top", "Middle <b>", "Last"]);
  await keel.press("l a s t return");
  expect(await topOf("last")).toBe(0);
  await keel.press("M-{");
  expect(await topOf("middle")).toBe(0);
  await keel.press("M-}");
  expect(await topOf("last")).toBe(0);
  expect(await keel.press("M-}")).toBe(false);
});

test("the headings panel scrolls its page, follows it, and closes", async () => {
  await visit("/outline");
  await keel.press("M-.");
  const panel = (code) =>
    keel.eval(`await currentWindow().panes.find((pane) => pane.panel).buffer.evaluate(${JSON.stringify(code)})`);
  expect(await panel(`document.querySelectorAll("button")[1].innerText`)).toBe("Middle <b>");
  await panel(`document.querySelectorAll("button")[1].click()`);
  await until(() => topOf("middle"), 0);
  await visit("/prose");
  await until(() => panel(`document.querySelector("p")?.innerText`), "No headings.");
  await keel.press("M-.");
  expect(await keel.eval("currentWindow().panes.length")).toBe(1);
});

test.each([
  ["vi", "v s w l v w w y"],
  ["emacs", "f7 s M-f C-f C-space M-f M-f M-w"],
  ["cua", "f7 s C-right right C-shift-right C-shift-right C-c"],
])("visual mode selects and copies in %s", async (keyscheme, keys) => {
  await visit("/prose", keyscheme);
  await keel.eval(`await writeClipboard("other")`);
  await keel.press(keys);
  expect(await keel.eval(`[clipboardRing.entries[0], currentBuffer().hasMode("visual-mode")]`)).toEqual([
    "five six",
    false,
  ]);
});

test("the view follows the caret; cancelling leaves visual mode off; a selection goes to a search engine", async () => {
  await visit("/prose", "vi");
  await keel.eval(
    `currentBuffer().configure({ searchEngines: [{ name: "Local", shortcut: "l", url: "${site.url("/q/%s")}" }] }), 0`,
  );
  await keel.press("v escape");
  expect(await keel.eval(`currentBuffer().hasMode("visual-mode")`)).toBe(false);
  await keel.press("v a G");
  expect(await keel.page("scrollY > 1000")).toBe(true);
  await keel.press("v b c v b p return");
  await until(path, "/q/The");
});

test("where the document does not scroll, the largest box does, until the user enters another", async () => {
  await visit("/app", "vi");
  await keel.press("j");
  expect(await keel.page("[side.scrollTop, main.scrollTop]")).toEqual([0, 50]);
  await keel.press("f a G g g 2 j");
  expect(await keel.page("[side.scrollTop, main.scrollTop]")).toEqual([100, 50]);
});

test.each([
  ["go-next", "/book/part/3"],
  ["go-previous", "/book/part/1"],
  ["go-up", "/book/part/"],
  ["go-to-homepage", "/"],
])("%s leads to %s", async (command, expected) => {
  await visit("/book/part/2");
  await keel.run(command);
  expect(await path()).toBe(expected);
});

test("an expedition visits the marked links in turn", async () => {
  await visit("/book/part/2");
  await keel.eval(`void run("start-expedition")`);
  await keel.waitFor("!!currentPrompt()");
  await keel.press("M-a return");
  expect(await path()).toBe("/book/part/1");
  await keel.press("C-]");
  expect(await path()).toBe("/b");
  expect(await keel.press("C-]")).toBe(false);
  await keel.press("C-[");
  expect(await path()).toBe("/book/part/1");
});
