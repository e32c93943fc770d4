import { afterAll, beforeAll, beforeEach, expect, test } from "bun:test";
import { keysFor, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const report = `<script>addEventListener("click", (event) => {
  top.postMessage((event.composedPath()[0].id || event.target.localName) + (event.isTrusted ? "" : " (fake)"), "*");
  if (event.target.href?.endsWith("#")) event.preventDefault();
}, true); clicks = []; onmessage = ({ data }) => clicks.push(data)</script>`;
const picture = `data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' width='100' height='40'/>`;
const site = serveSite({
  "*": (request) => `<title>at ${new URL(request.url).pathname}</title>`,
  "/links": `<title>links</title><a href="/one">One</a> <a href="/two">Two</a> <a href="/sign">Sign in</a>
    <a href="file:///etc/passwd">Local</a><p style="margin-top: 3000px"><a href="/far">Far away</a>`,
  "/kinds": () => `${report}<a id="link" href="#">link</a> <button id="button">button</button>
    <span id="listener">listener</span> <label id="label" for="box">label</label><input id="box" type="checkbox" hidden>
    <div id="opened"></div><div id="shut"></div>
    <img src="${picture}" usemap="#map"><map name="map"><area id="area" alt="area" href="#" shape="circle" coords="70,20,15"></map>
    <p style="width: 12em; font-family: monospace">some words first <a id="wrapped" href="#">to be</a></p>
    <iframe style="border: 9px solid; margin-left: 90px" src="${site.otherUrl("/outer")}"></iframe>
    <div id="scroller" style="height: 40px; overflow: auto">scroller<p style="height: 900px"></p><a href="#">clipped</a></div>
    <a href="#" hidden>hidden</a><a href="#" style="opacity: 0">clear</a><a href="#" style="visibility: hidden">unseen</a>
    <button disabled>disabled</button>
    <div style="position: relative"><a href="#">covered</a><iframe height="40" src="/inner"></iframe>
      <div style="position: absolute; inset: 0; background: white"></div></div>
    <p style="height: 3000px"></p><a href="#">below</a>
    <script>listener.addEventListener("click", () => {});
      opened.attachShadow({ mode: "open" }).innerHTML = "<button id=shadow>shadow</button>";
      shut.attachShadow({ mode: "closed" }).innerHTML = "<a href=#x>closed</a>"</script>`,
  "/outer": () =>
    `${report}<button id="outer">outer</button><iframe width="150" height="70" src="${site.url("/inner")}"></iframe>`,
  "/inner": `${report}<button id="inner">inner</button>`,
  "/modal": `<a href="/one">behind</a><dialog id="d"><button onclick="d.close()">Close</button></dialog><script>d.showModal()</script>`,
  "/framed-field": () =>
    `<iframe src="${site.otherUrl("/field")}"></iframe><script>onmessage = ({ data }) => { document.title = data }</script>`,
  "/field": `<input oninput="top.postMessage(value, '*')">`,
  "/boxes": () => `<div id="one" style="height: 200px; overflow: auto"><p style="height: 2000px">one</div>
    <iframe src="${site.otherUrl("/long")}"></iframe><p style="height: 3000px"><script>onmessage = ({ data }) => { inner = data }</script>`,
  "/long": `<p style="height: 2000px">long<script>onscroll = () => top.postMessage(scrollY, "*")</script>`,
  "/crowd": `<body style="margin: 0; display: grid; grid: auto-flow 20px / repeat(10, 100px)">
    <div style="position: fixed; inset: 0 0 auto; height: 110px; background: white"></div>
    ${Array.from({ length: 2000 }, (_, index) => `<a href="/${index}">link ${index}</a>`).join("")}`,
});

let keel;
beforeAll(async () => {
  keel = await startKeel({ window: true });
});
afterAll(() => keel.stop());
beforeEach(async () => {
  await keel.eval(`configure({ keyscheme: "cua" })`);
  await keel.reset();
});

async function visit(path, keyscheme = "cua") {
  await keel.eval(`configure({ keyscheme: "${keyscheme}" })`);
  await keel.run("set-url", site.url(path));
  await keel.settled();
}
const title = (text) => keel.waitFor("currentBuffer().title", text);
const urls = () => keel.eval("listBuffers().map(({ url }) => new URL(url).pathname)");

test("all that can be clicked gets a label, in document order, and nothing else", async () => {
  await visit("/kinds");
  await keel.press("C-j");
  const seen = ["link", "button", "listener", "label", "shadow", "closed", "area", "to be", "outer", "inner"];
  expect(await keel.rows()).toEqual([...seen, "scrollerclipped"]);
});

test.each([1, 1.5])("each kind takes a real click, at zoom %d", async (zoom) => {
  await visit("/kinds");
  await keel.eval(`currentBuffer().configure({ zoom: ${zoom} }), 0`);
  await until(() => keel.page("devicePixelRatio"), zoom);
  const ids = { "to be": "wrapped", closed: "shut" };
  for (const text of ["link", "listener", "label", "shadow", "area", "to be", "outer", "inner", "closed"]) {
    await keel.press(`C-j space ${keysFor(text)} return`);
    await until(async () => (await keel.page("clicks")).findLast((id) => id !== "box"), ids[text] ?? text);
  }
  expect(await keel.page("[box.checked, location.hash]")).toEqual([true, "#x"]);
});

test("a page inside another site's iframe inside itself survives garbage collection, and leaves no documents", async () => {
  await visit("/kinds");
  for (let round = 0; round < 20; round++) {
    await keel.press("C-j space l i n k escape");
    await keel.settled();
  }
  expect(await keel.eval("currentBuffer().notice")).toBeUndefined();
  await visit("/links");
  await keel.waitFor("(({ documents, sessions }) => [documents.size, sessions.size])(currentBuffer().frame)", [1, 1]);
});

test("behind a modal dialog nothing is labelled", async () => {
  await visit("/modal");
  await keel.press("C-j");
  expect(await keel.rows()).toEqual(["Close"]);
  await keel.press("a");
  await until(() => keel.page("d.open"), false);
});

test("in a crowd of links, the covered ones are still left out", async () => {
  await visit("/crowd");
  await keel.press("C-j");
  // Five rows of ten are covered, and half of the sixth.
  expect((await keel.rows())[0]).toBe("link 50");
});

test("text that begins no label filters, and a slash forces that", async () => {
  await visit("/links");
  await keel.keys(`C-j ${keysFor("tw")} return`);
  await title("at /two");
  await visit("/links", "emacs");
  await keel.keys(`M-g M-g ${keysFor("/sign")} return`);
  await title("at /sign");
});

test("capitals mark several links; a page cannot offer a local file", async () => {
  await visit("/links");
  await keel.press("C-J");
  expect(await keel.rows()).toEqual(["One", "Two", "Sign in"]);
  await keel.keys("A d return");
  await until(urls, ["/links", "/one", "/sign"]);
  await title("links");
  await keel.press("C-M-j s");
  expect(await keel.eval("[currentBuffer().title, currentBuffer().nosave]")).toEqual(["at /two", true]);
});

test("copy-hint-url copies every marked address", async () => {
  await visit("/links");
  await keel.press("M-c h C-space C-space return");
  expect(await keel.eval("await readClipboard()")).toBe(`${site.url("/one")}\n${site.url("/two")}`);
});

test("in vi, Escape leaves at once, and a hinted field in an iframe takes the keys that follow", async () => {
  await visit("/framed-field", "vi");
  await keel.keys(`f escape f a ${keysFor("jk go")}`);
  await title("jk go");
  expect(await keel.eval("currentBuffer().keyscheme")).toBe("vi-insert");
});

test("scrolling moves the box or iframe that was hinted", async () => {
  await visit("/boxes", "vi");
  await keel.keys("f a j j");
  await until(() => keel.page("[one.scrollTop, scrollY]"), [100, 0]);
  await keel.keys("f s j");
  await until(() => keel.page("[one.scrollTop, window.inner, scrollY]"), [100, 50, 0]);
});

test("a followed element is reported, and a script can follow it by text and role, out of view too", async () => {
  await visit("/links");
  await keel.eval(`hintHooks.followed.once(({ text, role }) => { globalThis.followed = [text, role] }), 0`);
  await keel.press("C-j s");
  expect(await keel.eval("followed")).toEqual(["Two", "link"]);
  await title("at /two");
  await visit("/links");
  await keel.run("follow-hint", "Far away", "link");
  expect(await keel.eval("currentBuffer().title")).toBe("at /far");
});
