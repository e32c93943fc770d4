import { afterAll, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { keysFor, scratch, startKeel } from "../support/keel";
import { serveSite } from "../support/site";

const site = serveSite({
  "*": (request) => `<title>${new URL(request.url).pathname.slice(1)}</title><input><p style="height: 5000px">Text`,
  "/moved": () => Response.redirect("/target"),
  "/bounce": `<title>bounce</title><script>location.replace("/landed")</script>`,
  "/markup": `<title><input type="file"></title>`,
});

let keel;
beforeAll(async () => {
  keel = await startKeel();
});
afterAll(() => keel.stop());
beforeEach(async () => {
  await keel.eval(`configure({ keyscheme: "cua", globalHistory: true, backtrackToHubs: false })`);
  await keel.reset();
});

const title = (text) => keel.waitFor("currentBuffer().title", text);
const visit = async (...names) => {
  for (const name of names) await keel.run("set-url", site.url(`/${name}`));
};
const stored = (input) =>
  `(await searchHistory(${JSON.stringify(input)})).filter((e) => e.url.includes(${JSON.stringify(input)})).map((e) => [e.title, e.visits])`;

async function offered(keys) {
  await keel.press(keys);
  await keel.waitFor("!!currentPrompt()");
  const rows = await keel.rows();
  await keel.press("escape");
  return rows;
}
const behind = async () => (await offered("M-shift-left")).filter((row) => row !== "about:blank");

async function go(keys, expected) {
  await keel.press(keys);
  await title(expected);
  await keel.eval("await currentBuffer().loaded()");
}

describe("the tree", () => {
  test("going back and elsewhere adds a branch, and forward remembers the last one", async () => {
    await visit("Athens", "Greek");
    await go("M-left", "Athens");
    await visit("Classical", "Parthenon");
    await go("M-left M-left", "Athens");
    expect(await offered("M-shift-right")).toEqual(["Classical", "Parthenon"]);
    expect(await offered("C-M-right")).toEqual(["Greek", "Classical", "Parthenon"]);
    await keel.eval(`configure({ keyscheme: "emacs" })`);
    await go("C-f G r e e k return", "Greek");
    await go("C-b", "Athens");
    await go("M-right", "Greek");
    await expect(keel.run("history-forwards")).rejects.toThrow("no later page");
  });

  test("a reload adds nothing, and a matching child is reused", async () => {
    await visit("one", "two", "two", "three");
    await keel.run("reload-current-buffer");
    expect(await behind()).toEqual(["two", "one"]);
    await keel.run("history-backwards-query", "one");
    await visit("two");
    await go("M-right", "three");
  });

  test("pushState is a visit; replaceState and redirects are not", async () => {
    await visit("first", "moved", "bounce");
    await title("landed");
    await keel.page(`history.pushState(null, "", "/pushed"); history.pushState(null, "", "/draft");
      history.replaceState(null, "", "/final"); document.title = "final"`);
    await keel.waitFor(stored("/final"), [["final", 1]]);
    await visit("last");
    const rows = await behind();
    expect(rows.length).toBe(5);
    expect([rows[0], ...rows.slice(2)]).toEqual(["final", "landed", "target", "first"]);
    for (const path of ["/moved", "/bounce", "/draft"]) expect(await keel.eval(stored(path))).toEqual([]);
  });

  test("back restores scroll position and forms, and a page's own back() moves in the tree", async () => {
    await visit("form");
    await keel.page(`document.querySelector("input").focus(); document.execCommand("insertText", false, "kept");
      document.activeElement.blur(); scrollTo(0, 900)`);
    await visit("after");
    await go("M-left", "form");
    await keel.waitFor(`currentBuffer().evaluate('[scrollY, document.querySelector("input").value]')`, [900, "kept"]);
    await go("M-right", "after");
    await keel.page("history.back()");
    await title("form");
    expect(await offered("C-M-right")).toEqual(["after"]);
  });

  test("back and forward cross between the web and Keel's schemes", async () => {
    const folder = scratch({ "local.html": "<title>local</title>" });
    await visit("web");
    await keel.run("set-url", join(folder, "local.html"));
    await visit("again");
    await go("M-left", "local");
    await go("M-left", "web");
    await go("M-right M-right", "again");
    expect(await behind()).toEqual(["local", "web"]);
  });

  test("a page that has come to redirect does not trap back", async () => {
    await visit("open", "gate");
    await keel.run("set-url", "app:start");
    site.routes["/gate"] = () => Response.redirect("/login");
    await go("M-left", "login");
    await go("M-left", "open");
  });

  test("a new buffer starts under its opener, unless it is nosave or global history is off", async () => {
    await visit("opener");
    await keel.run("set-url-new-buffer", site.url("/child"));
    expect(await behind()).toEqual(["opener"]);
    await keel.run("set-url-new-nosave-buffer", site.url("/unseen-a"));
    await expect(keel.run("history-backwards")).rejects.toThrow("no earlier page");
    await visit("unseen-b");
    await go("M-left", "unseen-a");
    expect(await keel.eval(stored("unseen"))).toEqual([]);
    await keel.run("switch-buffer", "child");
    await keel.eval("configure({ globalHistory: false })");
    await keel.run("set-url-new-buffer", site.url("/alone"));
    await expect(keel.run("history-backwards")).rejects.toThrow("no earlier page");
  });

  test("with backtrackToHubs, visiting an ancestor goes back to it", async () => {
    await keel.eval("configure({ backtrackToHubs: true })");
    await visit("hub", "spoke", "rim", "hub");
    expect(await offered("M-shift-right")).toEqual(["spoke", "rim"]);
  });

  test("without history-mode nothing is recorded", async () => {
    await keel.run("history-mode", false);
    await visit("unrecorded");
    await keel.run("history-mode", true);
    await visit("recorded");
    await keel.waitFor(stored("recorded"), [["recorded", 1]]);
  });

  test("is drawn, with titles as text, and a click goes to the visit", async () => {
    await visit("trunk", "markup");
    await go("M-left", "trunk");
    await visit("limb");
    const id = await keel.eval("currentBuffer().id");
    await keel.run("buffer-history-tree");
    expect(await keel.page(`document.querySelector("li ol button").innerText`)).toBe('<input type="file">');
    expect(await keel.page(`document.querySelector(".here button").innerText`)).toBe("limb");
    await keel.page(`document.querySelector("li ol button").click()`);
    await keel.waitFor("[currentBuffer().id, currentBuffer().title]", [id, '<input type="file">']);
  });
});

describe("deleting", () => {
  test("an entry leaves the tree joined, and tells the hook", async () => {
    await visit("before", "regret", "beyond");
    await keel.eval("historyHooks.deleted.once((urls) => { globalThis.deleted = urls })");
    await keel.run("delete-history-entry", site.url("/regret"));
    expect(await keel.eval("globalThis.deleted")).toEqual([site.url("/regret")]);
    expect(await behind()).toEqual(["before"]);
    await keel.run("delete-history-entry", site.url("/beyond"));
    await go("M-left", "before");
  });

  test("a site leaves nothing of it in the database's files", async () => {
    await visit("stays");
    await keel.press(`M-l ${keysFor(site.otherUrl("/zyzzyva"))} return`);
    await keel.waitFor(stored("zyzzyva"), [["zyzzyva", 1]]);
    await keel.run("delete-current-buffer");
    await keel.run("delete-site-history", "localhost");
    expect(await keel.eval(stored("/stays"))).toEqual([["stays", 1]]);
    const folder = join(keel.home, "data/keel/default");
    for (const name of readdirSync(folder).filter((name) => name.startsWith("keel.sqlite"))) {
      expect([name, /zyz|unseen/.test(readFileSync(join(folder, name), "latin1"))]).toEqual([name, false]);
    }
  });
});

describe("set-url", () => {
  test("suggests visited pages, but Return takes what was typed", async () => {
    await visit("suggested-page", "elsewhere");
    await keel.press(`C-l ${keysFor("page sugg")}`);
    await keel.waitFor(
      `currentPrompt().sources.find((s) => s.source.name === "History").items[0]?.title`,
      "suggested-page",
    );
    await go("down return", "suggested-page");
    await go(`C-l ${keysFor(site.url("/sugg"))} return`, "sugg");
  });

  test("does not wait for a slow source, nor fail with a broken one", async () => {
    await keel.eval(`globalThis.undo = [
      defineUrlSource({ name: "slow", order: 0, source: () => ({ name: "Slow", search: () => new Promise(() => {}) }) }),
      defineUrlSource({ name: "broken", source: () => { throw new Error("no luck") } })]`);
    await go(`C-l ${keysFor(site.url("/quick"))} return`, "quick");
    await keel.eval("for (const step of globalThis.undo) step()");
  });

  test("switches to an open buffer", async () => {
    await visit("wanted");
    const id = await keel.eval("currentBuffer().id");
    await keel.run("set-url-new-buffer", site.url("/other"));
    await keel.press(`C-l ${keysFor("wanted")} down return`);
    await keel.waitFor("currentBuffer().id", id);
  });

  test("opens a text file in the editor", async () => {
    const folder = scratch({ "a note.txt": "words" });
    await keel.press(`C-l ${keysFor(join(folder, "a note.txt"))} return`);
    await keel.waitFor("currentBuffer().text", "words");
  });
});

test("a closed buffer is reopened with its history", async () => {
  await visit("kept-open");
  await keel.run("set-url-new-buffer", site.url("/early"));
  await visit("late");
  await go("M-left", "early");
  await go("C-w", "kept-open");
  await go("C-T return", "early");
  await go("M-right", "late");
});
