// Loads every TypeScript block of the configuration pages into a running Keel. A block that holds the text of one of
// `checks` is then tried out; any other has only to load without complaint, and to pass the type checker.

import { afterAll, beforeAll, expect, test } from "bun:test";
import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { keysFor, runKeel, scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const root = join(import.meta.dir, "../..");
const home = scratch({ "bin/transmission-remote": `#!/bin/sh\necho "$@" > "$HOME/torrent"` });
chmodSync(join(home, "bin/transmission-remote"), 0o755);

const blocks = readdirSync(join(root, "docs/guide"))
  .filter((page) => /^(configuration.*|repl)\.md$/.test(page))
  .flatMap((page) =>
    [...readFileSync(join(root, "docs/guide", page), "utf8").matchAll(/^```(tsx?)\n(.*?)^```$/gms)].map(
      ([, extension, code], index) => ({
        code,
        name: /^\/\/ (modules\/\S+)/.exec(code)?.[1] ?? `${page.slice(0, -3)}-${index + 1}.${extension}`,
      }),
    ),
  );
// A module is only a file, which another example sends to Chromium.
const examples = blocks.filter(({ name }) => !name.startsWith("modules/"));
const folder = scratch(Object.fromEntries(blocks.map(({ name, code }) => [name, code])));

const site = serveSite({
  "/images": `<img src="/a.png" width=50 height=50><img src="/b.png" alt="B">`,
  "*": `<title>plain</title><nav>menu</nav><script>document.title = "scripted"</script>
    <button aria-label="Star" onclick="this.outerHTML = '<p class=starred>Starred'">*</button>`,
});

let keel;
beforeAll(async () => {
  keel = await startKeel({ home, env: { PATH: `${home}/bin:${process.env.PATH}` } });
});
afterAll(() => keel.stop());

const is = async (code, expected) => expect(await keel.eval(code)).toEqual(expected);
const said = (text) => keel.waitFor(`listMessages().some(({ text }) => text.includes(${JSON.stringify(text)}))`);
const pageText = () => keel.page("document.body.innerText");
const visit = (url = site.url()) => keel.run("set-url", url);
const style = (selector, name) => `getComputedStyle(document.querySelector("${selector}")).${name}`;
const shellStyle = (selector, name, expected) => until(() => keel.shell(style(selector, name)), expected);
const edit = (name, text = "") => keel.run("find-file", join(scratch({ [name]: text }), name));

function binds(keys, expected) {
  const lookup = `(prefix, name) => lookupKey(currentBuffer(), { name }, prefix?.sequence)`;
  return is(`parseKeys("${keys}").reduce(${lookup}, undefined)?.binding`, expected);
}

async function promptHas(className) {
  await keel.press("C-space");
  await until(() => keel.shell(`document.body.classList.contains("${className}")`));
  await keel.press("escape");
}

const checks = {
  'configure("help-mode"': async () => {
    await edit("a.txt");
    await is(`[setting("zoom"), currentBuffer().setting("zoom"), currentBuffer().setting("fontSize")]`, [1.3, 1, 16]);
  },
  Ahoy: () => is(`setting("greeting")`, "Ahoy"),
  "large-print-mode": async () => {
    await said("is in large print");
    await is(`currentBuffer().setting("zoom")`, 2);
  },
  farewell: async () => {
    await keel.run("set-url-new-buffer", site.url());
    await said("Made buffer");
    await said("The first page is");
    await is(`hooks.bufferDeleted.handlers.some(({ name }) => name === "farewell")`, false);
  },
  Tidied: () => is("listMessages().at(-1).text", "Tidied: Keel"),
  "not by accident": async () => {
    await visit();
    await keel.press("C-q C-M-Z C-M-z");
    for (const text of [`Went to ${site.url()}`, "Run quit by name", "takes the keys back"]) await said(text);
  },
  '{ keyscheme: "emacs" }': () => is("currentBuffer().keyscheme", "emacs"),
  '"g b"': async () => {
    await binds("C-q", undefined);
    await keel.press("f9");
    await is("currentBuffer().url", "bleep:9");
  },
  "new Keymap": () => binds("f10 r", "split-pane-right"),
  overrideMap: () => binds("C-space", "nothing"),
  "my-keys-mode": () => binds("C-f", "history-forwards"),
  defineKeyscheme: async () => {
    await binds("f2", "switch-buffer");
    await binds("C-q", "quit");
  },
  keyTranslation: () => binds("f1 K", undefined),
  "open-notes": async () => {
    await keel.run("open-notes");
    await is("currentBuffer().title", "notes.md");
  },
  hellos: async () => {
    await edit("a.txt", "3 and 4");
    await keel.run("sum-region", { from: 0, to: 7 });
    await said("Sum: 7");
    await keel.eval(`await runWith({ count: 2 }, "hellos")`);
    await is("currentBuffer().text", "hello hello 3 and 4");
    await keel.press(`C-P ${keysFor("shout")} return h i return`);
    await said("HI!!!");
    await keel.run("note-location", "a.txt", join(home, "where"));
    expect(readFileSync(join(home, "where"), "utf8")).toEndWith("a.txt");
  },
  favourites: async () => {
    await keel.run("add-favourite", join(scratch({ "dear.txt": "" }), "dear.txt"));
    await keel.press(`C-space ${keysFor("open-favourite")} return return`);
    await is("currentBuffer().title", "dear.txt");
  },
  lightgray: () => shellStyle("body", "backgroundColor", "rgb(0, 0, 0)"),
  solarized: () => shellStyle("#status", "backgroundColor", "rgb(238, 232, 213)"),
  interfaceCss: () => shellStyle("#status", "fontSize", "14px"),
  defineStatusSection: () => until(() => keel.shown(".status-count"), "1 open"),
  '"top"': () => promptHas("prompt-top"),
  promptReversed: () => promptHas("prompt-reversed"),
  instantCompletion: () => promptHas("collapsed"),
  "random-number": async () => {
    await keel.run("random-number", 1);
    expect(await pageText()).toStartWith("0");
    await keel.page(`document.querySelector("button").click()`);
    await said("Rolled again");
  },
  "Hello there": async () => {
    await keel.press("f9");
    expect(await pageText()).toBe("Hello there!");
  },
  sheep: async () => {
    await visit("count:2");
    expect(await pageText()).toBe("sheep\nsheep");
  },
  "about-keel": async () => {
    await visit();
    const answer = await keel.page(`fetch("https://about-keel.invalid/").then((response) => response.json())`);
    await is("({ version })", answer);
  },
  '"remark"': async () => {
    await keel.run("repl");
    await keel.run("add-cell", "remark");
    await keel.run("evaluate-cell", "Mind <this>");
    expect(await keel.page(`document.querySelector(".input pre").innerText`)).toBe("Mind <this>");
  },
  '"repl-mode"': async () => {
    await keel.run("repl");
    await is("currentBuffer().keyscheme", "vi-insert");
  },
  "no-script-mode": async () => {
    await visit();
    await is("currentBuffer().title", "plain");
  },
  '"mdn"': () => is(`[toUrl("doi 1"), toUrl("a b")].map((url) => new URL(url).host)`, ["doi.org", "duckduckgo.com"]),
  '"py"': () => is(`toUrl("a b")`, "https://docs.python.org/3/search.html?q=a%20b"),
  globalHistory: () => is(`currentBuffer().setting("globalHistory")`, false),
  "read-later": async () => {
    await keel.run("read-later", site.url("/later"));
    await is("listBookmarks().map(({ url, tags }) => [url, tags])", [[site.url("/later"), ["later"]]]);
  },
  "old reddit": () =>
    is(
      `await Promise.all(["Document", "Font"].map(async (type) =>
        (await requestHook.run({ url: "https://www.reddit.com/r", type }, currentBuffer()))?.url ?? "cancelled"))`,
      ["https://old.reddit.com/r", "cancelled"],
    ),
  torrents: async () => {
    await visit("magnet:?xt=1");
    await until(() => readFileSync(join(home, "torrent"), "utf8"), "--add magnet:?xt=1\n");
  },
  defineAutoRule: async () => {
    await visit(site.otherUrl());
    await is(`currentBuffer().hasMode("dark-mode")`, true);
  },
  UserScript: async () => {
    await visit();
    await until(() => keel.page(`document.querySelector("nav") === null`));
  },
  userStyles: async () => {
    await visit();
    await until(() => keel.page(style("nav", "backgroundColor")), "rgb(23, 26, 31)");
  },
  keepassxcDatabase: () => is(`currentBuffer().setting("passwordManager")`, "keepassxc"),
  "lock generated files": async () => {
    await edit("a.min.js");
    await is("currentBuffer().readOnly", true);
    await edit("a.txt");
    await keel.press("a space b . C-s");
    await said("2 words");
    await said("characters saved");
  },
  formatOnSave: async () => {
    await edit("a.txt", "one  \ntwo\t\n");
    await keel.press("C-s");
    await keel.waitFor("Bun.file(currentBuffer().file).text()", "one\ntwo\n");
  },
  "word-list-mode": async () => {
    await edit("a.words", "pear apple");
    await keel.run("format-current-buffer");
    await is("currentBuffer().text", "apple\npear\n");
  },
  "check-images": async () => {
    await visit(site.url("/images"));
    await keel.run("check-images");
    await said("Without a description: 1");
    await keel.page(() => document.querySelector("img").click());
    await said(`shows ${site.url("/a.png")}`);
  },
  "pin-note": async () => {
    await keel.run("pin-note", "Buy <milk>");
    expect(await keel.shown("body > aside:last-child")).toBe("Buy <milk>");
    await keel.shell(`document.querySelector("body > aside:last-child").click()`);
    await said("Done: Buy <milk>");
  },
  "todo-mode": async () => {
    await edit("a.txt", "one TODO two");
    await keel.run("todo-mode");
    await until(() => keel.shown(".cm-content u"), "TODO");
    await keel.shell(`document.querySelector(".cm-content u").click()`);
    await said("TODO in a.txt");
    await keel.run("todo-mode");
    await until(() => keel.shown(".cm-content u"), undefined);
  },
  defineProfile: async (file) => {
    const env = { TMPDIR: scratch() };
    const { stdout } = await runKeel(["-c", file, "-p", "sandbox", "-q", "-e", `profilePath("x")`], { env });
    expect(stdout).toBe(`${env.TMPDIR}/keel-sandbox/x\n`);
  },
  remoteExecution: async () => {
    expect((await runKeel(["--remote", "-q", "-e", "process.pid"], { home })).stdout).toBe(`${keel.child.pid}\n`);
  },
  starred: async (file) => {
    const flags = ["--headless", "--no-socket", "--profile", "nosave", "--config", file];
    expect(await runKeel(flags, { env: { PAGE: site.url() } })).toMatchObject({ stdout: "Starred\n", code: 0 });
  },
};

test.each(examples)("$name", async ({ name, code }) => {
  const file = join(folder, name);
  const complaints = `listMessages().filter(({ level }) => level !== "info").map(({ text }) => text)`;
  const before = await keel.eval(complaints);
  try {
    await keel.run("load-file", file);
    for (const [text, check] of Object.entries(checks)) if (code.includes(text)) await check(file);
    await is(complaints, before);
  } finally {
    await keel.eval(`await updatingBuffers(async () => unloadFile(${JSON.stringify(file)}))`);
    const isClean = `listBuffers().length === 1 && currentBuffer().url === "about:blank" && !currentPrompt()`;
    if (!(await keel.eval(isClean))) await keel.reset();
  }
});

test("each check has its example", () => {
  expect(Object.keys(checks).filter((text) => !examples.some(({ code }) => code.includes(text)))).toEqual([]);
});

test("the examples are well typed in the project that open-init-file makes, and a wrong setting is not", async () => {
  const own = scratch(Object.fromEntries(blocks.map(({ name, code }) => [`config/keel/${name}`, code])));
  expect((await runKeel(["-q", "-e", `await run("open-init-file")`], { home: own })).stderr).toBe("");
  const cwd = join(own, "config/keel");
  writeFileSync(join(cwd, "wrong.ts"), `import { configure } from "keel"; configure({ zoom: "big" });`);
  writeFileSync(join(cwd, "modules/wrong.ts"), "export default () => Bun.version;");
  const errorsOf = async (project) =>
    (await Bun.spawn([join(root, "node_modules/.bin/tsc"), "-p", project], { cwd }).stdout.text()).match(/^\S.*/gm);
  expect(await errorsOf(".")).toEqual([expect.stringMatching(/^wrong\.ts/)]);
  expect(await errorsOf("modules")).toEqual([expect.stringMatching(/^modules\/wrong\.ts/)]);
});
