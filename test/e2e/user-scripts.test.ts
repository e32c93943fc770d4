import { afterAll, beforeAll, beforeEach, expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const script = (header, code) =>
  `// ==UserScript==\n${header.map((line) => `// @${line}\n`).join("")}// ==/UserScript==\n${code}`;
const strict = (body) =>
  new Response(`<!doctype html>${body}`, {
    headers: {
      "content-type": "text/html",
      "content-security-policy": "default-src 'none'; frame-src *",
      "set-cookie": "who=ada",
    },
  });
const site = serveSite({
  "*": () => strict("<title>plain</title><p>Text</p>"),
  "/framed": () => strict(`<iframe src="${site.otherUrl("/inner")}"></iframe>`),
  "/early": `<script>document.title = [window.fromScript, typeof GM_info, typeof keelScriptSend]</script>`,
  "/sticky": `<header style="position: fixed">Bar</header><p>Keep me</p><a href="/gone">a</a><a href="/">b</a>`,
  "/gone": new Response("", { status: 404 }),
  "/library.js": new Response("var twice = (n) => 2 * n"),
  "/remote.user.js": new Response(script(["require library.js"], "document.title = twice(21)")),
  "/echo": async (request) => Response.json([request.headers.get("cookie"), await request.text()]),
  "/bounce": () => Response.redirect(site.otherUrl("/secret")),
});

let keel;
beforeAll(async () => {
  keel = await startKeel({ args: ["about:blank"] });
});
afterAll(() => keel.stop());
beforeEach(async () => {
  await keel.reset();
  site.requests.length = 0;
});

async function use(settings) {
  await keel.eval(`currentBuffer().configure(${JSON.stringify(settings)})`);
  await keel.run("user-script-mode", true);
}

const useCode = (...codes) => use({ userScripts: codes.map((code) => ({ code })) });
const visit = (path) => keel.run("set-url", site.url(path));
const title = (text) => until(() => keel.page("document.title"), text);
const color = () => keel.page(`getComputedStyle(document.querySelector("p")).color`);
const messages = () => keel.eval("listMessages().map(({ text }) => text).join('\\n')");

test("a folder's scripts run under a strict policy, follow changes, and stop with the mode", async () => {
  const folder = scratch({
    "a.user.js": Buffer.from(
      `\ufeff${script(["exclude */no"], `document.title = "café"`).replaceAll("\n", "\r\n")}`,
      "utf16le",
    ),
    "b.user.js": script(["name Bad", "match example.org"], `document.title = "bad"`),
    "c.user.js": script([], "\nlet let;"),
  });
  await use({ userScriptFolder: folder });
  await visit("/");
  await title("café");
  expect(await messages()).toContain(`${folder}/b.user.js:3: "example.org" is not a match pattern`);
  expect(await messages()).toContain(`${folder}/c.user.js:4: `);
  await visit("/no");
  await title("plain");
  writeFileSync(join(folder, "a.user.js"), script([], `document.title += " changed"`));
  await until(async () => {
    await keel.eval("await currentBuffer().reload()");
    return keel.page("document.title");
  }, "plain changed");
  await keel.run("user-script-mode");
  await visit("/");
  await title("plain");
});

test("document-start comes before the page, which sees nothing of the calls", async () => {
  await useCode(
    script(["run-at document-start", "grant none"], "window.fromScript = document.documentElement.localName"),
    script(["run-at document-start", "grant GM_setValue"], "window.fromScript = 'leaked'"),
  );
  await visit("/early");
  await title("html,undefined,undefined");
});

test("a script from a URL gets what it requires", async () => {
  await use({ userScripts: [{ url: site.url("/remote.user.js") }] });
  await visit("/");
  await title("42");
});

test("frames of other sites run scripts, unless @noframes", async () => {
  const report = (name) => `GM_xmlhttpRequest({ url: "/${name}" + location.pathname })`;
  await useCode(
    script(["name Top", "grant GM_xmlhttpRequest", "noframes"], report("top")),
    script(["name All", "grant GM_xmlhttpRequest"], report("all")),
  );
  await visit("/framed");
  await until(() => site.requests.toSorted(), ["/all/framed", "/all/inner", "/framed", "/inner", "/top/framed"]);
});

test("values last, but not those of a nosave buffer", async () => {
  const counter = script(
    ["name Counter", "grant GM_getValue", "grant GM.setValue"],
    `const n = GM_getValue("n", 0) + 1; await GM.setValue("n", n); document.title = n`,
  );
  const visitAnew = async (nosave, expected) => {
    await keel.eval(`void showBuffer(createWebBuffer({ url: "about:blank", nosave: ${nosave} }))`);
    await useCode(counter);
    await visit("/");
    await title(expected);
  };
  await visitAnew(false, "1");
  await keel.eval("await currentBuffer().reload()");
  await title("2");
  await visitAnew(true, "3");
  await visitAnew(false, "3");
});

test("@grant and @connect are enforced, also on redirects", async () => {
  const attempt = (url) =>
    `await GM.xmlHttpRequest({ url: "${url}" }).then(({ status }) => status, ({ error }) => error)`;
  await useCode(
    script(
      ["name Narrow", "grant GM.xmlHttpRequest"],
      `keelScriptSend(JSON.stringify([0, "notification", "ungranted"]));
      const { response } = await GM.xmlHttpRequest({ url: "/echo", method: "POST", data: "hi", responseType: "json" });
      document.title = [typeof GM_setValue, typeof GM.openInTab, response, ${attempt(site.otherUrl("/secret"))}, ${attempt("/bounce")}]`,
    ),
    script(["name Wide", "grant GM.xmlHttpRequest", "connect localhost"], attempt(site.otherUrl("/allowed"))),
  );
  await visit("/");
  await title("undefined,undefined,who=ada,hi,No @connect line allows localhost,No @connect line allows localhost");
  await until(() => site.requests.includes("/allowed"));
  expect(site.requests).not.toContain("/secret");
  expect(await messages()).not.toContain("ungranted");
});

test("styles are for their sites, pass a strict policy, and change in place", async () => {
  const style = (value) =>
    `/* ==UserStyle==\n==/UserStyle== */\n@-moz-document domain("127.0.0.1") { p { color: ${value} } }`;
  const folder = scratch({ "a.user.css": style("red") });
  await use({
    userScriptFolder: folder,
    userStyles: [{ match: "localhost", css: "p { color: blue }" }],
    userScripts: [
      { code: script(["include */added", "grant GM_addStyle"], `GM_addStyle("p { color: white !important }")`) },
    ],
  });
  await keel.run("set-url", site.otherUrl());
  expect(await color()).toBe("rgb(0, 0, 255)");
  await visit("/added");
  await until(color, "rgb(255, 255, 255)");
  await visit("/");
  expect(await color()).toBe("rgb(255, 0, 0)");
  writeFileSync(join(folder, "a.user.css"), style("lime"));
  await until(color, "rgb(0, 255, 0)");
  await keel.run("user-script-mode");
  expect(await color()).toBe("rgb(0, 0, 0)");
});

test("a rule starts the scripts on a page that a link leads to", async () => {
  const code = script(["run-at document-start"], "window.fromScript = 'early'");
  await keel.eval(`currentBuffer().configure({ userScripts: [{ code: ${JSON.stringify(code)} }] });
    defineAutoRule({ host: "localhost", include: ["user-script-mode"] })`);
  await visit("/early");
  await keel.page(`location.assign("${site.otherUrl("/early")}")`);
  await title("early,undefined,undefined");
  await keel.page(`location.assign("${site.url("/early")}")`);
  await title(",undefined,undefined");
  await keel.eval(`undefineAutoRule({ host: "localhost" })`);
});

test("the examples work", async () => {
  await use({ userScriptFolder: join(import.meta.dir, "../../user-scripts") });
  await visit("/sticky");
  await until(() => keel.page(`getComputedStyle(document.querySelector("header")).position`), "relative");
  await keel.page(`getSelection().selectAllChildren(document.querySelector("p"))`);
  await keel.run("user-script-menu", "Pin the selection");
  await keel.run("user-script-menu", "Mark dead links");
  await until(async () => (await messages()).includes("1 of 2 links are dead"));
  await visit("/");
  await until(() => keel.page(`document.querySelector("aside")?.innerText`), "Keep me");
});
