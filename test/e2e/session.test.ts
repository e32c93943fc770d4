import { Database } from "bun:sqlite";
import { afterEach, expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { runKeel, scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const site = serveSite({
  "*": (request) => `<title>${new URL(request.url).pathname.slice(1)}</title>`,
  "/never": () => new Promise(() => {}),
});

let keel;
afterEach(() => keel.stop());

function sql(home, query, ...values) {
  using database = new Database(join(home, "data/keel/default/keel.sqlite"));
  database.run("PRAGMA busy_timeout = 5000");
  return database.query(query).values(...values);
}
const saved = (home) => sql(home, "SELECT state FROM session WHERE name = 'open'")[0][0];

async function restart(signal = "SIGTERM", options = {}) {
  await keel.stop(signal);
  keel = await startKeel({ home: keel.home, ...options });
}

const make = (path, options = {}) =>
  `createWebBuffer(${JSON.stringify({ url: site.url(path), title: path.slice(1), ...options })})`;
const titles = "listBuffers().map((buffer) => buffer.title).filter((title) => !/start/i.test(title)).sort()";

test("buffers, panes, workspaces, windows and history come back after a kill, and load when shown", async () => {
  const folder = scratch({ "shown.txt": "0123456789", "hidden.txt": "hidden" });
  keel = await startKeel({ args: [site.url("/one")] });
  await keel.eval("await currentBuffer().loaded()");
  for (const path of ["/two", "/three"]) await keel.run("set-url", site.url(path));
  await keel.run("history-backwards");
  await keel.eval(`const first = currentWindow();
    const text = await visitFile("${folder}/shown.txt");
    text.point.moveTo(4);
    await visitFile("${folder}/hidden.txt");
    splitPane("right", { buffer: text, share: 0.3 });
    splitPane("below", { buffer: ${make("/private", { nosave: true })} });
    await deleteBuffer(${make("/closed")});
    ${make("/lazy", { container: "work" })};
    first.workspaces.push(Object.assign(new Workspace(new Pane(${make("/aside")})), { name: "mail" }));
    createWindow(${make("/far")});
    focusWindow(first);`);
  await until(() => saved(keel.home).includes("/far"));
  expect(saved(keel.home)).not.toContain("private");
  site.requests.length = 0;
  await restart("SIGKILL");

  await keel.waitFor(titles, ["aside", "far", "hidden.txt", "lazy", "shown.txt", "two"]);
  expect(
    await keel.eval("listWindows().map((w) => w.workspaces.map((s) => [s.name, s.panes.map((p) => p.buffer.title)]))"),
  ).toEqual([
    [
      ["", ["two", "shown.txt"]],
      ["mail", ["aside"]],
    ],
    [["", ["far"]]],
  ]);
  expect(await keel.eval("[currentBuffer().title, currentWindow().workspace.root.ratio]")).toEqual(["two", 0.7]);
  expect(await keel.eval(`[findBuffer("lazy").container, findBuffer("shown.txt").point.position]`)).toEqual([
    "work",
    4,
  ]);
  await keel.run("history-forwards");
  await keel.waitFor("currentBuffer().title", "three");
  await keel.run("history-backwards", 2);
  await keel.waitFor("currentBuffer().title", "one");
  expect(site.requests).not.toContain("/lazy");
  await keel.run("reopen-buffer", "closed");
  expect(await keel.eval("currentBuffer().url")).toBe(site.url("/closed"));

  await restart("SIGTERM", { args: [site.url("/front")] });
  expect(await keel.eval("[currentBuffer().url, findBuffer('lazy').url]")).toEqual([
    site.url("/front"),
    site.url("/lazy"),
  ]);
});

test("scripts, a start that fails and a start without restoring leave the session alone", async () => {
  keel = await startKeel();
  await keel.eval(`showBuffer(${make("/precious")})`);
  await keel.stop();
  const { home } = keel;
  const before = saved(home);
  const code = `const seen = listBuffers().length; await deleteBuffer(${make("/passing")}); showBuffer(${make("/other")}); seen`;
  expect((await runKeel(["-q", "-e", code], { home })).stdout).toBe("0\n");
  expect(saved(home)).toBe(before);
  const failed = await runKeel([], { home, env: { KEEL_CHROMIUM: "/nowhere/chromium", DISPLAY: ":none" } });
  expect(failed.code).not.toBe(0);
  await restart("SIGTERM", { config: `import { configure } from "keel"; configure({ restoreSession: false });` });
  expect(await keel.eval(titles)).toEqual([]);
  await restart();
  expect(await keel.eval(titles)).toEqual(["precious"]);
});

test("a file that has gone is reported, and stays within reach; a damaged session is kept", async () => {
  const file = join(scratch({ "gone.txt": "text" }), "gone.txt");
  keel = await startKeel({ args: [file] });
  await keel.stop();
  rmSync(file);
  await restart();
  await until(() => keel.stderr.includes("gone.txt is not there"));
  await Bun.write(file, "back");
  await keel.run("reopen-buffer", file);
  expect(await keel.eval("currentBuffer().text")).toBe("back");
  await keel.stop();
  sql(keel.home, "UPDATE session SET state = '{ broken' WHERE name = 'open'");
  await restart();
  expect(sql(keel.home, "SELECT state FROM session WHERE name = 'unreadable'")).toEqual([["{ broken"]]);
});

test("a page that Keel died loading, twice, is not loaded unasked", async () => {
  keel = await startKeel();
  await keel.eval(`showBuffer(${make("/never")})`);
  await restart();
  for (const strikes of [1, 2]) {
    expect(await keel.eval("currentBuffer().notice")).toBeUndefined();
    await keel.eval("void currentBuffer().ready().catch(ignore)");
    await until(() => saved(keel.home).includes(`"strikes":${strikes}`));
    await restart("SIGKILL");
  }
  expect(await keel.eval("[currentBuffer().url, currentBuffer().notice.title]")).toEqual([
    site.url("/never"),
    "This page was not loaded",
  ]);
  site.routes["/never"] = "<title>at last</title>";
  await keel.run("reload-current-buffer");
  await keel.waitFor("currentBuffer().title", "at last");
});
