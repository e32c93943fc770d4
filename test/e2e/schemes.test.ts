// Schemes, local files, internal pages and what configures the window, in a real window.

import { afterAll, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";
import { xdotool } from "../support/x11";

const site = serveSite({
  "*": `<title>site</title><a id="link" href="/target" style="position: fixed; inset: 0">A <b>link</b></a>
    <script>seen = []; addEventListener("keydown", (event) => seen.push(event.key + (event.altKey ? "+alt" : "")))</script>`,
});

/** The header of a WAV file that is 200 MiB of silence. */
function wavHeader() {
  const header = Buffer.from(`RIFF....WAVEfmt ${".".repeat(20)}data....`);
  const size = 200 * 2 ** 20;
  for (const [at, value] of Object.entries({ 4: size - 8, 16: 16, 20: 0x10001, 24: 8000, 28: 8000, 32: 0x80001 }))
    header.writeUInt32LE(value, Number(at));
  header.writeUInt32LE(size - 44, 40);
  return header;
}

const folder = scratch({
  "secret.txt": "the secret",
  "style.css": "p { color: rgb(1, 2, 3) }",
  "page.html": `<title>page</title><link rel="stylesheet" href="style.css"><p>é<iframe src="secret.txt"></iframe>`,
  "drawing.svg": `<svg xmlns="http://www.w3.org/2000/svg"/>`,
  "latin.html": Buffer.from(`<meta charset="iso-8859-1"><title>caf\xe9</title>`, "latin1"),
  "sub dir/<i> #1 100%.txt": "odd name",
  Makefile: "all: keel",
  "long.wav": wavHeader(),
  "huge.png": "",
});
truncateSync(join(folder, "long.wav"), 200 * 2 ** 20);
truncateSync(join(folder, "huge.png"), 200 * 2 ** 20);
symlinkSync("nowhere", join(folder, "dangling"));
const fileUrl = (name) => pathToFileURL(join(folder, name)).href;

let keel;
beforeAll(async () => {
  keel = await startKeel({ window: true });
});
afterAll(() => keel.stop());
beforeEach(() => keel.reset());

const text = () => keel.page("document.body.innerText");
const click = (label) =>
  keel.page(
    `[...document.querySelectorAll("a, button")].find((it) => it.innerText === ${JSON.stringify(label)}).click()`,
  );
const fetched = (url, init = {}) =>
  keel.page(`fetch("${url}", ${JSON.stringify(init)}).then((response) => response.text(), () => "refused")`);

describe("schemes", () => {
  test("bleep:20 lists twenty", async () => {
    await keel.run("set-url", "bleep:20");
    expect((await text()).match(/^(bleep|bloop)$/gm)).toHaveLength(20);
    expect(await keel.eval("currentBuffer().url")).toBe("bleep:20");
  });

  test("give text or bytes, show a failure, and can be defined again while open", async () => {
    await keel.eval(`defineScheme({ name: "note", handle: (_, { url }) =>
      url === "note:bytes" ? new Uint8Array([104, 105]) : url === "note:bad" ? missing : "<b>é</b>" })`);
    await keel.run("set-url", "note:text");
    expect(await text()).toBe("<b>é</b>");
    expect(await fetched("/bytes")).toBe("hi");
    expect(await fetched("/bad")).toContain("missing is not defined");
    await keel.eval(`defineScheme({ name: "note", handle: () => "new" })`);
    expect(await fetched("/text")).toBe("new");
  });

  test("the web reaches one with cors, and no other", async () => {
    await keel.eval(`globalThis.close = defineScheme({ name: "open", cors: true,
      handle: async (request, { url }) => url + " " + (await request.text()) })`);
    await keel.run("set-url", site.url());
    const post = { method: "POST", body: "{}", headers: { "content-type": "application/json" } };
    expect(await fetched("https://open.invalid/data", post)).toBe("open:data {}");
    for (const url of ["bleep.invalid/1", "app.invalid/-/run?call=[%22quit%22]", `file.invalid${folder}/secret.txt`])
      expect(await fetched(`https://${url}`, { method: "POST", mode: "no-cors" })).toBe("refused");
    await keel.page(`link.href = "open:page"; link.click()`);
    await until(text, "open:page ");
    await keel.eval("globalThis.close()");
  });

  test("view-source: shows the web and files, and can be left", async () => {
    await keel.run("set-url", site.url());
    await keel.run("view-source");
    expect(await text()).toContain("A <b>link</b>");
    expect(await keel.eval("currentBuffer().url")).toBe(`view-source:${site.url()}`);
    await keel.run("set-url", `view-source:${fileUrl("page.html")}`);
    expect(await text()).toContain("<title>page</title>");
    expect(await keel.eval("currentBuffer().url")).toBe(`view-source:${fileUrl("page.html")}`);
    await keel.run("set-url", fileUrl("page.html"));
    expect(await keel.eval("[currentBuffer().url, currentBuffer().title]")).toEqual([fileUrl("page.html"), "page"]);
  });
});

describe("file:", () => {
  test("a page has its styles, and cannot read another file", async () => {
    await keel.run("set-url", fileUrl("page.html"));
    expect(await keel.page("getComputedStyle(document.querySelector('p')).color")).toBe("rgb(1, 2, 3)");
    expect(await keel.page("document.querySelector('iframe').contentDocument")).toBeNull();
    for (const url of ["secret.txt", "./", fileUrl("secret.txt")]) expect(await fetched(url)).toBe("refused");
    await keel.run("set-url", fileUrl("drawing.svg"));
    expect(await fetched("secret.txt")).toBe("refused");
  });

  test("a folder is a list of links", async () => {
    await keel.run("set-url", fileUrl(""));
    expect(await text()).toContain("dangling");
    await click("sub dir/");
    await until(async () => (await text()).includes("<i> #1 100%.txt"));
    await click("<i> #1 100%.txt");
    await until(text, "odd name");
  });

  test("other encodings, unknown types, missing and huge files", async () => {
    await keel.run("set-url", fileUrl("latin.html"));
    await keel.waitFor("currentBuffer().title", "café");
    for (const [name, shown] of Object.entries({
      Makefile: "all: keel",
      nope: "No such file",
      "huge.png": "too large",
    })) {
      await keel.run("set-url", fileUrl(name));
      expect(await text()).toContain(shown);
    }
  });

  test("media of any size plays and seeks", async () => {
    await keel.run("set-url", fileUrl("long.wav"));
    await until(() => keel.page("document.querySelector('audio').duration > 26000"));
    await keel.page("document.querySelector('audio').currentTime = 25000");
    await until(() =>
      keel.page(
        "(({ seeking, buffered }) => !seeking && buffered.end(buffered.length - 1) > 25000)(document.querySelector('audio'))",
      ),
    );
  });
});

describe("internal pages", () => {
  beforeAll(() =>
    keel.eval(`let total = 0;
      const counter = { doc: "Count.", args: { step: arg.number("Step").default(1), label: arg.string("Label").default("n") },
        render: ({ step, label }) => <form><p>{label}={total}</p><input name="extra" value="100" />
          <Button onClick={({ fields }) => { total += step + Number(fields.extra) }}>Add</Button></form> };
      definePageCommand({ ...counter, name: "counter" });
      definePageCommand({ ...counter, name: "counter-panel", panel: "right" });`),
  );

  test("arguments live in the URL, and a button calls back with its form", async () => {
    await keel.run("counter", 5, "7");
    expect(await keel.eval("currentBuffer().url")).toBe("app:counter?step=5&label=7");
    await click("Add");
    await until(async () => (await text()).includes("7=105"));
    await keel.run("set-url", "app:counter?step=many");
    expect(await text()).toContain("Bad step");
  });

  test("a panel opens once, beside the current buffer", async () => {
    await keel.run("counter-panel");
    await keel.run("counter-panel", 2);
    expect(await keel.eval("currentWindow().panes.map(({ panel, buffer }) => [panel, buffer.url])")).toEqual([
      [false, "about:blank"],
      [true, "app:counter-panel?step=2&label=n"],
    ]);
    await keel.run("delete-all-panel-buffers");
  });
});

test("a context menu entry gets the link under the pointer", async () => {
  await keel.eval(`globalThis.forget = defineContextMenuEntry({ label: "Zap", contexts: ["link"],
    run: ({ link }) => { globalThis.zapped = link } })`);
  await keel.run("set-url", site.url());
  await keel.settled();
  // The menu is Chromium's own, and nothing tells when it is up.
  await until(async () => {
    await xdotool("mousemove", 300, 300, "click", 3, "sleep", 0.5);
    // Several entries are in a submenu of the first row.
    await xdotool("key", "Down", "Right", "sleep", 0.3, "key", "z", "sleep", 0.3, "key", "Escape", "Escape");
    return keel.eval("globalThis.zapped");
  }, site.url("/target"));
  await keel.eval("forget()");
  await xdotool("mousemove", 640, 20);
});

test("remapped modifiers run bindings, and reach the page as they were pressed", async () => {
  await keel.eval(`globalThis.restore = configure({ modifiers: { meta: "control", control: "meta" } })`);
  await keel.run("set-url", site.url());
  await keel.settled();
  await keel.keys("M-l");
  await keel.waitFor("currentPrompt()?.title", "Open");
  await keel.keys("escape M-y");
  await until(() => keel.page("seen.includes('y+alt')"));
  await keel.eval("restore()");
});

test("a prompt opens at the top or the centre, reversed, or without its suggestions", async () => {
  const top = (selector) => keel.shell(`document.querySelector("${selector}").getBoundingClientRect().top`);
  const ask = (values) =>
    keel.eval(`currentPrompt()?.cancel(); globalThis.undo?.(); globalThis.undo = configure(${JSON.stringify(values)});
      choose("Pick", ["one", "two"]).catch(ignore); await (await shellOf()).sync()`);
  await ask({ promptPosition: "top" });
  await until(() => top("#prompt"), 0);
  await ask({ promptPosition: "center" });
  await until(async () => (await top("#prompt")) > 100 && (await top("#prompt")) < 300);
  await ask({ promptReversed: true });
  await keel.press("up");
  expect(await keel.eval("currentPrompt().current.item")).toBe("two");
  await until(async () => (await top(".row.current")) < (await top(".row.heading")));
  expect(await top(".row.heading")).toBeLessThan(await top("#prompt-line"));
  await ask({ instantCompletion: false });
  await until(() => keel.shown("#suggestions"), "");
  await keel.press("tab");
  await until(async () => (await keel.shown("#suggestions")).includes("two"));
  await keel.eval("undo()");
});
