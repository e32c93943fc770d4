import { expect, test } from "bun:test";
import { compile } from "../../../src/features/blocker/compile";
import { adblocker } from "../../../src/features/blocker/engine";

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
