// Dead keys and real input methods, in a page's field, the prompt and the editor.

import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import { join } from "node:path";
import { environment, scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";
import { onDisplay, pressPlaces, startDisplay } from "../support/x11";

const site = serveSite({ "/": `<textarea id="field"></textarea><p style="height: 5000px">` });
let keel;

async function visit(keyscheme = "cua") {
  await keel.eval(`void configure({ keyscheme: "${keyscheme}" })`);
  await keel.run("set-url", site.url());
  await keel.settled();
}

async function edit(text, keyscheme = "cua") {
  await keel.eval(`void configure({ keyscheme: "${keyscheme}" })`);
  await keel.run("find-file", join(scratch({ "a.txt": text }), "a.txt"));
  await enter("");
}

/** The input method hears of a change with the next frame, and then forgets what it was composing. */
async function enter(keys) {
  await keel.press(keys);
  await keel.settled();
  const frames = "(async () => { for (const _ of Array(3)) await new Promise(requestAnimationFrame) })()";
  await keel.shell(frames);
}
const value = (text) => until(() => keel.page("field.value"), text);

// GTK's own method shows a dead key as a composition, and that of IBus does not.
describe.each(["gtk-im-context-simple", "ibus"])("on a German layout, with %s,", (method) => {
  beforeAll(async () => {
    keel = await startKeel({ window: true, env: { GTK_IM_MODULE: method } });
  });
  afterAll(() => keel.stop());
  beforeEach(async () => {
    await keel.reset();
    await onDisplay("setxkbmap", "de");
  });
  afterEach(() => onDisplay("setxkbmap", "us"));

  test("AltGr and dead keys type in a field, the prompt and a text", async () => {
    await visit();
    await enter("M-i");
    await pressPlaces("altgr+q = e");
    await value("@é");
    await enter("C-f");
    await pressPlaces("altgr+q = e");
    await keel.waitFor("currentPrompt()?.input", "@é");
    await keel.press("escape");
    await edit("");
    await pressPlaces("altgr+q = e return ` a");
    await keel.waitFor("currentBuffer().text", "@é\nâ");
  });

  test("an edit that arrives between a dead key and its letter does not break them up", async () => {
    await edit("");
    await pressPlaces("x `");
    await keel.waitFor("currentBuffer().text[0]", "x");
    await keel.eval("currentBuffer().dispatch({ changes: { from: 1, insert: '\\n' }, selection: { anchor: 2 } })");
    await keel.settled();
    await pressPlaces("a b");
    await keel.waitFor("currentBuffer().text", "x\nâb");
  });

  test.each([0, 40])("a dead key is a command in vi's normal state, with %d ms between keys", async (delay) => {
    await edit("  hello wörld é!", "vi");
    await pressPlaces("shift+4 ` space x", delay);
    await keel.waitFor("currentBuffer().text", "  ello wörld é!");
    await pressPlaces("f = e x", delay);
    await keel.waitFor("currentBuffer().text", "  ello wörld !");
    await enter("i");
    await pressPlaces("= a", delay);
    await keel.waitFor("currentBuffer().text", "  ello wörld á!");
  });

  test("it is one in a page too, even in a field, and breaks no sequence", async () => {
    await visit("vi");
    await keel.eval(`globalThis.ran = []; void defineKeys("document-mode", {
      "vi-normal": Object.fromEntries(["^", "g @", "g é"].map((keys) => [keys, () => ran.push(keys)])) })`);
    await pressPlaces("` space g altgr+q g = e");
    await keel.waitFor("ran", ["^", "g @", "g é"]);
    await enter("g i a escape");
    await pressPlaces("` space");
    await keel.waitFor("ran.slice(3)", ["^"]);
    expect(await keel.page("field.value")).toBe("a");
  });

  test("Caps Lock does not change what a key runs", async () => {
    await visit("vi");
    await pressPlaces("capslock j capslock");
    await until(() => keel.page("scrollY"), 50);
  });
});

const fcitxProfile = `[Groups/0]\nName=Default\nDefault Layout=us\nDefaultIM=hangul
[Groups/0/Items/0]\nName=keyboard-us\n[Groups/0/Items/1]\nName=hangul\n[GroupOrder]\n0=Default\n`;

describe("with fcitx5's Korean input,", () => {
  const children = [];
  let env;
  const remote = (...flags) =>
    Bun.spawnSync(["fcitx5-remote", ...flags], { env })
      .stdout.toString()
      .trim();

  beforeAll(async () => {
    const home = scratch({
      "config/fcitx5/profile": fcitxProfile,
      "config/fcitx5/config": "[Behavior]\nShareInputState=All\n",
    });
    const bus = Bun.spawn(["dbus-daemon", "--session", "--nofork", "--print-address", `--address=unix:dir=${home}`], {
      env: environment(home),
      stderr: "ignore",
    });
    const address = new TextDecoder().decode((await bus.stdout.getReader().read()).value).trim();
    const session = { DBUS_SESSION_BUS_ADDRESS: address, DISPLAY: await startDisplay() };
    env = environment(home, session);
    children.push(Bun.spawn(["fcitx5", "--disable=wayland,xim,notificationitem"], { env, stderr: "ignore" }), bus);
    const names = "--session --print-reply --dest=org.freedesktop.DBus / org.freedesktop.DBus.ListNames".split(" ");
    await until(() => Bun.spawnSync(["dbus-send", ...names], { env }).stdout.includes("org.fcitx.Fcitx5"));
    keel = await startKeel({ window: true, env: { ...session, GTK_IM_MODULE: "fcitx" } });
  });
  afterAll(async () => {
    await keel.stop();
    for (const child of children) child.kill();
    await Promise.all(children.map(({ exited }) => exited));
  });
  beforeEach(() => keel.reset());

  /** Types 한글, whose last syllable is still being composed. */
  async function typeKorean() {
    await until(() => remote("-o") || remote("-n"), "hangul");
    await pressPlaces("g k s r m f");
  }

  test("a field takes the text, and Keel's keys work amid it", async () => {
    await visit();
    await enter("M-i");
    await typeKorean();
    await value("한글");
    await pressPlaces("space");
    await value("한글 ");
    await pressPlaces("ctrl+l");
    await keel.waitFor("currentPrompt()?.title", "Open");
  });

  test("the prompt takes the text, and Return accepts all of it", async () => {
    await keel.eval(`void promptForString("Word").then((word) => { globalThis.word = word })`);
    await keel.settled();
    await typeKorean();
    await pressPlaces("return");
    await keel.waitFor("globalThis.word", "한글");
  });

  test("a text takes it while typing, and in vi's normal state the keys are commands", async () => {
    await edit("abc", "vi");
    await enter("i");
    await typeKorean();
    await pressPlaces("return");
    await keel.waitFor("currentBuffer().text", "한글\nabc");
    await enter("escape");
    await pressPlaces("l x");
    await keel.waitFor("currentBuffer().text", "한글\nac");
  });
});
