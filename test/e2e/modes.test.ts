// Each mode as the server and the page see it.

import { afterAll, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { keysFor, scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const probe = `<title>still</title><script>document.title = "ran"</script>`;
const site = serveSite({
  "*": (request) => `${probe}<img src="/picture${new URL(request.url).search}"><p style="height: 9000px">Text`,
  "/picture": () => new Response("", { headers: { "cache-control": "no-store" } }),
  "/framed": () => `<iframe src="${site.otherUrl("/inner")}"></iframe>`,
  "/inner": `<script src="/inner.js"></script><img src="/picture?inner">`,
  "/link": (request) => {
    const query = new URL(request.url).searchParams;
    return `${probe}<a href="${query.get("to")}" target="${query.get("target") ?? ""}">Go</a>`;
  },
  "/bounce": (request) => Response.redirect(new URL(request.url).searchParams.get("to")),
  "/nothing": () => new Response(null, { status: 204 }),
  "/header": (request) => `<title>${request.headers.get("x-who")}</title>`,
  "/form": () =>
    `<input id="field"><input type="checkbox" checked><input type="checkbox"><input type="checkbox" disabled>`,
});

let keel;
let rulesFile;
beforeAll(async () => {
  keel = await startKeel({ args: ["about:blank"] });
  rulesFile = await keel.eval(`profilePath("auto-rules.txt")`);
});
afterAll(() => keel.stop());
beforeEach(async () => {
  writeFileSync(rulesFile, "");
  await keel.reset();
  site.requests.length = 0;
});

const visit = (url) => keel.run("set-url", url);
const title = () => keel.page("document.title");
const has = (mode) => keel.eval(`currentBuffer().hasMode("${mode}")`);
const asked = (path) => site.requests.filter((request) => request === path).length;
const messages = () => keel.eval("listMessages().map(({ text }) => text).join('\\n')");
const click = () =>
  keel.eval(`await currentBuffer().frame.top.evaluate("document.links[0].click()", { userGesture: true })`);
const linkTo = (url, target = "") => site.url(`/link?${new URLSearchParams({ to: url, target })}`);

async function arrived(url) {
  await keel.waitFor("currentBuffer().url", url);
  await keel.eval("await currentBuffer().loaded()");
}

describe("content modes", () => {
  test("no-script-mode holds in frames and popups, in its own buffer alone, and until it is off", async () => {
    await keel.run("no-script-mode");
    await visit(site.url("/framed"));
    expect(site.requests).toEqual(["/framed", "/inner", "/picture?inner"]);
    await visit(linkTo(site.otherUrl("/popup"), "_blank"));
    expect(await title()).toBe("still");
    await click();
    await arrived(site.otherUrl("/popup"));
    expect(await title()).toBe("still");
    await keel.run("no-script-mode");
    await visit(site.url());
    expect(await title()).toBe("ran");
    await keel.run("no-script-mode");
    await keel.run("set-url-new-buffer", site.url());
    expect(await title()).toBe("ran");
  });

  test("no-image-mode asks for no image, in frames neither", async () => {
    await keel.run("no-image-mode");
    await visit(site.url("/framed"));
    expect(site.requests).toEqual(["/framed", "/inner", "/inner.js"]);
    await keel.run("no-image-mode");
    await visit(site.url("/"));
    expect(asked("/picture")).toBe(1);
  });

  test("no-webgl-mode refuses WebGL and no other context", async () => {
    // A canvas that has had one kind of context refuses another by throwing here, with or without a GPU.
    const reachesChromium = `(() => { const canvas = document.createElement("canvas"); canvas.transferControlToOffscreen();
      return ["webgl", "webgl2", "2d"].map((kind) => { try { canvas.getContext(kind); return false } catch { return true } }) })()`;
    await keel.run("no-webgl-mode");
    await visit(site.url());
    expect(await keel.page(reachesChromium)).toEqual([false, false, true]);
    await keel.run("no-webgl-mode");
    expect(await keel.page(reachesChromium)).toEqual([true, true, true]);
  });

  test("reduce-bandwidth-mode leaves in force what another mode also asked for", async () => {
    await keel.run("enable-modes", ["reduce-bandwidth-mode", "no-script-mode"]);
    await visit(site.url());
    expect([await title(), asked("/picture")]).toEqual(["still", 0]);
    await keel.run("disable-modes", "reduce-bandwidth-mode");
    await visit(site.url());
    expect([await title(), asked("/picture")]).toEqual(["still", 1]);
  });

  test("no-sound-mode and dark-mode last from page to page, and end", async () => {
    const state = async () => [
      await keel.eval(`await currentBuffer().frame.element("isAudioMuted")`),
      await keel.page(`matchMedia("(prefers-color-scheme: dark)").matches`),
    ];
    await keel.run("enable-modes", ["no-sound-mode", "dark-mode"]);
    await visit(site.url());
    await visit(site.otherUrl());
    expect(await state()).toEqual([true, true]);
    await keel.run("disable-modes", ["no-sound-mode", "dark-mode"]);
    expect(await state()).toEqual([false, false]);
  });

  test("the reading line moves by keys, comes back on the next page, and goes", async () => {
    const top = () => keel.page(`document.querySelector("keel-reading-line")?.getBoundingClientRect().top`);
    await visit(site.url());
    await keel.run("reading-line-mode");
    const start = await top();
    await keel.press("M-down M-down M-up");
    expect(await top()).toBe(start + 24);
    await visit(site.otherUrl());
    await until(top);
    await keel.run("reading-line-mode");
    expect(await top()).toBeUndefined();
  });

  test("toggle-modes flips the mode that was typed, and keeps the others", async () => {
    const before = await keel.eval("currentBuffer().modes");
    await keel.eval(`void runForUser("toggle-modes")`);
    await keel.press(`${keysFor("dark-mode")} return`);
    await keel.waitFor("currentBuffer().modes", ["dark-mode", ...before]);
    await expect(keel.run("enable-modes", "no-such-mode")).rejects.toThrow("Unknown mode: no-such-mode");
  });
});

describe("auto-rules", () => {
  test("are in force before the first script, by link and redirect, and end with the site", async () => {
    writeFileSync(rulesFile, "host localhost +no-script-mode\r\nbogus line\r\nhost 127.0.0.1 +no-such-mode\r\n");
    const home = site.url("/home");
    const ruled = site.otherUrl(`/link?to=${encodeURIComponent(home)}`);
    for (const way of [ruled, site.url(`/bounce?to=${encodeURIComponent(ruled)}`)]) {
      await visit(linkTo(way));
      await click();
      await arrived(ruled);
      expect(await title()).toBe("still");
      await click();
      await arrived(home);
      expect([await title(), await has("no-script-mode")]).toEqual(["ran", false]);
    }
    expect(await messages()).toContain(`${rulesFile}:2: Expected domain, host, url, regex or scheme, not "bogus"`);
    expect(await messages()).toContain(`${rulesFile}:3: Unknown mode: no-such-mode`);
  });

  test("a link that loads nothing leaves the page its own modes", async () => {
    writeFileSync(rulesFile, "host 127.0.0.1 +no-script-mode");
    await visit(linkTo(site.otherUrl("/nothing")));
    await click();
    await until(() => asked("/nothing"));
    await until(() => has("no-script-mode"));
  });

  test("only the most specific applies unless all are to; an exact one restores what it took", async () => {
    await keel.eval(`globalThis.undo = defineAutoRule({ scheme: "http", include: ["no-sound-mode"] })`);
    writeFileSync(rulesFile, `url ${site.url("/a")} exact +no-image-mode`);
    const modes = () => keel.eval(`currentBuffer().modes.filter((name) => /^(no|dark)-/.test(name)).sort()`);
    await keel.run("dark-mode");
    await visit(site.url("/a"));
    expect(await modes()).toEqual(["no-image-mode"]);
    await visit(site.url("/b"));
    expect(await modes()).toEqual(["dark-mode", "no-sound-mode"]);
    writeFileSync(rulesFile, "host 127.0.0.1 -dark-mode");
    await keel.eval(`currentBuffer().configure({ applyAllAutoRules: true })`);
    await visit(site.url("/b"));
    expect(await modes()).toEqual(["no-sound-mode"]);
    await keel.eval(`undefineAutoRule({ scheme: "http" })`);
    await visit(site.otherUrl());
    expect(await modes()).toEqual(["dark-mode"]);
  });

  test("saving keeps the file's other lines, and reload-with-modes overrides the rule once", async () => {
    writeFileSync(rulesFile, "# mine\nnot a rule\n");
    await visit(site.url());
    await keel.run("no-script-mode");
    await keel.run("save-non-default-modes-for-future-visits");
    expect(readFileSync(rulesFile, "utf8")).toBe("# mine\nnot a rule\nhost 127.0.0.1 +no-script-mode\n");
    await keel.run("reload-with-modes", []);
    expect(await title()).toBe("ran");
    await visit(site.url("/next"));
    expect(await title()).toBe("still");
    await visit(site.otherUrl());
    expect(await title()).toBe("ran");
  });
});

describe("requests", () => {
  test("a hook redirects, cancels and sets headers; one that throws is skipped", async () => {
    await keel.eval(`requestHook.on("faulty", () => { throw new Error("oops") });
      requestHook.on("mine", (request) => request.type === "Image" ? undefined
        : { ...request, url: request.url.replace("/old", "/new"), headers: { ...request.headers, "x-who": "ada" } })`);
    await visit(site.url("/old"));
    expect([await keel.eval("currentBuffer().url"), site.requests]).toEqual([site.url("/new"), ["/new"]]);
    await visit(site.url("/header"));
    expect(await title()).toBe("ada");
    await keel.eval(`requestHook.remove("mine"); requestHook.remove("faulty")`);
    await visit(site.url("/old"));
    expect(site.requests.slice(-2)).toEqual(["/old", "/picture"]);
  });

  test("a dispatcher hands typed URLs and clicked links to a program, and the page stays", async () => {
    const log = join(scratch(), "log");
    const program = JSON.stringify(["sh", "-c", 'echo "$1" >> "$0"', log]);
    await keel.eval(`globalThis.undos = [defineUrlDispatcher({ name: "torrents", scheme: "magnet", program: ${program} }),
      defineUrlDispatcher({ name: "films", regex: /\\/film$/, program: ${program} }),
      defineUrlDispatcher({ name: "absent", scheme: "gemini", program: ["no-such-program"] })]`);
    const urls = ["magnet:?xt=$(a);b", site.url("/film")];
    const handed = [];
    for (const url of urls) {
      await visit(linkTo(url));
      await keel.eval(`await currentBuffer().load(${JSON.stringify(url)})`);
      handed.push(url);
      await until(() => existsSync(log) && readFileSync(log, "utf8").trim().split("\n"), handed);
      await keel.page("document.links[0].focus(); window.kept = true");
      await keel.press("return");
      handed.push(url);
      await until(() => readFileSync(log, "utf8").trim().split("\n"), handed);
      expect([await keel.page("window.kept"), await keel.eval("!!currentPrompt()")]).toEqual([true, false]);
    }
    await keel.eval(`await currentBuffer().load("gemini://a"); for (const undo of undos) undo()`);
    expect(asked("/film")).toBe(0);
    expect(await messages()).toContain("no-such-program is not installed");
  });
});

describe("automation", () => {
  test("watch-mode asks the server again", async () => {
    await visit(site.url("/watched"));
    await keel.eval("currentBuffer().configure({ watchInterval: 0.05 })");
    await keel.run("watch-mode");
    await until(() => asked("/watched") >= 3);
  });

  test("preview-mode follows a file that is saved by renaming", async () => {
    const folder = scratch({ "a.html": "<title>0</title>" });
    await keel.eval(`await currentBuffer().load("file://${folder}/a.html")`);
    await keel.run("preview-mode");
    for (const text of ["1", "2"]) {
      writeFileSync(join(folder, "new"), `<title>${text}</title>`);
      renameSync(join(folder, "new"), join(folder, "a.html"));
      await keel.waitFor("currentBuffer().title", text);
    }
  });

  test("cruise control scrolls down, then back up, and Escape ends it", async () => {
    await visit(site.url());
    await keel.run("cruise-control-mode");
    await keel.press("down down down down down down");
    await until(async () => (await keel.page("scrollY")) > 40);
    await keel.press("0 up up up up up up");
    await until(() => keel.page("scrollY"), 0);
    await keel.press("escape");
    expect(await has("cruise-control-mode")).toBe(false);
  });

  test("autofill types the chosen snippet, and toggle-checkboxes inverts", async () => {
    await visit(site.url("/form"));
    await keel.eval(
      `configure({ autofills: [{ name: "Mail", fill: "a@b.c" }, { name: "Name", fill: async () => "Zoë" }] })`,
    );
    await expect(keel.run("autofill", "Mail")).rejects.toThrow("No text field has focus");
    await keel.page("field.focus()");
    await keel.press("C-i N a m e return");
    expect(await keel.page("field.value")).toBe("Zoë");
    await keel.run("toggle-checkboxes");
    expect(await keel.page(`[...document.querySelectorAll("[type=checkbox]")].map((box) => box.checked)`)).toEqual([
      false,
      true,
      false,
    ]);
  });

  test("a macro that is put together in its page is a command, also after a restart", async () => {
    const button = (label, index = 0) =>
      keel.page(`[...document.querySelectorAll("button")].filter((b) => b.innerText === "${label}")[${index}].click()`);
    const rows = (expected) =>
      until(
        () => keel.page(`window.htmx && [...document.querySelectorAll("td code")].map((code) => code.innerText)`),
        expected,
      );
    await keel.run("edit-macro", "morning");
    await keel.run("add-macro-step", "dark-mode");
    await button("Add a command");
    await keel.waitFor("currentPrompt()?.options.label", "Add command");
    await keel.press(`${keysFor("set-url-new-buffer")} return`);
    await rows(["dark-mode", "set-url-new-buffer"]);
    await button("Arguments", 1);
    await keel.waitFor("!!currentPrompt()");
    await keel.press(`${keysFor(site.url("/news"))} return`);
    await keel.run("move-macro-step", 2, 1);
    await rows(["set-url-new-buffer", "dark-mode"]);
    await expect(keel.run("edit-macro", "quit")).rejects.toThrow("There is a command named quit already");
    await keel.stop();
    keel = await startKeel({ home: keel.home, args: ["about:blank"] });
    await keel.run("morning");
    expect([asked("/news"), await has("dark-mode")]).toEqual([1, true]);
  });
});
