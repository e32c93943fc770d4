// What a page cannot do, in a real window. A lying renderer is played by code in the page's isolated world.

import { afterAll, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { pageMessageLimit, pageMessagesPerSecond } from "../../src/chromium/throttle";
import { keysFor, scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";
import { xdotool } from "../support/x11";

const markup = `-x <img src=x class=planted> "'\` </title></style> &amp; $(id) %s`;
const folder = scratch({ "secret.js": "window.secret = 1", "page.html": "<title>local</title>" });
const fileUrl = (name) => pathToFileURL(join(folder, name)).href;
const site = serveSite({
  "*": (request) => `<title>at ${new URL(request.url).pathname}</title>`,
  "/to": (request) => new Response(null, { status: 302, headers: { location: new URL(request.url).search.slice(1) } }),
  "/markup": `<title>${Bun.escapeHTML(markup)}</title><h1>${Bun.escapeHTML(markup)}</h1>`,
  "/form": `<title>form</title><form><input name="user" autocomplete="email"><input type="password"><textarea>mispelt</textarea></form>`,
  "/download": () =>
    new Response("data", { headers: { "content-disposition": `attachment; filename="-x <img class=planted> '.bin"` } }),
});
const netLog = join(scratch(), "net.json");
/** Whatever Bun or Chromium sends to any host but loopback ends here. */
const proxied = [];
const proxy = Bun.listen({
  hostname: "127.0.0.1",
  port: 0,
  socket: {
    data(socket, bytes) {
      proxied.push(bytes.toString().split("\r")[0]);
      socket.end();
    },
  },
});
proxy.unref();
const proxyUrl = `http://127.0.0.1:${proxy.port}`;

let keel;
beforeAll(async () => {
  const flags = `--window-position=0,0 --window-size=1280,800 --log-net-log=${netLog} --proxy-server=${proxyUrl}`;
  const config = `import { defineCommand, defineKeys } from "keel"; globalThis.counted = 0;
    defineCommand({ name: "count", doc: "Count.", run: () => void counted++ });
    defineKeys("document-mode", { cua: { f8: "count" } });`;
  const proxies = ["http_proxy", "https_proxy", "HTTP_PROXY", "HTTPS_PROXY"].map((name) => [name, proxyUrl]);
  keel = await startKeel({ window: true, config, env: { ...Object.fromEntries(proxies), KEEL_CHROMIUM_FLAGS: flags } });
});
afterAll(() => keel.stop());
beforeEach(async () => {
  await keel.eval("globalThis.counted = 0");
  await keel.reset();
});

async function visit(url) {
  await keel.run("set-url", url);
  await keel.settled();
}

/** Runs code in a buffer's isolated world, where `send` sends Keel a message. */
function lie(code, buffer = "currentBuffer()") {
  const source = `{ const send = (...message) => keelSend(JSON.stringify(message)); ${code} }`;
  return keel.eval(`await ${buffer}.frame.top.evaluate(${JSON.stringify(source)})`);
}
const forgedKey = `send("key", { seq: 1, key: { name: "f8" } })`;

test("a page that reopens its document gets no key before Keel, even with the listener functions replaced", async () => {
  await visit(site.url("/reopens"));
  await keel.page(`seen = []; document.open(); document.open();
    addEventListener("keydown", (event) => { seen.push(event.key); event.stopImmediatePropagation() }, true);
    EventTarget.prototype.removeEventListener = Reflect.apply = () => {};
    document.write("<p>again"); document.close()`);
  await until(() => keel.keys("f8").then(() => keel.eval("counted")));
  await keel.page("seen = []");
  await keel.keys(`C-l ${keysFor("secret")}`);
  await keel.waitFor("currentPrompt()?.input", "secret");
  await keel.keys("escape z");
  await until(() => keel.page("seen.filter((key) => key !== 'Control')"), ["z"]);
});

describe("messages from a page", () => {
  test("run no command, and are dropped when malformed or too long", async () => {
    await visit(site.url("/liar"));
    await lie(`send("run", { command: "count", args: [] }); send("key", null); keelSend('["key"'); keelSend("null");
      send("key", { seq: 1, key: { name: "f8" }, padding: "x".repeat(${pageMessageLimit}) }); send("title", "done")`);
    await keel.waitFor("currentBuffer().title", "done");
    expect(await keel.eval("counted")).toBe(0);
  });

  test("past the rate are dropped but for the last, and no key is", async () => {
    await visit(site.url("/flood"));
    await keel.eval(`globalThis.heard = 0; onPageMessage("n", z.number(), (n) => { heard++; globalThis.last = n }); 0`);
    const [messages, keys] = [5 * pageMessagesPerSecond, pageMessagesPerSecond + 100];
    const start = performance.now();
    await lie(`for (let n = 0; n < ${keys}; n++) ${forgedKey}; for (let n = 1; n <= ${messages}; n++) send("n", n)`);
    await keel.waitFor("[globalThis.last, counted]", [messages, keys]);
    const seconds = Math.ceil((performance.now() - start) / 1000);
    expect(await keel.eval("heard")).toBeLessThanOrEqual(seconds * (pageMessagesPerSecond + 1));
  });
});

test.each([
  ["the web", site.url("/web"), ["app:start", fileUrl("secret.js"), "https://file.invalid/etc/"]],
  ["a file", fileUrl("page.html"), ["app:start", "view-source:app:start", "https://app.invalid/start"]],
])("a page from %s reaches no other scheme by a link, popup, frame or redirect", async (_, from, targets) => {
  const urls = JSON.stringify(targets);
  const reached = () =>
    keel.eval(
      `listBuffers().map(({ url }) => url).filter((url) => url !== "${from}" && schemeOf(url.replace("view-source:", "")))`,
    );
  await keel.eval(
    `globalThis.served = 0; globalThis.undo = defineScheme({ name: "app", handle: () => String(++served) }); 0`,
  );
  await visit(from);
  expect(await keel.eval(`${urls}.flatMap((url) => linkTarget(url, "${from}") ?? [])`)).toEqual([targets[2]]);
  await keel.eval("globalThis.page = currentBuffer(); 0");
  await keel.page(`for (const src of ${urls}) {
    document.body.append(Object.assign(document.createElement("iframe"), { src }));
    try { void open(src) } catch {}
  }`);
  // A buffer that kept the address of a failed navigation would open it on a reload, or at the next start.
  for (const url of ["app:start", site.url("/to?app:start"), targets[2]]) {
    await keel.eval(`await page.load("${from}"); await page.evaluate('location = "${url}"')`);
    await keel.waitFor("page.failed");
    expect(await reached()).toEqual([]);
  }
  expect(await keel.eval("undo(); served")).toBe(0);
});

test("a web page reads no local file", async () => {
  await visit(site.url("/reader"));
  const urls = JSON.stringify([fileUrl("secret.js"), `https://file.invalid${folder}/secret.js`]);
  const outcomes = await keel.page(`Promise.all(${urls}.flatMap((src) => [
    fetch(src, { mode: "no-cors" }).then(() => "read", () => "refused"),
    new Promise((end) => document.head.append(Object.assign(document.createElement("script"),
      { src, onload: () => end("read"), onerror: () => end("refused") })))]))`);
  expect(outcomes).toEqual(Array(4).fill("refused"));
});

test("markup, quotes and dashes in titles, URLs, tags and file names are shown as text everywhere", async () => {
  const planted = `document.querySelectorAll(".planted").length`;
  const name = markup.replaceAll("/", "");
  const files = scratch({ [name]: "text" });
  const showsAsText = async (selector, text = markup) => {
    await until(async () => (await keel.shell(`document.querySelector("${selector}").textContent`)).includes(text));
    expect(await keel.shell(planted)).toBe(0);
  };
  await keel.run("find-file", join(files, name));
  await showsAsText("#status", name);
  await showsAsText("html > head > title", name);
  await keel.run("set-url-new-buffer", site.url(`/markup?${markup}#${markup}`));
  await showsAsText("#status");
  const marked = await keel.eval("currentBuffer().id");
  await keel.run("annotate-current-url", markup, [markup]);
  await keel.run("bookmark-current-url", [markup]);
  await keel.run("bookmark-url", `javascript:${markup}`, [], markup);
  await showsAsText("#message");
  await keel.waitFor(`(await searchHistory(${JSON.stringify(markup)}))[0]?.title`, markup);
  for (const command of ["switch-buffer", "set-url-from-bookmark", "jump-to-heading"]) {
    await keel.eval(`void runForUser("${command}")`);
    await showsAsText("#suggestions");
    await keel.press("escape");
  }
  await keel.run("set-url-new-buffer", site.url("/download"));
  await keel.run("switch-buffer", marked);
  await keel.run("buffer-history-tree");
  const pages = ["buffers", "bookmarks", "annotations", "history", "messages"];
  for (const [url, text] of [
    [await keel.eval("currentBuffer().url"), markup],
    ...pages.map((page) => [`app:${page}`, markup]),
    ["app:downloads", "planted"],
    [`app:${name}`, "planted"],
    [pathToFileURL(files).href, name],
  ]) {
    await keel.eval(`await currentBuffer().load(${JSON.stringify(url)})`);
    expect(await keel.page("document.body.textContent"), url).toContain(text);
    expect(await keel.page(planted), url).toBe(0);
  }
});

test("the only TCP port is on loopback and serves static assets; Chromium has no port, and keeps its sandbox", async () => {
  const pid = await keel.eval("(await chromium()).process.pid");
  const flags = readFileSync(`/proc/${pid}/cmdline`, "utf8");
  expect(flags).not.toContain("--remote-debugging-port");
  expect(flags.includes("--no-sandbox")).toBe(process.getuid() === 0);

  const port = Number(/shell\.localhost:80 127\.0\.0\.1:(\d+)/.exec(flags)[1]);
  const sockets = [...new Bun.Glob("*").scanSync({ cwd: `/proc/${keel.child.pid}/fd`, onlyFiles: false })].map(
    (fd) => statSync(`/proc/${keel.child.pid}/fd/${fd}`, { throwIfNoEntry: false })?.ino,
  );
  const listening = ["tcp", "tcp6"]
    .flatMap((table) => readFileSync(`/proc/net/${table}`, "utf8").split("\n"))
    .map((line) => line.trim().split(/\s+/))
    .filter((row) => row[3] === "0A" && sockets.includes(Number(row[9])));
  expect(listening.map((row) => row[1])).toEqual([`0100007F:${port.toString(16).toUpperCase().padStart(4, "0")}`]);

  const status = async (path, { host = "shell.localhost", method = "GET" } = {}) =>
    (await fetch(`http://127.0.0.1:${port}${path}`, { method, headers: { host } })).status;
  expect([await status("/"), await status("/shell.js")]).toEqual([200, 200]);
  const run = `/-/run?call=${encodeURIComponent('["count"]')}`;
  for (const path of [
    run,
    "/start",
    "/json",
    `${folder}/secret.js`,
    "/modules/..%2f..%2fpackage.json",
    "/src/index.ts",
  ])
    expect(await status(path), path).toBe(404);
  expect([await status(run, { method: "POST" }), await status("/", { host: "rebound.example" })]).toEqual([403, 403]);
  expect(await keel.eval("counted")).toBe(0);
});

test("a page in a window without focus can neither take it nor press keys; the user's keys follow the focus", async () => {
  await visit(site.url("/behind"));
  await keel.eval("globalThis.behind = currentBuffer(); globalThis.first = currentWindow(); 0");
  // The first window's news that it had the focus may come after a second was asked for.
  await keel.eval(`await run("make-window");
    openShellOf(first).cdp.emit("Runtime.bindingCalled", { payload: '["focus",{"seq":0}]' })`);
  await visit(site.url("/front"));
  const focus = async (path) => {
    const [id] = (await until(() => xdotool("search", "--onlyvisible", "--name", `at ${path}`))).split("\n");
    await xdotool("windowraise", id, "windowfocus", "--sync", id);
  };
  await focus("/front");
  await keel.waitFor("await currentBuffer().frame.hasFocus() && currentBuffer().title", "at /front");
  await keel.eval(`await behind.evaluate('setTimeout(focus); location = "/behind?again"')`);
  await keel.waitFor(`behind.url.endsWith("again") && !behind.progress && !openShellOf(first).keyboard.moving`);
  await lie(`send("focus", { seq: 0 }); ${forgedKey}`, "behind");
  await keel.waitFor("openShellOf(first).keyboard.state.queue.length === 0");
  await keel.keys("f8");
  await keel.waitFor("counted");
  expect(await keel.eval("[counted, currentBuffer().title]")).toEqual([1, "at /front"]);

  await focus("/behind");
  await keel.keys("f8 f8 f8");
  await keel.waitFor("[counted, currentBuffer().title]", [4, "at /behind"]);
  await keel.eval("deleteWindow(listWindows().find((window) => window !== first))");
});

test("after all that, neither Bun nor Chromium has asked for any host but the test's own", async () => {
  await visit(site.url("/form"));
  await keel.page(`document.querySelector("textarea").focus()`);
  await keel.press("x y z space");
  await keel.stop();
  const urls = readFileSync(netLog, "utf8").matchAll(/"(?:url|host)":"(?:\w+:\/\/)([^"/:]+)/g);
  const hosts = [...new Set(Array.from(urls, ([, host]) => host))];
  expect(hosts).toContain("127.0.0.1");
  expect(hosts.filter((host) => !/^127\.0\.0\.1$|localhost$|\.invalid$/.test(host))).toEqual([]);
  expect(proxied.filter((request) => !request.includes(".invalid"))).toEqual([]);
});
