// Bookmarks and annotations.

import { afterAll, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { keysFor, startKeel } from "../support/keel";
import { serveSite } from "../support/site";

const site = serveSite({
  "*": ({ url }) => `<title>${url.split("/").at(-1)}</title><a href="/linked">A link</a>`,
  "/essay": `<title>essay</title><p id="a">First, the <b>same words</b> here.<p id="b">Then the <i>same</i>\n words again.`,
  "/late": `<title>late</title><script>onload = () => setTimeout(() => document.body.append("Comes later"), 100)</script>`,
});

let keel;
const path = (name) => join(keel.home, "data/keel/default", name);
beforeAll(async () => {
  keel = await startKeel();
});
afterAll(() => keel.stop());
beforeEach(async () => {
  for (const name of ["bookmarks.rec", "annotations.rec"]) rmSync(path(name), { force: true });
  await keel.eval(`configure({ keyscheme: "cua" })`);
  await keel.reset();
});

const visit = (page) => keel.run("set-url", site.url(page));
const title = (text) => keel.waitFor("currentBuffer().title", text);
const saved = (expected) => keel.waitFor("listBookmarks().map(({ title, tags }) => [title, ...tags])", expected);
const shows = (text) =>
  keel.waitFor(`(await currentBuffer().evaluate("document.body.innerText")).includes(${JSON.stringify(text)})`);

describe("bookmarks", () => {
  test.each([
    ["cua", "C-d", "C-m o", "C-m k"],
    ["emacs", "C-x r M", "C-x r j", "C-x r k"],
    ["vi", "m M", "m o", "m d"],
  ])("are added, opened and deleted in %s", async (keyscheme, add, open, remove) => {
    await keel.eval(`configure({ keyscheme: "${keyscheme}" })`);
    await visit("/kept");
    await keel.press(`${add} ${keysFor("red blue")} return`);
    await saved([["kept", "red", "blue"]]);
    await keel.press(`${add} ${keysFor("sea green")} return`);
    await saved([["kept", "red", "blue", "sea green"]]);
    await visit("/away");
    await keel.press(`${open} ${keysFor("blue")} return`);
    await title("kept");
    await keel.press(`${remove} return`);
    await saved([]);
  });

  test("are made of links and buffers, and listed by tag", async () => {
    await visit("/links");
    await keel.press(`C-m g a ${keysFor("hinted")} return`);
    await saved([["A link", "hinted"]]);
    await keel.run("bookmark-buffer-url", "links");
    await keel.run("list-bookmarks");
    expect(await keel.page(`[...document.querySelectorAll("h2, td a")].map((node) => node.innerText)`)).toEqual([
      "hinted",
      "A link",
      "No tag",
      "links",
    ]);
    await keel.page(`document.querySelector("td a").click()`);
    await title("linked");
  });

  test("set-url suggests them and knows their keywords, from a file that was just edited", async () => {
    const text = `url: ${site.url("/find-%s")}\nkeyword: f\n\nurl: ${site.url("/tagged")}\ntags: cooking\n`;
    writeFileSync(path("bookmarks.rec"), text);
    await keel.press(`C-l ${keysFor("f soup")} return`);
    await title("find-soup");
    await keel.press(`C-l ${keysFor("cooking")} down return`);
    await title("tagged");
  });

  test("a bookmarklet runs on a web page, and on no page of Keel's", async () => {
    await keel.run("bookmark-url", "javascript:document.title=%22ran%22", [], "script");
    await visit("/host");
    await keel.run("set-url-from-bookmark", "script");
    await title("ran");
    await keel.run("set-url", "app:bookmarks");
    await expect(keel.run("set-url-from-bookmark", "script")).rejects.toThrow("only on a web page");
  });

  test("one is offered for a page that is visited often", async () => {
    await keel.eval("currentBuffer().configure({ frequentVisits: 1 })");
    await keel.run("bookmark-frequent-visits-mode", true);
    for (const page of ["/often", "/seldom", "/often"]) await visit(page);
    await keel.waitFor("currentPrompt()?.title", "Bookmark often, after 2 visits?");
    await keel.press("y return");
    await saved([["often"]]);
  });
});

describe("annotations", () => {
  const ranges = `[...(CSS.highlights.get("keel-annotation") ?? [])].map((range) => [range.endContainer.parentNode.id, range.toString()])`;
  const highlights = (expected) => keel.waitFor(`currentBuffer().evaluate(${JSON.stringify(ranges)})`, expected);

  test("the passage that was selected is highlighted again on return, and not its twin", async () => {
    await visit("/essay");
    await expect(keel.run("annotate-highlighted-text", "note")).rejects.toThrow("Select some text");
    await keel.page("getSelection().setBaseAndExtent(b.firstChild, 5, b.lastChild, 7)");
    await keel.eval(`void runForUser("annotate-highlighted-text")`);
    await keel.waitFor("currentPrompt()?.title", "Note");
    await keel.press(`${keysFor("<b>Why?")} return ${keysFor("doubt")} return`);
    await highlights([["b", "the same\n words"]]);
    await visit("/away");
    await keel.run("annotate-current-url", "Elsewhere");
    await visit("/essay#part");
    await highlights([["b", "the same\n words"]]);
    await keel.run("annotate-mode", false);
    await highlights([]);

    await keel.run("show-annotations-for-current-url");
    await shows("<b>Why?");
    await shows("doubt");
    expect(await keel.page("document.body.innerText")).not.toContain("Elsewhere");
    await keel.run("show-annotation", "Elsewhere");
    expect(await keel.page("document.body.innerText")).not.toContain("Why");
    await keel.run("show-annotations");
    await keel.page(`document.querySelector("td button").click()`);
    await keel.waitFor("listAnnotations().map(({ note }) => note)", ["<b>Why?"]);
  });

  test("one written by hand is highlighted when its text arrives", async () => {
    writeFileSync(path("annotations.rec"), `\ufeffurl: ${site.url("/late")}\r\nquote: comes\r\n+ later\r\n`);
    await visit("/late");
    await highlights([["", "Comes later"]]);
  });
});
