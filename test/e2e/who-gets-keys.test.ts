// Whether a key goes to the page or to Keel, and that none is lost on the way, with real X events.

import { afterAll, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import { keysFor, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const spy = `<script>seen = [];
  addEventListener("keydown", (event) => event.key === "Control" || seen.push(event.key));</script>`;
let gate;
const site = serveSite({
  "*": (request) => `<title>${new URL(request.url).pathname}</title><textarea id="field"></textarea>${spy}`,
  "/greedy": `<title>greedy</title><textarea id="field"></textarea>${spy}
    <script>addEventListener("keydown", (event) => event.preventDefault())</script>`,
  "/autofocus": `<title>autofocus</title><textarea id="field" autofocus></textarea>${spy}
    <script>addEventListener("keydown", (event) => event.ctrlKey && event.preventDefault())</script>`,
  "/silent": `<title>silent</title><textarea id="field"></textarea>${spy}
    <script>addEventListener("keydown", (event) => event.stopImmediatePropagation())</script>`,
  "/framed": () => `<iframe src="${site.otherUrl("/rich")}"></iframe>`,
  "/rich": `<div id="rich" contenteditable oninput="fetch('/typed?' + encodeURIComponent(rich.innerHTML))"></div>`,
  "/closed": `<my-field id="host"></my-field><p style="height: 5000px"></p>
    <script>field = host.attachShadow({ mode: "closed" }).appendChild(document.createElement("input"))</script>`,
  "/slider": `<input id="slider" type="range"><p style="height: 5000px">`,
  "/dialog": `<dialog id="dialog"><input id="field"></dialog><script>dialog.showModal()</script>`,
  "/words": `<p>one fish</p><p>two fish</p><p>red fish</p>`,
  "/empty": () => gate.promise.then(() => new Response(null, { status: 204 })),
  "/gate": () => gate.promise.then(String),
});

let keel;
beforeAll(async () => {
  const config = `import { defineKeys, hooks } from "keel"; globalThis.taken = []; globalThis.mine = 0;
    hooks.key.on(({ name }) => void taken.push(name));
    defineKeys("document-mode", { cua: { "C-M-m": () => mine++ } });`;
  keel = await startKeel({ window: true, config });
});
afterAll(() => keel.stop());
beforeEach(async () => {
  gate = Promise.withResolvers();
  site.requests.length = 0;
  await keel.reset();
});

async function visit(path, keyscheme = "cua") {
  await keel.eval(`configure({ keyscheme: "${keyscheme}" }); taken.length = 0`);
  await keel.run("set-url", site.url(path));
  await keel.settled();
}
const value = (text) => until(() => keel.page("field.value"), text);
const prompted = (title) => keel.waitFor("currentPrompt()?.title", title);

describe("in a field that the user entered", () => {
  test("Keel acts on a key that the page has seen and left, and the page sees no later key of a sequence", async () => {
    await visit("/field");
    await keel.keys("M-i C-k 1 C-f x");
    await keel.waitFor("[currentPrompt()?.title, currentPrompt()?.input]", ["Search", "x"]);
    expect(await keel.page("seen.filter((key) => key !== 'Alt')")).toEqual(["k", "f"]);
  });

  test("a page that takes every key gets neither a reserved one nor one of the user's own", async () => {
    await visit("/greedy");
    await keel.keys(`M-i C-f C-r f5 C-M-m C-l ${keysFor("secret")}`);
    await keel.waitFor("[currentPrompt()?.title, currentPrompt()?.input, mine]", ["Open", "secret", 1]);
    expect(await keel.page("seen.filter((key) => key !== 'Alt')")).toEqual(["f", "r", "F5"]);
  });

  test("reservedKeys says which those are", async () => {
    await visit("/greedy");
    await keel.eval(`void currentBuffer().configure({ reservedKeys: ["ctrl-f"] })`);
    await keel.keys("M-i C-l C-f");
    await prompted("Search");
    expect(await keel.page("seen.filter((key) => key !== 'Alt')")).toEqual(["l"]);
    await expect(keel.eval(`configure({ reservedKeys: ["C-x C-f"] })`)).rejects.toThrow("Not a single key: C-x C-f");
  });

  test("a page that hides a key from other listeners does not hand it to Chromium's own shortcuts", async () => {
    await visit("/silent");
    const frame = await keel.eval("currentBuffer().frame.id");
    await keel.keys("M-i C-s C-M-Z C-r C-n C-W C-M-z z");
    await value("z");
    expect(await keel.eval("[currentBuffer().frame.id, listShells().length]")).toEqual([frame, 1]);
  });

  test("C-y redoes, C-up moves the caret, and a paste does not take the focus away", async () => {
    await visit("/field");
    await keel.keys("M-i a return b C-z C-y C-up C-up c");
    await value("ca\nb");
    await keel.page("blurs = 0; field.onblur = () => blurs++");
    await keel.keys("C-a C-c end C-v");
    await value("ca\nbca\nb");
    await keel.settled();
    expect([await keel.page("blurs"), await keel.eval("currentBuffer().title")]).toEqual([0, "/field"]);
  });

  test("an editor in another site's iframe gets its keys", async () => {
    await visit("/framed");
    await keel.keys("M-i a C-b b");
    await until(() => site.requests.includes(`/typed?${encodeURIComponent("a<b>b</b>")}`));
  });

  test("so does a field in a closed shadow root", async () => {
    await visit("/closed");
    await keel.keys("tab b home a end c");
    await value("abc");
  });

  test("in Emacs, Keel's keys come first", async () => {
    await visit("/greedy", "emacs");
    await keel.keys("M-i C-s s");
    await prompted("Search");
  });
});

test("a field that focused itself gets Keel's keys only once the user has typed into it", async () => {
  await visit("/autofocus");
  await keel.waitFor("currentBuffer().editing");
  await keel.keys("C-f");
  await prompted("Search");
  await keel.keys("escape a C-f b");
  await value("ab");
});

test("Home and End work a slider, and scroll the page elsewhere", async () => {
  await visit("/slider");
  await keel.keys("tab end");
  await until(() => keel.page("[slider.value, scrollY]"), ["100", 0]);
  await keel.page("slider.blur()");
  await keel.keys("end");
  await until(() => keel.page("scrollY > 4000"));
});

describe("in vi", () => {
  test("C-z undoes, and passthrough shows its way out", async () => {
    await visit("/field", "vi");
    await keel.keys("g i a C-z b C-M-Z");
    await value("b");
    await until(async () => (await keel.shown("#status")).includes("C-M-z ends it"));
    await keel.keys("C-M-z escape");
    await keel.waitFor("currentBuffer().keyscheme", "vi-normal");
  });

  test("Escape leaves the typing state, and only then closes a dialog", async () => {
    await visit("/dialog", "vi");
    await keel.keys("g i a escape");
    await keel.waitFor("[taken.at(-1), currentBuffer().keyscheme]", ["escape", "vi-normal"]);
    expect(await keel.page("dialog.open")).toBe(true);
    await keel.keys("escape");
    await until(() => keel.page("dialog.open"), false);
  });

  test("C-[ leaves a field that takes Escape", async () => {
    await visit("/greedy", "vi");
    await keel.keys("g i escape x");
    await until(() => keel.page("seen"), ["Escape", "x"]);
    await keel.keys("C-[ o");
    await prompted("Open");
  });
});

test.each(["return", "escape"])("F3 goes on from a search that %s ended", async (ending) => {
  await visit("/words");
  const selected = (text) => until(() => keel.page("getSelection().anchorNode?.textContent"), text);
  await keel.keys(`C-f ${keysFor("fish")}`);
  await keel.waitFor("currentPrompt()?.rowCount", 3);
  await keel.keys(`${ending} f3`);
  await selected("two fish");
  await keel.keys("shift-f3");
  await selected("one fish");
});

test("C-1 to C-9 switch buffers", async () => {
  await visit("/first");
  for (const path of ["/second", "/third"]) await keel.run("set-url-new-buffer", site.url(path));
  for (const [key, title] of Object.entries({ "C-1": "/first", "C-9": "/third", "C-2": "/second" })) {
    await keel.keys(key);
    await keel.waitFor("currentBuffer().title", title);
  }
});

test("in Emacs, Next's keys work, and Escape still reaches the page", async () => {
  await visit("/first", "emacs");
  await keel.run("set-url-new-buffer", site.url("/second"));
  await keel.keys("C-[");
  await keel.waitFor("currentBuffer().title", "/first");
  await keel.keys("escape a escape x");
  await prompted("Command");
  expect(await keel.page("seen")).toEqual(["Escape", "a", "Escape"]);
  await keel.keys(`escape C-l ${keysFor(site.url("/sec"))} down C-return`);
  await keel.waitFor("currentBuffer().title", "/sec");
});

/** Keeps the page from running until the gate opens. */
async function holdPage() {
  await keel.page(`void setTimeout(() => {
      const request = new XMLHttpRequest();
      request.open("GET", "/gate", false);
      request.send();
    })`);
  await until(() => site.requests.includes("/gate"));
}

describe("no key is lost", () => {
  test("in a field while the page waits for a response that comes to nothing", async () => {
    await visit("/field");
    await keel.keys("M-i a");
    await value("a");
    await keel.page(`field.oninput = () => fetch("/typed?" + field.value); void (location = "/empty")`);
    await until(() => site.requests.includes("/empty"));
    await keel.keys("b c");
    await until(() => site.requests.includes("/typed?abc"));
    await keel.keys("C-l escape d");
    gate.resolve();
    await keel.keys("e");
    await value("abcde");
  });

  test("or overtaken between a slow page, a prompt and the page again", async () => {
    await visit("/field");
    await holdPage();
    await keel.keys("C-M-m");
    await keel.eval(`void runForUser("set-url")`);
    await until(() => keel.shell("document.activeElement.id"), "prompt-input");
    await keel.keys("C-M-n");
    await keel.eval("currentPrompt().cancel()");
    await keel.waitFor("currentBuffer().frame.unresponsive");
    await keel.keys("C-M-o");
    gate.resolve();
    await keel.waitFor("taken", ["C-M-m", "C-M-n", "C-M-o"]);
  });

  test("without the user being told", async () => {
    await visit("/field");
    await holdPage();
    await keel.keys("C-w");
    await until(() => keel.shell("document.activeElement.id"), "nowhere");
    await keel.keys("C-l");
    await prompted("Open");
    gate.resolve();
    await until(async () => (await keel.shown("#message")).includes("Keys were dropped"));
    expect(await keel.eval("currentBuffer().title")).toBe("/field");
  });
});
