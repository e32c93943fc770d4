import { afterAll, beforeAll, beforeEach, expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { keysFor, runKeel, scratch, startKeel, until } from "../support/keel";

let keel;

beforeAll(async () => {
  keel = await startKeel({ window: true });
});
afterAll(() => keel.stop());
beforeEach(() => keel.reset());

/** The `EditorView`s on screen, in the shell page. */
const views = `[...document.querySelectorAll(".slot:not(.hidden) .cm-content")].map((content) => content.cmTile.root.view)`;
const text = (expected) => keel.waitFor("currentBuffer().text", expected);

async function open(name, contents, keyscheme = "cua") {
  const file = join(scratch({ [name]: contents }), name);
  await keel.eval(`configure({ keyscheme: "${keyscheme}" }); await run("find-file", ${JSON.stringify(file)})`);
  await until(() => keel.shell(`${views}[0].state.doc.length`), await keel.eval("currentBuffer().length"));
  await keel.settled();
  return file;
}

test.each([
  ["cua", `end ${keysFor(" {\nb")} C-shift-left C-c C-v C-v ${keysFor("\n}")} C-s`],
  ["emacs", `C-e ${keysFor(" {")} C-j b M-b C-k C-y C-y C-j } tab C-x C-s`],
  ["vi", `${keysFor("A {\nb")} escape ${keysFor("ylpo}")} escape ${keysFor("==ddu:s/x*$//\n:w\n")}`],
])("real keys in one burst edit a file in %s", async (keyscheme, keys) => {
  const file = await open("a.js", "if (a)\r\n", keyscheme);
  await keel.keys(keys);
  await until(() => readFileSync(file, "utf8"), "if (a) {\r\n  bb\r\n}\r\n");
});

test.each([
  ["cua", "a.py", "if f(a['b']):\n    c\nelif d:\n    e = {\n        1: 2,\n    }\nelse:\n    g"],
  ["emacs", "a.sh", 'if [ "$a" ]; then\n  file b\nelse\n  c $(d)\nfi'],
  ["vi", "a.ts", "/**\n * a\n */\nif (b) {\n  c()\n    .d({\n      e: `f`,\n    });\n}"],
])(
  "code that is typed in one burst with %s keys is indented, and has each closer once",
  async (keyscheme, name, code) => {
    await open(name, "", keyscheme);
    await keel.keys(keysFor(`${keyscheme === "vi" ? "i" : ""}${code.replace(/^ +/gm, "")}\nh(`));
    const ending = `${code}\n${keyscheme === "cua" ? "    " : ""}h()`;
    await text(ending);
    await until(() => keel.shell(`${views}[0].state.doc.toString()`), ending);
  },
);

test("a buffer that is first shown with its point far down is scrolled there", async () => {
  await keel.eval(`const far = createTextBuffer({ name: "far", text: "a\\n".repeat(300), modes: ["markdown-mode"] });
    far.point.moveToLine(200); showBuffer(far)`);
  const inSight = "(({ top, bottom }) => top > 0 && bottom < innerHeight)(view.coordsAtPos(398))";
  await until(() => keel.shell(`((view) => ${inSight})(${views}[0])`), true);
});

test.each(["down", "shift-down"])("in wrapped lines, %s goes a row each time", async (down) => {
  const line = "word ".repeat(120);
  await open("a.md", `${line}\n${line}\n`);
  const columns = await until(() =>
    keel.shell(
      `((view) => view.lineWrapping && view.moveToLineBoundary(view.state.selection.main, true).head)(${views}[0])`,
    ),
  );
  const up = down.replace("down", "up");
  const rows = Math.ceil(line.length / columns);
  for (const [keys, head] of [
    [down, columns],
    [down, 2 * columns],
    [up, columns],
    [Array(rows).fill(down).join(" "), line.length + 1 + columns],
    [`${up} ${up}`, (rows - 1) * columns],
  ]) {
    await keel.keys(keys);
    await keel.waitFor("currentBuffer().point.position", head);
  }
  expect(await keel.eval("currentBuffer().state.selection.main.empty")).toBe(down === "down");
});

test.each(["a.md", "a.py"])("in %s a fold is one row, which the cursor passes and a click opens", async (name) => {
  const [head, body, next] =
    name === "a.md" ? ["# One", "hidden", "# Second one"] : ["if a:", "  hidden", "second_line()"];
  await open(name, `${head}\n${body}\n${next}`);
  await keel.keys("C-{ down end up");
  await keel.waitFor("currentBuffer().point.position", head.length);
  await until(() => keel.shell(`${views}[0].contentDOM.textContent`), `${head}⋯${next}`);
  await keel.shell(`document.querySelector(".slot:not(.hidden) .face-folded").click()`);
  await until(() => keel.shell(`${views}[0].contentDOM.textContent`), head + body + next);
});

test("a jump to a line just off the screen shows the lines below it too", async () => {
  await open("a.txt", "line\n".repeat(200));
  await keel.keys("C-g 5 5 return");
  await until(() => keel.shell(`${views}[0].coordsAtPos(5 * 62)?.bottom < innerHeight - 60`), true);
});

test("scrolling by lines takes vi's cursor along", async () => {
  await open("a.txt", "line\n".repeat(200), "vi");
  await keel.keys("C-e C-e C-e");
  await keel.waitFor("currentBuffer().point.line.number", 4);
});

test("what is typed in the view is one step of undo in vi, and the dot repeats it", async () => {
  await open("a.txt", "one two", "vi");
  await keel.keys("c w");
  await until(() => keel.shown(".status-modes").then((modes) => modes.includes("INSERT")));
  for (const [key, expected] of [
    ["a", "a two"],
    ["b", "ab two"],
    ["escape w .", "ab ab"],
    ["u u", "one two"],
  ]) {
    await keel.keys(key);
    await text(expected);
  }
});

test("code is coloured and numbered, and the status names its format", async () => {
  for (const [name, code] of [
    ["a.rs", "fn f() {}"],
    ["a.nim", "proc f() ="],
    ["a.ex", "def f do end"],
  ]) {
    await open(name, Buffer.from(`\ufeff${code}\r\n`, "utf16le"));
    await until(
      () => keel.shell(`${views}[0].contentDOM.querySelector("span[class^=ͼ]")?.textContent`),
      code.split(" ")[0],
    );
  }
  expect(await keel.shown(".status-file")).toBe("1:1   UTF-16LE BOM   CRLF");
  expect(await keel.shown(".slot:not(.hidden) .cm-lineNumbers")).toContain("2");
});

test("a long file opens at a line, takes keys while it arrives, and is coloured there", async () => {
  const file = join(scratch({ "long.js": "const a = 1;\n".repeat(300_000) }), "long.js");
  await keel.eval(`configure({ keyscheme: "cua" }); await run("find-file", ${JSON.stringify(file)}, 250000)`);
  await keel.settled();
  await keel.keys(keysFor("let b;"));
  await keel.waitFor("[currentBuffer().point.line.number, currentBuffer().point.line.text]", [
    250000,
    "let b;const a = 1;",
  ]);
  await until(() =>
    keel.shell(`[...${views}[0].contentDOM.querySelectorAll("span")].some((s) => s.textContent === "let")`),
  );
  expect(await keel.shell(`${views}[0].state.doc.length`)).toBe(13 * 300_000 + 6);
});

test("wrapped lines and pages are moved through by their layout", async () => {
  await open("a.txt", `${"word ".repeat(200)}\n${"line\n".repeat(300)}`, "emacs");
  await keel.keys("C-n");
  await keel.waitFor("currentBuffer().point.line.number === 1 && currentBuffer().point.column > 50");
  await keel.keys("C-v C-v");
  await keel.waitFor("currentBuffer().point.line.number > 50");
  const cursorTop = () => keel.shell(`(view => view.coordsAtPos(view.state.selection.main.head).top)(${views}[0])`);
  await keel.keys("C-l");
  await until(async () => Math.abs((await cursorTop()) - 350) < 60);
  await keel.keys("C-l");
  await until(async () => (await cursorTop()) < 40);
});

test("one file in two panes keeps two cursors", async () => {
  await open("a.txt", "one\ntwo", "emacs");
  await keel.keys("C-x 3 C-x o M-> 2 C-x o 1 C-x o 2");
  await text("1one\ntwo22");
});

test("Bun's text and two views agree after interleaved edits from all three", async () => {
  await open("a.txt", "0123456789\n");
  await keel.run("split-pane-right");
  await until(() => keel.shell(`${views}.length`), 2);
  const edit = fc.record({
    at: fc.nat(),
    cut: fc.nat(3),
    insert: fc.constantFrom("", "a", "\n", "xyz", "😀"),
    pause: fc.nat(2),
  });
  const script = fc.array(edit, { minLength: 10, maxLength: 30 });
  const perform = (edits, target) => `(async () => { const target = ${target};
    for (const { at, cut, insert, pause } of ${JSON.stringify(edits)}) {
      const { length } = target.state.doc, from = at % (length + 1);
      target.dispatch({ changes: { from, to: Math.min(length, from + cut), insert } });
      if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
    } })()`;
  const property = fc.asyncProperty(script, script, script, async (own, first, second) => {
    await Promise.all([
      keel.shell(`Promise.all([${perform(first, `${views}[0]`)}, ${perform(second, `${views}[1]`)}])`),
      keel.eval(`await ${perform(own, "currentBuffer()")}`),
    ]);
    await until(async () => {
      const shown = JSON.parse(await keel.shell(`JSON.stringify(${views}.map((view) => view.state.doc.toString()))`));
      return new Set([...shown, await keel.eval("currentBuffer().text")]).size;
    }, 1);
  });
  await fc.assert(property, { seed: 6, numRuns: 20, endOnFailure: true });
});

test("an input method composes in the text", async () => {
  await open("a.txt", "");
  const send = (method, params) =>
    keel.eval(`await (await shellOf()).cdp.send("${method}", ${JSON.stringify(params)})`);
  await send("Input.imeSetComposition", { text: "にほ", selectionStart: 2, selectionEnd: 2 });
  await text("にほ");
  await send("Input.insertText", { text: "日本" });
  await text("日本");
});

test("the mouse places the point, presses a button and picks a completion", async () => {
  await open("a.txt", "alpha alps\nal");
  await keel.click(".slot:not(.hidden) .cm-line:nth-child(2)");
  await keel.waitFor("currentBuffer().point.line.number", 2);
  await keel.keys("end C-i");
  await keel.click(".completions div:nth-child(2)");
  await text("alpha alps\nalpha");
  await keel.eval(`currentBuffer().setContent(["x ", textButton("go", (buffer) => buffer.append("!"))])`);
  await keel.click(".face-button");
  await text("x go!");
});

test("an inline prompt opens at the point", async () => {
  await open("a.txt", "one\ntwo");
  await keel.eval(
    `currentBuffer().point.moveTo(5); void promptAtPoint("Name").then((name) => currentBuffer().insert(name))`,
  );
  await until(() => keel.shell(`document.querySelector("#prompt-input").getBoundingClientRect().top < 60`));
  await keel.keys("x return");
  await text("one\ntxwo");
});

test("the page of buffers filters them, and saves and closes the ticked", async () => {
  const file = await open("wanted.txt", "a");
  await keel.eval(`currentBuffer().insert("x"); await openPage("buffers")`);
  await until(() => keel.page(`!!globalThis.htmx && document.readyState === "complete"`));
  await keel.page(
    `{ const filter = document.querySelector("[name=filter]"); filter.value = "wanted"; filter.dispatchEvent(new Event("input")) }`,
  );
  await until(() => keel.page(`document.querySelectorAll("tr").length`), 1);
  await keel.page(`document.querySelector("[name=ticked]").click(); document.querySelector(".bar button").click()`);
  await until(() => keel.page(`document.querySelector(".warning")`), null);
  expect(readFileSync(file, "utf8")).toBe("xa");
  await keel.page(`document.querySelector(".bar button + button").click()`);
  await keel.waitFor(`findBuffer("wanted.txt") === undefined`);
});

test("a script edits a file with keys, and starts no Chromium", async () => {
  const home = scratch({
    "edit.ts": `import { configure, press, run } from "keel";
      configure({ keyscheme: "vi" }); await run("find-file", "new.txt"); await press("i H i return escape : w return");`,
  });
  const { code } = await runKeel(["--script", "edit.ts"], { home, env: { KEEL_CHROMIUM: "/no/such/browser" } });
  expect([code, readFileSync(join(home, "new.txt"), "utf8")]).toEqual([0, "Hi\n"]);
});

test("unsaved edits are offered back after a kill, and their journal goes with a save", async () => {
  const file = await open("a.txt", "one\r\ntwo\nthree\n");
  const journals = () =>
    readdirSync(join(keel.home, "data/keel/default/journal")).filter((name) => name.endsWith(".jsonl"));
  const journalled = (part) =>
    until(() => readFileSync(join(keel.home, "data/keel/default/journal", journals()[0]), "utf8").includes(part));
  await keel.keys("Y");
  await journalled("Yone");
  await keel.keys("Z");
  await journalled('"Z"');
  const browser = await keel.eval("(await chromium()).process.pid");
  await keel.stop("SIGKILL");
  await until(
    () => !existsSync(`/proc/${browser}/task`) || readFileSync(`/proc/${browser}/stat`, "utf8").includes(") Z"),
  );
  keel = await startKeel({ window: true, home: keel.home });
  await keel.waitFor("currentPrompt()?.title.includes('a.txt had unsaved edits')");
  await keel.keys("return C-s");
  await until(() => readFileSync(file, "utf8"), "YZone\r\ntwo\nthree\n");
  await until(journals, []);
});
