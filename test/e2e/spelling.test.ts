// With the real Hunspell and its dictionaries.

import { afterAll, beforeAll, beforeEach, expect, test } from "bun:test";
import { keysFor, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const site = serveSite({ "/": `<textarea id="field">I recieve mail</textarea><p id="text">definately</p>` });

let keel;
beforeAll(async () => {
  keel = await startKeel();
});
afterAll(() => keel.stop());
beforeEach(() => keel.reset());

async function prompted(command) {
  await keel.eval(`void runForUser("${command}")`);
  await keel.waitFor("!!currentPrompt()");
}

test("words are checked in the buffer's language", async () => {
  expect(await keel.run("spell-check-list-languages")).toEqual(expect.arrayContaining(["de_DE", "en_US"]));
  expect(await keel.run("spell-check-word", "don't")).toBe(true);
  expect(await keel.run("spell-check-word", "Straße")).toBe(false);
  await keel.eval(`void currentBuffer().configure({ spellCheckLanguage: "de_DE" })`);
  expect(await keel.run("spell-check-word", "Straße")).toBe(true);
  await keel.eval(`void currentBuffer().configure({ spellCheckLanguage: "xx_XX" })`);
  await expect(keel.run("spell-check-word", "word")).rejects.toThrow(/no dictionary xx_XX.*en_US/);
});

test("a passage's misspelt words are listed, whatever its lines begin with", async () => {
  const found = await keel.run("spell-check-text-input", "*teh cat,\r\n#recieve teh");
  expect(found.map(({ word }) => word)).toEqual(["teh", "recieve"]);
  await prompted("spell-check-text-input");
  await keel.press(keysFor("a wrold"));
  expect(await keel.rows()).toEqual(["wrold"]);
});

test("a suggestion is copied", async () => {
  await prompted("spell-check-suggest-word");
  await keel.press(`${keysFor("recieve")} return`);
  await keel.waitFor("await readClipboard()", "receive");
});

test("the word at a field's caret is corrected, and a selected one that is not editable is copied", async () => {
  await keel.run("set-url", site.url());
  await keel.page("field.focus(); field.setSelectionRange(4, 4)");
  await prompted("spell-check-word-at-cursor");
  await keel.press("return");
  await until(() => keel.page("field.value"), "I receive mail");
  await keel.page("field.blur(); getSelection().selectAllChildren(text)");
  await prompted("spell-check-highlighted-word");
  await keel.press("return");
  await keel.waitFor("await readClipboard()", "definitely");
});

test("the word at a text buffer's point is corrected", async () => {
  await keel.eval(
    `showBuffer(createTextBuffer({ name: "draft", text: "we recieve it" })); void currentBuffer().point.moveTo(10)`,
  );
  await prompted("spell-check-word-at-cursor");
  await keel.press("return");
  await keel.waitFor("currentBuffer().text", "we receive it");
});
