// Fields, the clipboard, keyboard layouts and the mouse, with real X events.

import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import { keysFor, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";
import { onDisplay, pressPlaces, xdotool } from "../support/x11";

const site = serveSite({
  "*": (request) => `<title>at ${new URL(request.url).pathname}</title><p style="height: 5000px">Text`,
  "/form": `<title>form</title><input type="hidden"><input readonly><textarea id="field" placeholder="Say it"></textarea>
    <input id="secret" type="password">`,
  "/rich": `<p id="source"><b>bold</b> text</p><div id="target" contenteditable></div>
    <script>seen = []; document.oncopy = document.onpaste = ({ type }) => { seen.push(type) }</script>`,
  "/links": `<title>links</title><a href="/one" style="display: block; height: 400px">One</a><a href="/two">Δύο</a><p style="height: 5000px">`,
});

let keel;
beforeAll(async () => {
  keel = await startKeel({ window: true });
});
afterAll(() => keel.stop());
beforeEach(() => keel.reset());

async function visit(path, keyscheme = "cua") {
  await keel.eval(`configure({ keyscheme: "${keyscheme}" })`);
  await keel.run("set-url", site.url(path));
  await keel.settled();
}
const value = (text) => until(() => keel.page("field.value"), text);
const title = (text) => keel.waitFor("currentBuffer().title", text);
const useEditor = (script) =>
  keel.eval(`configure({ externalEditorProgram: ${JSON.stringify(["sh", "-c", script])} }), 0`);

test("in CUA, rich content is copied and pasted natively, and joins the ring", async () => {
  await visit("/rich");
  await keel.page("getSelection().selectAllChildren(source)");
  await keel.keys("C-c M-i C-v");
  await until(() => keel.page(`[target.querySelector("b")?.innerText, seen]`), ["bold", ["copy", "paste"]]);
  expect(await keel.eval("clipboardRing.entries[0]")).toBe("bold text");
  expect(await onDisplay("xclip", "-o", "-selection", "clipboard")).toBe("bold text");
});

test("cut, undo, redo and the ring in a field", async () => {
  await visit("/form");
  await keel.keys(`M-i ${keysFor("first")} C-a C-x ${keysFor("second")} C-a C-x C-z`);
  await value("second");
  await keel.keys(`C-Z M-v ${keysFor("first")} return !`);
  await value("first!");
  expect(await keel.run("copy-placeholder")).toBe("Say it");
  await keel.press("M-c t M-c l");
  expect(await keel.eval("clipboardRing.entries.slice(0, 2)")).toEqual([site.url("/form"), "form"]);
});

test("a secret is pasted, but never enters the ring", async () => {
  await visit("/form");
  await keel.eval(`markSecret("hunter2"); await writeClipboard("hunter2")`);
  await keel.press("M-i C-v C-a C-c");
  await value("hunter2");
  expect(await keel.eval("clipboardRing.entries")).not.toContain("hunter2");
});

test("Emacs keys edit a focused field", async () => {
  await visit("/form", "emacs");
  await keel.keys(`M-i ${keysFor("one two three")} M-b C-b M-backspace C-a C-d M-f C-f C-k C-a C-y`);
  await value(" threene ");
  await keel.keys("C-/");
  await value("ne ");
});

test("in vi, d d cuts and u undoes in a field that the user entered, and both act on buffers elsewhere", async () => {
  await visit("/form", "vi");
  await keel.page("field.focus()");
  await keel.waitFor("currentBuffer().editing");
  expect(await keel.eval(`lookupKey(currentBuffer(), { name: "d" }).binding`)).toStartWith("delete-");
  expect(await keel.eval(`lookupKey(currentBuffer(), { name: "u" }).binding`)).toBe("reopen-buffer");
  await keel.keys(`g i ${keysFor("line")} escape d d p p`);
  await value("lineline");
  await keel.keys("u");
  await value("line");
});

test.each([
  ["UTF-8", String.raw`printf '\ncaf\303\251\n' >> "$0"`],
  ["Latin-1 and CRLF", String.raw`printf 'a\r\ncaf\351\r\n' > "$0"`],
  ["UTF-16", `printf 'a\ncafé' | iconv -f utf8 -t utf16 > "$0"`],
])("an external editor's text comes back from %s", async (_, script) => {
  await visit("/form");
  await useEditor(script);
  await keel.press("M-i a C-u C-o");
  await value("a\ncafé");
});

test("a failing editor leaves the field alone, and a password goes to none", async () => {
  await visit("/form");
  await useEditor(`echo draft > "$0"; exit 3`);
  await keel.press("M-i a");
  await expect(keel.run("edit-with-external-editor")).rejects.toThrow("status 3");
  expect([await keel.page("field.value"), await keel.eval("await readClipboard()")]).toEqual(["a", "draft"]);
  await keel.page("secret.focus()");
  await expect(keel.run("edit-with-external-editor")).rejects.toThrow("password");
});

test("the side buttons go back and forward once each, and a middle click opens a link behind", async () => {
  await visit("/start");
  await visit("/links");
  await visit("/end");
  await keel.pointAt(300, 200);
  await xdotool("click", 8);
  await title("links");
  await keel.settled();
  await keel.pointAt(300, 200);
  await xdotool("click", 2);
  await keel.waitFor("listBuffers().map(({ title }) => title)", ["links", "at /one"]);
  await title("links");
  await xdotool("click", 9);
  await title("at /end");
});

test("the wheel with Control zooms the page alone, and without it scrolls", async () => {
  await visit("/long");
  await xdotool("keydown", "ctrl");
  await keel.pointAt(300, 200);
  // The listener that Control brings about counts from the next frame on.
  await keel.page("(async () => { for (const _ of Array(3)) await new Promise(requestAnimationFrame) })()");
  await xdotool("click", 4, "keyup", "ctrl");
  await keel.waitFor(`currentBuffer().setting("zoom")`, 1.1);
  expect(await keel.shell("devicePixelRatio")).toBe(1);
  await xdotool("click", 5);
  await until(() => keel.page("scrollY > 0"));
});

describe("keyboard layouts", () => {
  afterEach(() => onDisplay("setxkbmap", "us"));

  test.each(["gr", "ru"])("on %s, bindings and hint labels go by the key's place", async (layout) => {
    await visit("/links", "vi");
    await onDisplay("setxkbmap", layout);
    await pressPlaces("j");
    await until(() => keel.page("scrollY"), 50);
    await pressPlaces("g g f s");
    await title("at /two");
    await visit("/links");
    await pressPlaces("ctrl+j a");
    await title("at /one");
  });
});
