import { afterAll, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { keysFor, scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const site = serveSite();
let keel;

beforeAll(async () => {
  keel = await startKeel({ window: true });
});
afterAll(() => keel.stop());
beforeEach(async () => {
  await keel.eval(`configure({ keyscheme: "cua" })`);
  await keel.reset();
});

const json = JSON.stringify;
const text = (expected) => keel.waitFor("currentBuffer().text", expected);
const panes = "currentWindow().workspace.panes";
/** Code that evaluates in the page that is in sight, whichever pane has focus. */
const inPage = (code) => `await ${panes}.map((pane) => pane.buffer).find(isWebBuffer).evaluate(${json(code)})`;
const script = (code) => new Response(code, { headers: { "content-type": "text/javascript" } });

async function visit(html, path = "/") {
  site.routes[path] = html;
  await keel.run("set-url", site.url(path));
  await keel.settled();
}

describe("a field in a text buffer", () => {
  async function editFirst(html) {
    await visit(html);
    await keel.waitFor(`await run("focus-first-input-field"); true`);
    await keel.run("edit-field");
    await keel.settled();
  }

  test.each([
    ["cua", "C-e", `end ${keysFor("!\nb")}`, "C-return"],
    ["emacs", "C-c '", `C-e ${keysFor("!\nb")}`, "C-c C-c"],
    ["vi", "C-e", `${keysFor("A!\nb")} escape`, keysFor(":wq\n")],
  ])("follows real keys in %s, and gets the keyboard back", async (keyscheme, open, edit, finish) => {
    await keel.eval(`configure({ keyscheme: "${keyscheme}" })`);
    await visit("<textarea id=f>a</textarea>");
    await keel.keys(`M-i ${open} ${edit}`);
    await keel.waitFor(inPage("f.value"), "a!\nb");
    await keel.keys(`${finish} end x`);
    await keel.waitFor(inPage("f.value"), "a!\nbx");
    expect(await keel.eval(`[${panes}.length, listBuffers().length]`)).toEqual([1, 1]);
  });

  test("reaches React's state, and a newline does not submit a one-line input", async () => {
    const entry = join(import.meta.dir, "controlled.js");
    const app = `import { createElement as h, useState } from "react"; import { createRoot } from "react-dom/client";
      function App() {
        const [value, set] = useState("a");
        return h("form", null, h("input", { value, onChange: (event) => set(event.target.value) }), h("p", { id: "state" }, value));
      }
      createRoot(root).render(h(App));`;
    const define = { "process.env.NODE_ENV": '"production"' };
    const { outputs } = await Bun.build({ entrypoints: [entry], files: { [entry]: app }, define, format: "iife" });
    site.routes["/react.js"] = script(await outputs[0].text());
    await editFirst("<div id=root></div><script src=react.js></script>");
    await keel.keys(`end ${keysFor("b\nc")}`);
    await keel.waitFor(inPage("state.textContent"), "ab c");
  });

  test("keeps the formatting of rich text, whatever is edited", async () => {
    await editFirst("<div id=f contenteditable>\n <p>one <b>bold</b> 😀</p>\n <p>two<br>three</p></div>");
    await text("one bold 😀\ntwo\nthree");
    const set = async (to) => {
      await keel.eval(`currentBuffer().replace(0, currentBuffer().length, ${json(to)})`);
      await keel.run("save-current-buffer");
    };
    await set("one bold 😁\ntwo\nthree");
    await set("one bold 😁\ntwo <i>\nthree");
    expect(await keel.eval(inPage("f.innerHTML.trim()"))).toMatch(
      /one <b>bold<\/b> 😁<\/p>\s*<p>two &lt;i&gt;<br>three/,
    );
    // Saving throws unless the field reads back the same.
    for (const to of ["one bold 😁two <i>\nthree", "a\n\n  b \n", "a\n\n  b \nc", "", "\n", "x\ty"]) await set(to);
  });

  test("takes what is typed in the field itself, and can give the old text back", async () => {
    await editFirst("<textarea id=f>a</textarea>");
    await keel.keys(keysFor("b"));
    await keel.waitFor(inPage("f.value"), "ba");
    await keel.keys("f6 end c");
    await keel.waitFor("listBuffers().find(isTextBuffer).text", "bac");
    await keel.keys("C-e");
    await text("bac");
    await keel.run("revert-field");
    expect(await keel.page("f.value")).toBe("a");
  });

  test("keeps the text when the page refuses it or goes away", async () => {
    await editFirst("<input maxlength=3>");
    await keel.press(keysFor("long"));
    await expect(keel.run("finish-editing")).rejects.toThrow("did not take");
    await keel.eval("await currentBuffer().opener.reload()");
    await until(async () => (await keel.shown("body")).includes("field gone"));
    await keel.press("!");
    await expect(keel.run("finish-editing")).rejects.toThrow("has gone");
    await keel.eval("await deleteBuffer(currentBuffer().opener)");
    expect(await keel.eval("[currentBuffer().text, currentBuffer().modified]")).toEqual(["long!", true]);
  });

  test("works in another site's iframe, and never on a password", async () => {
    site.routes["/inner"] = `<textarea oninput="parent.postMessage(this.value, '*')"></textarea>`;
    await editFirst(
      `<script>onmessage = (e) => got = e.data</script><iframe src="${site.otherUrl("/inner")}"></iframe>`,
    );
    await keel.keys(keysFor("hi there"));
    await keel.waitFor(inPage("got"), "hi there");
    await keel.eval(inPage("document.querySelector('iframe').remove()"));
    await expect(keel.run("finish-editing")).rejects.toThrow("has gone");
    await keel.reset();
    await expect(editFirst("<input type=password value=secret>")).rejects.toThrow("password");
  });
});

describe("live preview", () => {
  const picture = '<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>';

  async function preview(files, name) {
    const folder = scratch(files);
    await keel.run("find-file", join(folder, name));
    await keel.keys("C-k v");
    await keel.waitFor(inPage("document.readyState + location.host"), "completepreview.invalid");
    return folder;
  }

  test("shows Markdown as it is typed, follows the cursor, and runs none of its scripts", async () => {
    const body = Array.from({ length: 150 }, (_, number) => `Paragraph ${number}\n`).join("\n");
    const markdown = `# Title\n\n![](../a.svg)\n\n${body}\n## End\n`;
    await preview({ "package.json": "{}", "a.svg": picture, "docs/a é#.md": markdown }, "docs/a é#.md");
    await keel.eval(inPage("window.same = true"));
    await keel.keys(`end ${keysFor(" *two*")}`);
    await keel.waitFor(inPage("document.querySelector('h1').innerHTML"), "Title <em>two</em>");
    expect(await keel.eval(inPage("[window.same, document.images[0].naturalWidth, scrollY]"))).toEqual([true, 7, 0]);
    await keel.keys("C-end");
    await keel.waitFor(inPage("end.getBoundingClientRect().bottom < innerHeight"));
    await keel.eval(`currentBuffer().insert('\\n<img id=bad src=none.png onerror="window.ran = 1">')`);
    await keel.waitFor(inPage("bad.complete"));
    expect(await keel.eval(inPage("window.ran"))).toBeUndefined();
    await keel.keys("C-k v");
    await keel.waitFor(`[${panes}.length, listBuffers().some(({ url }) => url?.startsWith("preview:"))]`, [1, false]);
  });

  test("runs the scripts of HTML, which can show the project's files but read none", async () => {
    const html = `<link rel=stylesheet href=/a.css><p id=p></p><script type=module src=a.js></script>\n`;
    const files = { "a.html": html, "a.css": "p { order: 1 }", "a.js": "p.append('ran')", "secret.txt": "s" };
    const folder = await preview({ ...files, "a.svg": picture, ".hidden/a.svg": picture }, "a.html");
    const outside = join(scratch({ "a.svg": picture }), "a.svg");
    symlinkSync(outside, join(folder, "link.svg"));
    await keel.eval(`currentBuffer().point.moveTo(${html.indexOf("</p>")}); currentBuffer().insert("typed ")`);
    await keel.waitFor(inPage("p.textContent"), "typed ran");
    const outcomes = (work, urls) =>
      keel.eval(inPage(`Promise.all(${json(urls)}.map((url) => (${work}).then(() => true, () => false)))`));
    const images = ["a.svg", "link.svg", ".hidden/a.svg", `..%2f..%2f..%2f..${outside}`, `file://${outside}`];
    expect(await outcomes("Object.assign(new Image(), { src: url }).decode()", images)).toEqual([
      true,
      false,
      false,
      false,
      false,
    ]);
    expect(await outcomes("fetch(url)", ["secret.txt", "a.js", "a.html"])).toEqual([false, false, false]);
    expect(await keel.eval(inPage("origin"))).toBe("null");

    await keel.eval(`const css = await visitFile(${json(join(folder, "a.css"))});
      css.replace(0, css.length, "p { order: 2 }"); await saveBuffer(css)`);
    await keel.waitFor(inPage("getComputedStyle(p).order"), "2");
    await keel.run("delete-other-panes");
    await keel.waitFor("currentBuffer().hasMode('live-preview-mode')", false);
  });
});

describe("from page to source", () => {
  const source = `interface Unused {}\n\nexport function fail(): never {\n  throw new Error("broken");\n}\n`;
  const main = `import { fail } from "./fail";\nconsole.log("%s is", "it", { a: [1], b: "<b>" });\ndebugger;\nfail();\n`;
  const place = "[currentBuffer().file ?? currentBuffer().name, currentBuffer().point.line?.number]";

  async function project(sourcemap) {
    const folder = scratch({ "package.json": "{}", "src/fail.ts": source, "src/main.ts": main });
    const outdir = join(folder, "dist");
    await Bun.build({ entrypoints: [join(folder, "src/main.ts")], outdir, sourcemap, minify: { whitespace: true } });
    await Bun.write(join(outdir, "index.html"), "<script src=main.js></script>");
    for (const name of ["main.js", "main.js.map"])
      site.routes[`/${name}`] = () => new Response(Bun.file(join(outdir, name)));
    return folder;
  }

  async function openFailure() {
    await keel.keys("C-k j");
    await keel.waitFor(`currentBuffer().text?.includes("fail.ts:4:")`);
    const shown = await keel.eval("currentBuffer().text");
    await keel.keys("C-home tab tab return");
    return shown;
  }

  test.each(["linked", "inline"])("Return on a frame opens the project's file, with a map that is %s", async (kind) => {
    const folder = await project(kind);
    await keel.eval(`await visitFile(${json(join(folder, "package.json"))})`);
    await visit("<script src=main.js></script><img src=missing.png>");
    const shown = await openFailure();
    expect(shown).toMatch(/› it is \{a: Array\(1\), b: "<b>"\}\n {4}at src\/main.ts:2:\d+\n/);
    expect(shown).toMatch(/✕ Uncaught Error: broken\n {4}at fail \(src\/fail.ts:4:\d+\)\n {4}at src\/main.ts:4:1\n/);
    expect(shown).toMatch(/404.*missing.png/);
    await keel.waitFor(place, [join(folder, "src/fail.ts"), 4]);
  });

  test("a local file's map is read too", async () => {
    const folder = await project("linked");
    await keel.run("set-url", `file://${folder}/dist/index.html`);
    await openFailure();
    await keel.waitFor(place, [join(folder, "src/fail.ts"), 4]);
  });

  test("with no project the map's own text is shown, and the console follows the page", async () => {
    await project("linked");
    await visit("<script src=main.js></script>");
    await openFailure();
    await keel.waitFor(place, [`127.0.0.1:${site.port}: fail.ts`, 4]);
    expect(await keel.eval("[currentBuffer().text, currentBuffer().readOnly]")).toEqual([source, true]);
    const log = "listBuffers().find((buffer) => buffer.hasMode('console-mode')).text";
    await keel.eval(inPage("for (let n = 1; n <= 1200; n++) console.warn(n); Promise.reject('no'), 0"));
    await keel.waitFor(`${log}.replace(/\\n.*\\n(?=.)/s, " ")`, "! 202 ✕ Uncaught (in promise) no\n");
    await keel.eval("await listBuffers().find(isWebBuffer).reload()");
    await keel.waitFor(`${log}.match(/^[›✕!] \\w+/gm)`, ["› it", "✕ Uncaught"]);
  });

  test("saving a project's file reloads its page past the cache, and saving another does not", async () => {
    const folder = scratch({ "a.js": "var n = 1" });
    const headers = { "cache-control": "max-age=600" };
    site.routes["/a.js"] = () => new Response(Bun.file(join(folder, "a.js")), { headers });
    await visit("<script src=a.js></script>", "/app");
    await keel.run("set-page-project", folder);
    await keel.eval("currentBuffer().configure({ reloadOnSaveDelay: 0 })");
    await keel.press("C-k J");
    const save = (file) =>
      keel.eval(`const b = await visitFile(${json(file)}); b.replace(b.length, b.length, "0"); await saveBuffer(b)`);
    await save(join(scratch(), "other.js"));
    await keel.eval("await currentBuffer().loaded()");
    await save(join(folder, "a.js"));
    await keel.waitFor(inPage("n"), 10);
    expect(site.requests.filter((path) => path === "/app")).toHaveLength(2);
  });
});

describe("page to text", () => {
  const prose = "Ships are built from the keel up, and every frame is measured from it. ".repeat(9).trim();
  const html = `<!doctype html><meta charset=utf-8><title>On [keels]</title><nav><a href=/>Menu</a></nav>
    <article><p id=p>See <a href=more>this</a> <b>now</b>.</p><p>${prose}</p><h2>Parts</h2></article><footer>Cookies</footer>`;
  const headers = { "content-type": "text/html", "content-security-policy": "require-trusted-types-for 'script'" };

  test("an article opens as Markdown", async () => {
    await visit(new Response(html, { headers }), "/a/b");
    await keel.keys("C-k a");
    const head = `# On \\[keels\\]\n\n[127.0.0.1:${site.port}](${site.url("/a/b")})`;
    await text(`${head}\n\nSee [this](${site.url("/a/more")}) **now**.\n\n${prose}\n\n## Parts\n`);
    expect(await keel.eval("currentBuffer().majorMode")).toBe("markdown-mode");
  });

  test("the selection is added to the notes with its link, in the file's own line ends", async () => {
    const file = join(scratch({ "notes.md": "Mine\r\nalone" }), "notes.md");
    await keel.eval(`configure({ notesFile: ${json(file)} })`);
    await visit(new Response(html, { headers }), "/a/b");
    await keel.page("getSelection().selectAllChildren(p)");
    await keel.keys("C-k n");
    const note = `## [On \\[keels\\]](${site.url("/a/b")})\n\nTIME\n\n> See [this](${site.url("/a/more")}) **now**.\n`;
    const written = () => readFileSync(file, "utf8").replace(/\d{4}-\d\d-\d\d \d\d:\d\d/, "TIME");
    await until(written, `Mine\nalone\n\n${note}`.replaceAll("\n", "\r\n"));
    await keel.waitFor("listBuffers().length", 1);
  });
});
