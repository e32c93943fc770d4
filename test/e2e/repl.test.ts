import { afterAll, beforeAll, beforeEach, expect, test } from "bun:test";
import { keysFor, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

let keel;
beforeAll(async () => {
  keel = await startKeel({ window: true });
});
afterAll(() => keel.stop());

const all = (selector, property) =>
  keel.page(`[...document.querySelectorAll("${selector}")].map((it) => it.${property}.trim())`);
const inputs = () => all("textarea", "value");
const results = () => all(".results", "innerText");

async function useKeyscheme(name) {
  await keel.eval(`configure({ keyscheme: "${name}" })`);
  await keel.settled();
}

beforeEach(async () => {
  await keel.eval(`configure({ keyscheme: "cua" })`);
  await keel.run("repl");
  for (const _ of await inputs()) await keel.run("delete-cell");
  await keel.settled();
});

test("keys typed in one burst open it and evaluate cells that share bindings", async () => {
  await keel.run("delete-current-buffer");
  await keel.settled();
  const first = keysFor("const n: number = await 20");
  await keel.keys(`C-space r e p l return ${first} C-return ${keysFor("n * 2")} C-return ${keysFor("more")}`);
  await until(inputs, ["const n: number = await 20", "n * 2", "more"]);
  await until(async () => /^v\d+ = 40$/.test((await results())[1]));
  const [variable] = (await results())[1].split(" ");
  expect(await keel.run("eval-expression", `${variable} + n`)).toBe(60);
});

test("output goes to the cell that caused it, as text, and so does a failure", async () => {
  await keel.run("evaluate-cell", `function say(text) { console.log("<b>%s</b>", text) }`);
  await keel.run("evaluate-cell", `await Bun.sleep(1); say("late"); process.stdout.write("raw"); throw Error("no")`);
  await keel.run("evaluate-cell", "1 +");
  expect(await results()).toEqual(["", "<b>late</b>\nraw\nno", expect.stringContaining("Syntax error"), ""]);
});

test("Tab completes names, properties and commands", async () => {
  await keel.keys(`${keysFor("currentBuf")} tab ${keysFor("().disableM")} tab`);
  await until(inputs, ["currentBuffer().disableMode"]);
  await keel.keys(`${keysFor(';run("describe-')} tab ${keysFor("slot")} return !`);
  await until(inputs, ['currentBuffer().disableMode;run("describe-slot!']);
});

test("a shell cell streams its output, reports its status and can be interrupted", async () => {
  await keel.run("add-cell", "shell");
  await keel.run("evaluate-cell", "echo out | tr a-z A-Z; exit 3");
  expect((await results())[1]).toMatch(/^OUT\s+Exit status 3$/);
  const running = keel.run("evaluate-cell", "echo $$; sleep 1000");
  const pid = await until(async () => Number((await results())[2]));
  await keel.run("interrupt-cell");
  await running;
  expect((await results())[2]).toContain("Interrupted");
  await until(() => Promise.try(() => !process.kill(pid, 0)).catch(() => true));
});

test("cells are visited, moved, reformatted, cleaned and deleted with Emacs keys, and outlast the page", async () => {
  await useKeyscheme("emacs");
  await keel.keys(`1 C-return ${keysFor("f( 1,2 )")} M-q C-^`);
  await until(inputs, ["f(1, 2);", "1"]);
  await keel.keys("M-n C-k 7 M-p C-M-k 8");
  await until(async () => (await inputs()).join().length, 2);
  const before = await inputs();
  await keel.run("delete-current-buffer");
  await keel.run("repl");
  expect(await inputs()).toEqual(before);
});

test("the caret moves and deletes with Emacs's keys and with vi's", async () => {
  await useKeyscheme("emacs");
  await keel.keys(`${keysFor("one two three")} M-b C-b M-backspace C-d`);
  await until(inputs, ["one three"]);
  await useKeyscheme("vi");
  await keel.keys("b x i 1 C-return 2 escape K");
  await until(inputs, ["2", "1ne three"]);
});

test("a web page that looks like the notebook is never evaluated", async () => {
  const site = serveSite({
    "/": `<section class="cell" id="cell-1"><textarea autofocus>globalThis.hit = 1</textarea>`,
  });
  await keel.run("set-url", site.url());
  await keel.run("repl-mode", true);
  await expect(keel.run("evaluate-cell")).rejects.toThrow("does not show the REPL");
});

test("eval-expression shows a value", async () => {
  await keel.keys(`M-: ${keysFor("[6 * 7]")} return`);
  await until(() => keel.shown("#message"), "[ 42 ]");
});
