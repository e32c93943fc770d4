import { afterAll, beforeAll, beforeEach, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { $ } from "bun";
import { keysFor, runKeel, scratch, startKeel, until } from "../support/keel";
import { question } from "../support/questions";
import { serveSite } from "../support/site";

let version = "1.4.2";
const logins = [];
const site = serveSite({
  "/": () => `${version === "1.4.2" ? "" : "<a href=/news>News</a>"} <a href=/news>Blog</a>
    <button onclick="setTimeout(() => location = '/release', 200)">Latest release</button>`,
  "/release": () => `<title>Release</title><label>Version <input value="${version}"></label>`,
  "/rich": `<div id="rich" contenteditable></div>`,
  "/login": `<form method=post action=/home><input name=user aria-label=User> <input name=word type=password>
    <button>Sign in</button></form>`,
  "/home": async (request) => {
    logins.push(await request.text());
    return `<title>Home</title><button onclick="document.title = prompt('Name?')">Rename</button><p>Some words</p>`;
  },
});

const env = Object.fromEntries(
  ["AUTHOR", "COMMITTER"].flatMap((who) => [
    [`GIT_${who}_NAME`, "Ann"],
    [`GIT_${who}_EMAIL`, "ann@example.org"],
  ]),
);

let keel: Awaited<ReturnType<typeof startKeel>>;
beforeAll(async () => {
  keel = await startKeel({ window: true, env });
});
afterAll(() => keel.stop());
beforeEach(async () => {
  // A test that failed may have left its recording on.
  await keel.eval(`await run("stop-recording").catch(ignore)`);
  await keel.reset();
});

async function exportScript() {
  const file = join(scratch(), "recorded.ts");
  await keel.run("export-recording", file);
  return { file, text: readFileSync(file, "utf8") };
}

/** Types the label that the element has now. */
async function hint(keys, text) {
  await keel.eval("await waitForLoad()");
  if (!(await keel.press(keys))) throw new Error(`${keys} failed: ${keel.stderr}`);
  const label = await keel.eval(`(({ items, columns }) =>
    columns[1].text(items.find(({ text }) => text === ${JSON.stringify(text)})))(currentPrompt().sources[0])`);
  await keel.press(keysFor(label));
}

test("a value copied from a page into a file and committed gives the same commit from the exported script", async () => {
  const root = scratch({ "VERSIONS.md": "# Versions\n" });
  const git = (...args) => $`git -C ${root} ${args}`.env({ ...process.env, ...env }).text();
  await git("init", "-q");
  await git("add", ".");
  await git("commit", "-qm", "Start");
  const start = (await git("rev-parse", "HEAD")).trim();
  const head = () => git("show", "--format=%B%T %P", "HEAD");

  await keel.press(`f9 C-l ${keysFor(site.url())} return`);
  await hint("C-j", "Latest release");
  await keel.waitFor("currentBuffer().title", "Release");
  await hint("C-j", "Version");
  await keel.settled();
  await keel.keys(
    `C-a C-c C-o ${keysFor(join(root, "VERSIONS.md"))} return C-end ${keysFor("Now at ")} C-v return C-s`,
  );
  await keel.keys(`C-G s c c ${keysFor("Note the release")} C-return`);
  await until(async () => (await head()).includes("+Now at 1.4.2\n"));
  await keel.waitFor("currentBuffer().majorMode", "legit-status-mode");
  expect(await keel.shown(".status-recording")).toMatch(/\d+ steps/);
  await keel.press("f9");
  const recorded = await head();
  const { file, text } = await exportScript();
  expect(text).toContain('await withLoad(() => run("follow-hint", "Latest release", "button"));');
  expect(text).toContain('await typeText("Note the release");');

  await git("reset", "--hard", start);
  expect(await runKeel(["--headless", "--script", file], { env })).toMatchObject({ code: 0 });
  expect(await head()).toBe(recorded);

  // The value is read afresh, and the labels have moved.
  version = "2.0.0";
  await git("reset", "--hard", start);
  await keel.reset();
  await keel.run("replay-recording");
  expect(await git("show", "HEAD:VERSIONS.md")).toBe("# Versions\nNow at 2.0.0\n");
});

test("a password is left out, and asked for or taken from the environment; dialogs and hints are answered", async () => {
  await keel.run("open-in-container", "work", site.url("/login?pwd=tiger"));
  await keel.press("f9");
  await hint("C-j", "User");
  await keel.settled();
  await keel.keys(`${keysFor("ann")} tab ${keysFor("tigerx")} backspace return`);
  await keel.waitFor("currentBuffer().title", "Home");
  await hint("C-j", "Rename");
  await question(keel);
  await keel.press(`${keysFor("Den")} return`);
  await keel.waitFor("currentBuffer().title", "Den");
  await keel.settled();
  await hint("f7", "Some words");
  await keel.press("C-shift-right C-c f9");
  const { file, text } = await exportScript();
  expect(text).not.toMatch(/tiger|t i g/);
  expect(text).toContain('run("open-in-container", "work", ');
  expect(logins).toEqual(["user=ann&word=tiger"]);
  expect(keel.stderr).not.toContain("Clicks are not recorded");
  await keel.eval(`await press("f9"); await clickElement("p"); await press("f9")`);
  await until(() => keel.stderr.includes("Clicks are not recorded"));

  await keel.run("set-url", site.url("/login"));
  await keel.eval("await writeClipboard('')");
  await keel.press("shift-f9");
  await keel.waitFor("currentPrompt()?.options.secret");
  await keel.press(`${keysFor("lion")} return`);
  await keel.waitFor("[currentBuffer().title, (await readClipboard()).trim()]", ["Den", "Some"]);

  await keel.eval(`process.env.PASSWORD_1 = "puma"; await loadFile(${JSON.stringify(file)})`);
  expect(logins.slice(1)).toEqual(["user=ann&word=lion", "user=ann&word=puma"]);
  await keel.run("set-url", site.otherUrl("/login"));
  await keel.page("document.forms[0].word.focus()");
  await expect(keel.eval(`await typePassword("${site.url("")}", "puma")`)).rejects.toThrow("this page is not");
});

test("a bound key that a page's editor used is replayed to the page", async () => {
  await keel.run("set-url", site.url("/rich"));
  await keel.settled();
  await keel.press("f9 M-i a C-b b f9");
  await keel.run("reload-current-buffer");
  await keel.run("replay-recording");
  expect(await keel.page("rich.innerHTML")).toBe("a<b>b</b>");
});
