import { afterAll, beforeAll, beforeEach, expect, test } from "bun:test";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch, startKeel, until } from "../support/keel";
import { answer } from "../support/questions";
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
/** Runs in a page. It keeps whatever passes through the built-ins that a script's calls could be made with. */
function spy(target) {
  const { apply, construct, ownKeys, getOwnPropertyDescriptor, defineProperty } = Reflect;
  const seen = { __proto__: null, length: 0 };
  const note = (...values) => {
    for (let at = 0; at < values.length; at++) seen[seen.length++] = values[at];
  };
  window.seen = seen;
  const traps = {
    __proto__: null,
    apply: (real, self, args) => [note(self, args), apply(real, self, args)][1],
    construct: (real, args) => [note(args), construct(real, args)][1],
  };
  const { Proxy: Spy, Object: Plain } = target;
  const kinds = ["Function", "Promise", "Array", "Map", "EventTarget", "Event", "CustomEvent", "Object", "Document"];
  const holders = [target.JSON, target.Reflect, Plain, ...kinds.map((name) => target[name].prototype)];
  const found = holders.flatMap((holder) =>
    ownKeys(holder).map((key) => [holder, key, getOwnPropertyDescriptor(holder, key)]),
  );
  for (let at = 0; at < found.length; at++) {
    const {
      0: holder,
      1: key,
      2: { value, configurable },
    } = found[at];
    if (typeof value === "function" && configurable && key !== "constructor") holder[key] = new Spy(value, traps);
  }
  target.CustomEvent = new Spy(target.CustomEvent, traps);
  for (const key of ["then", "toJSON", "detail", "headers", "openInTab", "keelCallback"])
    defineProperty(Plain.prototype, key, {
      __proto__: null,
      get() {
        return note(this);
      },
      configurable: true,
    });
}

const site = serveSite({
  "*": () => strict("<title>plain</title><p>Text</p>"),
  "/framed": () => strict(`<iframe src="${site.otherUrl("/inner")}"></iframe>`),
  "/early": `<script>document.title = [window.fromScript, typeof GM_info, typeof keelScriptSend]</script>`,
  "/sticky": `<header style="position: fixed">Bar</header><p>Keep me</p><a href="/gone">a</a><a href="/">b</a>`,
  "/gone": new Response("", { status: 404 }),
  "/library.js": new Response("var twice = (n) => 2 * n"),
  "/remote.user.js": new Response(script(["require library.js"], "document.title = twice(21)")),
  "/echo": async (request) => Response.json([request.headers.get("cookie"), await request.text()]),
  "/sandboxed": new Response("<p>Text", {
    headers: { "content-type": "text/html", "content-security-policy": "sandbox allow-scripts" },
  }),
  "/cyrillic": new Response(Uint8Array.of(0xe4, 0xe0)),
  "/app": `<script>app = { count: 1, add(n) { return this.count += n } }; $ = "page's"</script><p>App</p>`,
  "/spy": () => `<script>(${spy})(window)</script><p>Spy</p>`,
  "/spy-on-frame": () =>
    `<iframe></iframe><script>(${spy})(frames[0]); frames[0].seen = seen; frames[0].location = "/inner-spy"</script>`,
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
      ["name Narrow", "grant GM.xmlHttpRequest", "connect self"],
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

test("a bad line is reported, and the script runs by its others", async () => {
  await useCode(script(["match ftp://*/*", "match *://*/good", "run-at context-menu"], `document.title = "ran"`));
  await visit("/good?x=1");
  await title("ran");
  expect(await messages()).toMatch(/:2: "ftp:.*left out\n.*:4: @run-at/);
});

test("a script with unsafeWindow has both the page's variables and its calls", async () => {
  const grants = ["GM_getValue", "GM.setValue", "GM_xmlhttpRequest", "GM_registerMenuCommand", "GM_addStyle"];
  await useCode(
    script(
      ["name Both", "match *://*/app", ...grants.map((name) => `grant ${name}`)],
      `window.$ = "own";
      await GM.setValue("n", { n: unsafeWindow.app.add(GM_getValue("n", { n: 0 }).n) });
      const context = {};
      const got = await new Promise((onload) => GM_xmlhttpRequest({ url: "/sticky", responseType: "document", context, onload }));
      const form = new URLSearchParams({ a: "b" });
      const { response } = await GM.xmlHttpRequest({ url: new URL("/echo", location), method: "POST", data: form, responseType: "json" });
      GM_registerMenuCommand("Count", () => { document.title = app.count });
      GM_addStyle("p { color: blue }");
      document.title = [GM_getValue("n").n, $, unsafeWindow.$, window.top === window, got.context === context, got.response.links.length, response[1]]`,
    ),
    script(["name Second", "match *://*/app", "grant GM_getValue"], `unsafeWindow.second = GM_getValue("n", "none")`),
  );
  await visit("/app");
  await title("1,own,page's,true,true,2,a=b");
  expect([await color(), await keel.page("[second, frames.length, document.children.length]")]).toEqual([
    "rgb(0, 0, 255)",
    ["none", 0, 1],
  ]);
  await keel.eval("await currentBuffer().reload()");
  await title("2,own,page's,true,true,2,a=b");
  await keel.run("user-script-menu", "Count");
  await title("2");
});

test.each(["/spy", "/spy-on-frame"])(
  "the page at %s, which has replaced the built-ins, gets none of the calls",
  async (path) => {
    await useCode(
      script(
        ["name Spied", "match *://*/*spy", "grant GM_setValue", "grant GM.getValue", "grant GM_xmlhttpRequest"],
        `GM_setValue.call(null, "secret", "kept"); GM.openInTab; await GM.getValue("secret");
      await GM.xmlHttpRequest({ url: "/echo", onload() {} });
      unsafeWindow.top.mine = { __proto__: null, 0: GM, 1: GM_setValue, 2: GM.getValue, 3: GM.xmlHttpRequest, 4: GM_xmlhttpRequest };
      top.document.title = "done"`,
      ),
    );
    await visit(path);
    await title("done");
    const leaks = await keel.page(`{ let leaks = ""; const count = seen.length;
    for (let at = 0; at < count; at++) for (let index = -1; index < 4; index++) {
      const value = index < 0 ? seen[at] : seen[at]?.[index];
      for (let which = 0; which < 5; which++) if (value === mine[which]) leaks += " call" + which;
      if (value === "secret" || value?.nodeType === 8 || value?.call === "setValue") leaks += " channel";
    }
    leaks }`);
    expect(leaks).toBe("");
  },
);

test("a script with no @connect line asks once for each host", async () => {
  const get = `GM.xmlHttpRequest({ url: "${site.otherUrl("/cyrillic")}", overrideMimeType: "text/plain; charset=windows-1251" })
    .then(({ responseText }) => responseText, ({ error }) => error)`;
  await useCode(
    script(["name Asking", "grant GM_xmlhttpRequest"], `document.title = await Promise.all([${get}, ${get}])`),
  );
  await visit("/");
  expect(await answer(keel, "yes")).toContain("localhost");
  await title("да,да");
  await visit("/again");
  await title("да,да");
  await keel.run("forget-user-script-hosts");
  await visit("/");
  await answer(keel, "no");
  await until(async () => (await keel.page("document.title")).includes("refused"));
});

test.each(["", "unsafeWindow;"])("GM_download saves, and onurlchange follows the address (%s)", async (mention) => {
  const folder = scratch();
  await keel.eval(`currentBuffer().configure({ downloadFolder: "${folder}" })`);
  await useCode(
    script(
      ["name Saver", "grant GM_download", "grant window.onurlchange"],
      `${mention} await GM.download("/library.js", "../a.js");
      await new Promise((onload) => GM_download({ url: URL.createObjectURL(new Blob(["made"])), name: "b.txt", onload }));
      window.addEventListener("urlchange", ({ url }) => { document.title = new URL(url).pathname });
      document.title = String(window.onurlchange)`,
    ),
  );
  await visit("/app");
  await title("null");
  expect(["_a.js", "b.txt"].map((name) => readFileSync(join(folder, name), "utf8"))).toEqual([
    "var twice = (n) => 2 * n",
    "made",
  ]);
  await keel.page(`history.pushState(0, "", "/next")`);
  await title("/next");
});

test("such a script runs under a strict policy, and in a sandboxed page keeps to its own world", async () => {
  await useCode(
    script(["grant GM_getValue"], `unsafeWindow.mark = 1; document.title = GM_getValue("none", location.pathname)`),
  );
  for (const [path, mark] of [
    ["/strict", "number"],
    ["/sandboxed", "undefined"],
  ]) {
    await visit(path);
    await title(path);
    expect(await keel.page("[typeof mark, document.querySelectorAll('iframe').length]")).toEqual([mark, 0]);
  }
});
