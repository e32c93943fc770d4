import { afterAll, beforeAll, beforeEach, expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const list = `! A list
/banner.js
@@/fine/banner.js
/tracker.js$script,redirect=stand-in.js
$removeparam=utm_source
/guarded$csp=script-src 'none'
/lure$popup
/malware/*
/malware/kit$all
@@/page?allowed$document
##.advert
localhost##p:has-text(Sponsored)
localhost##+js(mark, blocked)
localhost##+js(trusted-mark, trusted)
`;
const scriptlet = { aliases: [], dependencies: [], body: "function (name) { window[name] = true }" };
const resources = {
  scriptlets: [
    { ...scriptlet, name: "mark.js" },
    { ...scriptlet, name: "trusted-mark.js", requiresTrust: true },
  ],
  redirects: [{ name: "stand-in.js", aliases: [], contentType: "application/javascript", body: "standIn = true" }],
};
const scripts = () =>
  ["/banner.js", "/fine/banner.js", "/tracker.js", `http://ads.localhost:${site.port}/host.js`]
    .map((source) => `<script src="${source}"></script>`)
    .join("");
const site = serveSite({
  "/list.txt": () => new Response(list),
  "/resources.json": Response.json(resources),
  "/page": () =>
    `<script>early = [window.blocked, window.trusted]</script>${scripts()}<div class="advert">Buy</div><p>Sponsored</p><p>News</p>`,
  "/framed": () => `<iframe src="${site.otherUrl("/page")}"></iframe>`,
  "/guarded": `<title>still</title><script>document.title = "ran"</script>`,
  "*": () => new Response("", { headers: { "cache-control": "no-store" } }),
});
const hosts = join(
  scratch({ hosts: "# Hosts\r\n127.0.0.1 localhost\r\n0.0.0.0 ads.localhost\r\nnot a host\r\n" }),
  "hosts",
);
const config = `import { configure } from "keel";
  configure(${JSON.stringify({ blockerLists: [site.url("/list.txt"), hosts], blockerResources: site.url("/resources.json") })})`;

let keel;
beforeAll(async () => {
  keel = await startKeel({ config, args: ["about:blank"] });
});
afterAll(() => keel.stop());
beforeEach(async () => {
  await keel.reset();
  site.requests.length = 0;
});

const all = ["/banner.js", "/fine/banner.js", "/host.js", "/tracker.js"];
const scriptsAsked = () =>
  site.requests
    .splice(0)
    .filter((path) => path.endsWith(".js"))
    .sort();
const messages = () => keel.eval("listMessages().map(({ text }) => text).join('\\n')");

async function scriptsOf(url) {
  await keel.run("set-url", url);
  return scriptsAsked();
}

test("lists are fetched only for the mode, which blocks, replaces, hides and counts", async () => {
  await keel.run("set-url", site.otherUrl("/page"));
  expect(site.requests).not.toContain("/list.txt");
  expect(scriptsAsked()).toEqual(all);
  await keel.run("blocker-mode");
  expect(await scriptsOf(site.otherUrl("/page"))).toEqual(["/fine/banner.js"]);
  expect(await keel.page("[...early, standIn]")).toEqual([true, null, true]);
  await until(() => keel.page("document.body.innerText"), "News");
  await until(async () => (await keel.shown("#status")).includes("blocker 3"));
  expect(await messages()).toContain(`${hosts}:4: Not a filter that Keel knows: not a host`);

  await keel.run("blocker-mode");
  expect(await keel.page("document.body.innerText")).toBe("Buy\n\nSponsored\n\nNews");
  expect(await scriptsOf(site.otherUrl("/page"))).toEqual(all);
  expect(await keel.page("early")).toEqual([null, null]);
});

test("it reaches frames and popups, but no other buffer", async () => {
  await keel.run("blocker-mode");
  expect(await scriptsOf(site.url("/framed"))).toEqual(["/fine/banner.js"]);
  await keel.eval(`await currentBuffer().frame.top.evaluate('void open("/lure")', { userGesture: true })`);
  await until(async () => (await keel.shown("#status")).includes("blocker 4"));
  await keel.eval(`await currentBuffer().frame.top.evaluate('void open("/page")', { userGesture: true })`);
  await keel.waitFor("currentBuffer().url", site.url("/page"));
  await until(() => keel.page(`document.readyState === "complete" && !!document.querySelector("p")`));
  expect(site.requests).not.toContain("/lure");
  expect(scriptsAsked()).toEqual(["/fine/banner.js"]);
  await keel.run("set-url-new-buffer", site.url("/page"));
  expect(scriptsAsked()).toEqual(all);
});

test("filters change addresses and policies, and refuse a listed host's own page", async () => {
  await keel.run("blocker-mode");
  await keel.run("set-url", site.url("/guarded?utm_source=mail&page=2"));
  expect(site.requests).toEqual(["/guarded?page=2"]);
  expect(await keel.page("document.title")).toBe("still");
  await expect(keel.run("set-url", `http://ads.localhost:${site.port}/`)).rejects.toThrow("BLOCKED_BY_CLIENT");
});

test("a list refuses a page with $all, and turns all blocking off with an exception for the document", async () => {
  await keel.run("blocker-mode");
  await keel.run("set-url", site.url("/malware/article"));
  await expect(keel.run("set-url", site.url("/malware/kit"))).rejects.toThrow("BLOCKED_BY_CLIENT");
  expect(await scriptsOf(site.otherUrl("/page?allowed"))).toEqual(all);
  expect(await keel.page("[document.body.innerText, ...early]")).toEqual(["Buy\n\nSponsored\n\nNews", null, null]);
  expect(await scriptsOf(site.otherUrl("/page"))).toEqual(["/fine/banner.js"]);
});

test("a site can be excepted, and blocked again", async () => {
  await keel.run("blocker-mode");
  await scriptsOf(site.otherUrl("/page"));
  await keel.run("toggle-blocker-for-site");
  expect(scriptsAsked()).toEqual(all);
  expect(await keel.page("early")).toEqual([null, null]);
  expect(await scriptsOf(site.url("/page"))).toEqual(["/fine/banner.js"]);
  expect(await scriptsOf(site.otherUrl("/page"))).toEqual(all);
  await keel.run("toggle-blocker-for-site");
  expect(scriptsAsked()).toEqual(["/fine/banner.js"]);
});

test("an update takes effect, a failed one keeps the old list, and a restart fetches nothing", async () => {
  await keel.run("blocker-mode");
  site.routes["/list.txt"] = () => new Response("/fine/*");
  await keel.run("update-blocker-lists");
  const allowed = ["/banner.js", "/tracker.js"];
  expect(await scriptsOf(site.url("/page"))).toEqual(allowed);
  site.routes["/list.txt"] = "<title>Sign in to this network</title>";
  await expect(keel.run("update-blocker-lists")).rejects.toThrow("1 of the lists could not be updated");
  expect(await scriptsOf(site.url("/page"))).toEqual(allowed);
  expect(readdirSync(join(keel.home, "cache/keel/blocker")).some((name) => name.endsWith(".engine"))).toBe(true);
  await keel.stop();
  keel = await startKeel({ config, home: keel.home, args: ["about:blank"] });
  await keel.run("blocker-mode");
  await keel.run("set-url", site.url("/page"));
  expect(site.requests).not.toContain("/list.txt");
  expect(scriptsAsked()).toEqual(allowed);
});
