import { expect, test } from "bun:test";
import { compile } from "../../../../src/features/privacy/blocker/compile";
import { adblocker } from "../../../../src/features/privacy/blocker/engine";
import { allowsDocument, refusesPopup } from "../../../../src/features/privacy/blocker/lists";

function compiled(text) {
  const { bytes, reports, popups } = compile([{ name: "list", text, trusted: true }], undefined);
  const engine = adblocker.FiltersEngine.deserialize(bytes);
  const blocks = (url) =>
    engine.match(adblocker.Request.fromRawDetails({ url, sourceUrl: "https://page.example/", type: "script" })).match;
  return { blocks, popups, problems: reports[0].problems };
}

test("a hosts file blocks its hosts and their subdomains, but not this machine", () => {
  const { blocks, problems } = compiled(
    "#### Hosts ####\n#0.0.0.0 off.example\n127.0.0.1 localhost\n::1 ip6-localhost\n0.0.0.0\tA.example  b.example # two\nc.example\n0.0.0.0 bücher.example\n0.0.0.0 http://bad/",
  );
  const hosts = [
    "a.example",
    "x.b.example",
    "c.example",
    "xn--bcher-kva.example",
    "abc.example",
    "off.example",
    "localhost",
  ];
  expect(hosts.map((host) => blocks(`https://${host}/`))).toEqual([true, true, true, true, false, false, false]);
  expect(problems).toEqual([{ line: 8, text: "0.0.0.0 http://bad/" }]);
});

test("a bad filter is reported with its line, and the rest load", () => {
  const { blocks, problems } = compiled(
    "[Adblock Plus 2.0]\n! Title\n||a.example^$no-such-option\n\n||b.example^\n!#if env_firefox\n||c.example^\n!#endif",
  );
  expect(problems.map(({ line }) => line)).toEqual([3]);
  expect(["b", "c"].map((name) => blocks(`https://${name}.example/`))).toEqual([true, false]);
});

test("a filter for popups blocks other requests only if it names their type", () => {
  const { blocks, popups } = compiled("||a.example^$popup,third-party\n||b.example^$script,popup");
  expect(["a", "b"].map((name) => blocks(`https://${name}.example/`))).toEqual([false, true]);
  expect(popups).toBe("||a.example^$document,third-party\n||b.example^$document");
});

test("a name alone on a line is a host only if it could be one", () => {
  const { blocks } = compiled("_ad.png\nbanner.gif\nads.example.org\n10.1.2.3");
  const urls = [
    "x.example/top_ad.png",
    "x.example/banner.gif",
    "a.ads.example.org/",
    "10.1.2.3/",
    "x.example/ads.example.org",
  ];
  expect(urls.map((url) => blocks(`https://${url}`))).toEqual([true, true, true, true, false]);
});

test("a popup is third-party to the page that opens it", () => {
  const text =
    "||ads.example^$popup,third-party\n||own.example^$popup,~third-party\n||bad.example/x/$all\n@@||ads.example/ok$popup";
  const filters = compile([{ name: "list", text, trusted: true }], undefined);
  const refuses = (url, opener) => refusesPopup(filters, `https://${url}`, `https://${opener}/`);
  expect([refuses("ads.example/", "page.example"), refuses("ads.example/", "www.ads.example")]).toEqual([true, false]);
  expect([refuses("own.example/", "page.example"), refuses("own.example/", "own.example")]).toEqual([false, true]);
  expect([refuses("bad.example/x/", "page.example"), refuses("ads.example/ok", "page.example")]).toEqual([true, false]);
});

test("only a plain exception for documents turns blocking off, and not in uBlock Origin's lists", () => {
  const allows = (text) =>
    allowsDocument(compile([{ name: "list", text, trusted: true }], undefined), "https://a.example/");
  const lists = [
    "@@||a.example^$document",
    "@@||a.example^",
    "@@||a.example^$document,csp",
    "! Title: uBlock filters\n@@||a.example^$doc",
  ];
  expect(lists.map(allows)).toEqual([true, false, false, false]);
});
