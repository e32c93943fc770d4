// The same real keys, given to real editors in plain Chromium and in Keel.

import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import puppeteer from "puppeteer-core";
import { findChromium } from "../../src/chromium/find";
import { environment, keysFor, scratch, startKeel, until } from "../support/keel";
import { webApps } from "../support/web-apps";
import { sendKeys, startDisplay, xdotool } from "../support/x11";

/** For each, bursts of keys, with what the state must come to show before the next burst. */
const scripts = {
  quill: [
    ["a C-b b C-i c C-u d C-b C-i C-u e", "e</p>"],
    ["C-left C-shift-right C-x C-v C-v home x C-backspace y end z", "z</p>"],
  ],
  xterm: [
    ["l s C-r C-b C-f C-d C-k C-u C-a C-e C-c C-z C-y C-p C-n C-o C-g C-h C-] C-\\ C-v C-x", "ls"],
    ["home end M-left C-up M-f M-. f1 f3 f5 f8 f12 escape tab !", "!"],
  ],
  monaco: [
    ["C-home C-d C-d z", "z baz"],
    ["escape C-] M-down C-end C-K x C-z C-y C-z C-home end !", "!"],
    ["C-f", "Find"],
  ],
  grid: [
    ["end", "c99"],
    ["home", '"a0"]'],
    ["C-down", "a99"],
    ["C-right", '"a99","c99"'],
    ["f2", "c99"],
  ],
};

/** Clicks into an app, plays its script, and gives its states. */
async function play(app, evaluate, isExpected = () => true) {
  await until(() => evaluate(`!!globalThis.state && document.querySelector("#box *") !== null`));
  await until(async () => {
    await xdotool("mousemove", 300, 200, "click", 1);
    return evaluate(`document.hasFocus() && box.contains(document.activeElement)`);
  });
  const states = [];
  for (const [keys, sign] of scripts[app]) {
    await sendKeys(keys);
    const read = () => evaluate("JSON.stringify(state())");
    await until(async () => {
      const state = await read();
      if (!state.includes(sign) || !isExpected(state, states.length)) throw new Error(state);
      return states.push(state);
    });
  }
  return states;
}

const inChromium = {};
let keel;
beforeAll(async () => {
  const home = scratch();
  const browser = await puppeteer.launch({
    executablePath: findChromium(),
    headless: false,
    pipe: true,
    defaultViewport: null,
    userDataDir: home,
    env: environment(home, { DISPLAY: await startDisplay() }),
    args: [
      "--window-position=0,0",
      "--window-size=1280,800",
      "--app=data:,",
      ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
    ],
  });
  try {
    const [page] = await browser.pages();
    for (const app of Object.keys(scripts)) {
      await page.goto(webApps.url(`/${app}`));
      inChromium[app] = await play(app, (code) => page.evaluate(code));
    }
  } finally {
    await browser.close();
  }
  keel = await startKeel({ window: true });
}, 120_000);
afterAll(() => keel.stop());

async function visit(app, keyscheme) {
  await keel.reset();
  await keel.eval(`void configure({ keyscheme: "${keyscheme}" })`);
  await keel.run("set-url", webApps.url(`/${app}`));
  await keel.settled();
}

test.each(Object.keys(scripts))("%s does with keys what it does in plain Chromium", async (app) => {
  await visit(app, "cua");
  // The two windows' title bars differ, and so does the cell that is clicked.
  const comparable = (state) => state.replace(/^\[\["b\d+",/, "");
  const isSame = (state, index) => comparable(state) === comparable(inChromium[app][index]);
  await play(app, (code) => keel.page(code), isSame);
  expect(await keel.eval("[listBuffers().length, !!currentPrompt(), pendingInput().sequence]")).toEqual([1, false, ""]);
});

describe.each([
  ["monaco", "state()[0].includes('typed')"],
  ["xterm", "state() === 'typed'"],
  ["quill", "state()[0].includes('typed')"],
])("a hint enters %s", (app, hasText) => {
  test.each(["cua", "vi"])("in %s", async (keyscheme) => {
    await visit(app, keyscheme);
    await until(() => keel.page(`!!globalThis.state && document.querySelector("#box *") !== null`));
    await keel.press(keyscheme === "vi" ? "f" : "C-j");
    const labels = await keel.eval(async () => {
      await currentPrompt().ready();
      const [source] = currentPrompt().sources;
      return source.items.map((item) => [source.source.columns[1].text(item), item.role]);
    });
    const editors = labels.filter(([, role]) => role === "textbox");
    expect(editors, JSON.stringify(labels)).toHaveLength(1);
    await keel.keys(keysFor(`${editors[0][0]}typed`));
    await until(() => keel.page(hasText));
  });
});
