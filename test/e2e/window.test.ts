// The whole program in a real window, with real X key events.

import { afterAll, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { keysFor, scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";
import { xdotool } from "../support/x11";

const freed = Promise.withResolvers();
const site = serveSite({
  "*": (request) => `<title>at ${new URL(request.url).pathname}</title><p style="height: 5000px">Some text`,
  "/deny": () =>
    new Response(`<title>deny</title><a href="/sign-in">Sign in</a>`, {
      headers: { "content-type": "text/html", "x-frame-options": "DENY" },
    }),
  "/sign-in": () => `<title>signed out</title><button onclick="window.open('${site.otherUrl("/provider")}')">Go</button>
    <script>onmessage = ({ data }) => { document.title = "signed in as " + data }</script>`,
  "/provider": `<title>provider</title><button onclick="opener.postMessage('ada', '*'); window.close()">Allow</button>`,
  "/blank-link": `<title>links</title><a href="/opened" target="_blank">Open</a>`,
  "/field": `<title>field</title><input id="field">`,
  "/framed": () => `<title>framed</title><iframe src="${site.otherUrl("/field")}"></iframe>`,
  "/spy": `<title>spy</title><script>
    seen = [];
    for (const type of ["keydown", "keyup", "keypress", "beforeinput"]) addEventListener(type, (event) => event.isTrusted && seen.push(event.key), true);
  </script>`,
  // Its sync request keeps it busy until the iframe's page has loaded, and then it wakes the blank one that was there.
  "/busy": () => `<title>busy</title><body><script>
    const iframe = document.createElement("iframe");
    iframe.src = "${site.otherUrl("/reporting")}";
    document.body.append(iframe);
    const request = new XMLHttpRequest();
    request.open("GET", "/once-reported", false);
    request.send();
    iframe.contentWindow.document;
  </script>`,
  "/reporting": `<input><img src="/report">`,
  "/once-reported": () => until(() => site.requests.includes("/report")).then(String),
  "/once-freed": () => freed.promise,
  "/tagless": () =>
    new Response(new ReadableStream({ start: (body) => body.enqueue("<!doctype html>") }), {
      headers: { "content-type": "text/html" },
    }),
  "/waiting": `<title>waiting</title><iframe src="/never"></iframe>`,
  "/never": () => new Promise(() => {}),
  "/paper.pdf": () => new Response(pdf, { headers: { "content-type": "application/pdf" } }),
});
const pdf = `%PDF-1.1\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj
3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 200 200]>>endobj\ntrailer<</Root 1 0 R>>`;

let keel;
beforeAll(async () => {
  keel = await startKeel({ window: true });
});
afterAll(() => keel.stop());
beforeEach(async () => {
  await keel.eval(`configure({ keyscheme: "cua" })`);
  await keel.reset();
});

const goTo = (path) => `C-l ${keysFor(site.url(path))} return`;
const title = (text) => keel.waitFor("currentBuffer().title", text);

async function visit(path) {
  await keel.run("set-url", site.url(path));
  await keel.settled();
}

/** Chromium routes a click to an iframe of another process only once that has been drawn. */
function clickFramedField() {
  return until(async () => {
    await xdotool("mousemove", 60, 55, "click", 1);
    return keel.eval("currentBuffer().editing");
  });
}

test("C-l, a URL and Return in one burst arrive, twenty times", async () => {
  for (let round = 0; round < 20; round++) {
    await keel.keys(goTo(`/Burst-${round}`));
    await title(`at /Burst-${round}`);
  }
  await until(() => xdotool("search", "--name", "at /Burst-19"));
});

test("a page that refuses frames loads; a hint is followed; a popup signs in", async () => {
  await keel.keys(goTo("/deny"));
  await title("deny");
  await keel.keys("C-j a");
  await title("signed out");
  await keel.keys("C-j a");
  await title("provider");
  expect(await keel.eval("currentBuffer().opener.title")).toBe("signed out");
  await keel.keys("C-j a");
  await title("signed in as ada");
  await keel.waitFor("listBuffers().length", 1);
});

test("a link with target=_blank becomes a buffer under its opener", async () => {
  await visit("/blank-link");
  await keel.keys("C-j a");
  await title("at /opened");
  expect(await keel.eval("[currentBuffer().url, currentBuffer().opener.title]")).toEqual([
    site.url("/opened"),
    "links",
  ]);
  await keel.keys("C-w");
  await title("links");
});

test("a file opens beside the page, and is saved as typed", async () => {
  const file = join(scratch({ "notes.txt": "world\n" }), "notes.txt");
  await visit("/beside");
  await keel.keys(`C-\\ f6 C-o ${keysFor(file)} return ${keysFor("Hello, ")} C-s`);
  await until(() => readFileSync(file, "utf8"), "Hello, world\n");
  await keel.settled();
  await keel.keys(`${keysFor("wide ")} C-s`);
  await until(() => readFileSync(file, "utf8"), "Hello, wide world\n");
  expect(await keel.eval("currentWindow().panes.map((pane) => pane.buffer.title)")).toEqual([
    "at /beside",
    "notes.txt",
  ]);
  expect(await keel.shown(".cm-content")).toStartWith("Hello, wide world");

  for (const [x, clicked] of [
    [200, "at /beside"],
    [900, "notes.txt"],
  ]) {
    await until(() => xdotool("mousemove", x, 300, "click", 1).then(() => keel.eval("currentBuffer().title")), clicked);
    await keel.settled();
  }
});

test("keys typed after a command reach the page's field, in order", async () => {
  await visit("/field");
  await keel.page("field.focus()");
  await keel.keys(`a b C-l x escape ${keysFor("cd Ef")} backspace g`);
  await until(() => keel.page("field.value"), "abcd Eg");
});

describe("a page", () => {
  test("cannot forge a key", async () => {
    await visit("/spy");
    await keel.page(
      `for (const key of ["w", "l", "t"]) dispatchEvent(new KeyboardEvent("keydown", { key, ctrlKey: true }))`,
    );
    expect(await keel.page("[typeof keelSend, typeof keel]")).toEqual(["undefined", "undefined"]);
    await keel.keys("z");
    await until(() => keel.page("seen.includes('z')"));
    expect(await keel.eval("[listBuffers().length, currentBuffer().title, !!currentPrompt()]")).toEqual([
      1,
      "spy",
      false,
    ]);
  });

  test("that is not focused is not believed, even from its isolated world", async () => {
    await visit("/spy");
    await keel.run("set-url-new-buffer", site.url("/front"));
    await keel.settled();
    await keel.eval(
      `await findBuffer("spy").frame.top.evaluate('keelSend(JSON.stringify(["key", { seq: 1, key: { name: "C-w" } }]))')`,
    );
    await keel.press("f20");
    expect(await keel.eval("listBuffers().length")).toBe(2);
  });

  test("does not see the prompt's keys, nor take them back with focus()", async () => {
    await visit("/spy");
    await keel.page("setInterval(() => { focus(); document.body.focus() }, 5)");
    await keel.keys(`C-l ${keysFor("Secret words")}`);
    await keel.waitFor("currentPrompt()?.input", "Secret words");
    await keel.keys("! escape");
    await keel.waitFor("!currentPrompt()");
    expect((await keel.page("seen")).filter((key) => key !== "Control")).toEqual([]);
  });

  test("cannot reach app:", async () => {
    await visit("/spy");
    const attempts =
      await keel.page(`Promise.all(["app:start", "https://app.invalid/start", "http://shell.localhost/-/run"].map(
      (url) => fetch(url, { method: "POST" }).then(() => "reached", () => "refused")))`);
    expect(attempts).toEqual(["refused", "refused", "refused"]);
    await keel.page(`open("app:start"); location = "https://app.invalid/start"`);
    await keel.waitFor("currentBuffer().failed");
    expect(await keel.eval("listBuffers().filter((buffer) => buffer.url.startsWith('app:')).length")).toBe(0);
    expect(await keel.page("location.protocol")).toBe("chrome-error:");
  });

  test("in an endless loop can be left", async () => {
    await visit("/stuck");
    await keel.page("setTimeout(() => { for (;;); })");
    await until(async () => (await keel.shown("#message")).includes("not responding"));
    await keel.keys(goTo("/free"));
    await title("at /free");
  });

  test("with markup in its title is listed as that text", async () => {
    await visit("/spy");
    await keel.page(`document.title = '<input type="file">'`);
    await until(async () => (await keel.shown(".status-tabs")).trim(), '<input type="file">');
  });
});

describe("keys work on a page that", () => {
  const leave = async () => {
    await keel.keys(goTo("/left"));
    await title("at /left");
  };

  test("failed to load", async () => {
    const closed = serveSite();
    const url = closed.url();
    await closed.stop();
    await expect(keel.run("set-url", url)).rejects.toThrow("ERR_CONNECTION_REFUSED");
    await leave();
  });

  test("is still loading", async () => {
    await keel.keys(goTo("/never"));
    await until(() => site.requests.includes("/never"));
    await leave();
  });

  test("is a PDF", async () => {
    await visit("/paper.pdf");
    // The viewer is three documents deep, and the innermost, with the plug-in, comes last.
    const plugInHasFocus = `document.readyState === "complete" && !!document.querySelector("embed") && document.hasFocus()`;
    await until(async () => {
      await xdotool("mousemove", 800, 400, "click", 1);
      return keel.eval(`await currentBuffer().frame.documentsFromTop[2].evaluate('${plugInHasFocus}')`);
    });
    await leave();
  });

  test("has focus in a cross-origin iframe", async () => {
    await visit("/framed");
    await clickFramedField();
    await leave();
  });

  test("has focus in a cross-origin iframe that loaded while the page was busy", async () => {
    await visit("/busy");
    await clickFramedField();
    await leave();
  });

  test("has focus in a cross-origin iframe that is slower than the page around it", async () => {
    await visit("/framed");
    await clickFramedField();
    const slowly = `const send = keelSend;
      keelSend = (message) => { for (const end = Date.now() + 40; Date.now() < end; ); send(message) }`;
    await keel.eval(`void await currentBuffer().frame.focused.evaluate(${JSON.stringify(slowly)})`);
    await leave();
  });

  test("has focus in an iframe that is still loading", async () => {
    await keel.keys(goTo("/waiting"));
    await title("waiting");
    await keel.settled();
    await until(async () => {
      await xdotool("mousemove", 60, 55, "click", 1);
      return keel.page("document.activeElement.localName");
    }, "iframe");
    await leave();
  });

  test("was stuck while they were typed, before and after the shell took the keyboard", async () => {
    await visit("/bare");
    await keel.page(`void setTimeout(() => {
      const request = new XMLHttpRequest();
      request.open("GET", "/once-freed", false);
      request.send();
    })`);
    await until(() => site.requests.includes("/once-freed"));
    await keel.keys(`C-l ${keysFor(site.url("/le"))}`);
    await keel.waitFor("openShellOf().keyboard.target", "shell");
    await until(() => keel.shell("document.activeElement.id"), "nowhere");
    await keel.keys("f t return");
    freed.resolve("");
    await title("at /left");
  });

  test("has removed its root element", async () => {
    await visit("/bare");
    await keel.page("document.documentElement.remove()");
    await keel.waitFor("(({ target, moving }) => target === 'shell' && !moving)(openShellOf().keyboard)");
    await leave();
  });

  test("is still waiting for its first tag", async () => {
    await keel.keys(goTo("/tagless"));
    await keel.waitFor("currentBuffer().frame.top.rootless");
    await keel.waitFor("(({ target, moving }) => target === 'shell' && !moving)(openShellOf().keyboard)");
    await leave();
  });

  test("has focus in an iframe that has removed its root element", async () => {
    await visit("/framed");
    await clickFramedField();
    await keel.eval(`await currentBuffer().frame.documentsFromTop[1].evaluate("document.documentElement.remove()")`);
    await keel.waitFor("(({ target, moving }) => target === 'shell' && !moving)(openShellOf().keyboard)");
    await leave();
  });

  test("crashed", async () => {
    await visit("/doomed");
    await keel.eval(`void currentBuffer().frame.cdp.send("Page.crash").catch(ignore)`);
    await until(async () => (await keel.shown("#panes")).includes("This page crashed"));
    await leave();
  });
});

test("passthrough-mode gives the page Keel's keys, and Chromium's own do nothing", async () => {
  await visit("/spy");
  const frame = await keel.eval("currentBuffer().frame.id");
  await keel.keys("C-M-Z");
  await keel.waitFor("currentBuffer().hasMode('passthrough-mode')");
  await keel.keys("C-l C-r C-w C-n C-t f5 z");
  await until(() => keel.page("seen.includes('z')"));
  expect(await keel.page("seen")).toEqual(expect.arrayContaining(["l", "r", "w"]));
  await keel.keys(`C-M-z ${goTo("/after")}`);
  await title("at /after");
  expect(await keel.eval("[currentBuffer().frame.id, listShells().length]")).toEqual([frame, 1]);
});

test("a pending prefix shows its continuations", async () => {
  await keel.keys("C-k");
  await until(async () => (await keel.shown("#continuations")).includes("split-pane-below"));
  await keel.keys("escape");
  await until(() => keel.shown("#continuations"), "");
});

test("the prompt copies to and pastes from the system clipboard", async () => {
  await keel.keys(`C-l ${keysFor("moved")} C-x C-v C-v`);
  await keel.waitFor("currentPrompt()?.input", "movedmoved");
  await until(() => keel.shell("document.getElementById('prompt-input').value"), "movedmoved");
});

describe.each([
  ["cua", { open: "C-l", hint: "C-j", back: "M-left", bottom: "end", find: "C-o", edit: "o k C-s", undo: "C-z C-s" }],
  [
    "emacs",
    {
      open: "C-l",
      hint: "M-g M-g",
      back: "C-b",
      bottom: "M->",
      find: "C-x C-f",
      edit: "o k C-x C-s",
      undo: "C-/ C-x C-s",
    },
  ],
  ["vi", { open: "o", hint: "f", back: "H", bottom: "G", find: "C-o", edit: "i o k escape C-s", undo: "u C-s" }],
])("the %s keyscheme", (keyscheme, keys) => {
  test("browses and edits", async () => {
    await keel.eval(`configure({ keyscheme: "${keyscheme}" })`);
    await keel.settled();
    await keel.keys(`${keys.open} ${keysFor(site.url("/deny"))} return`);
    await title("deny");
    await keel.keys(`${keys.hint} a`);
    await title("signed out");
    await keel.keys(keys.back);
    await title("deny");
    await visit("/long");
    await keel.keys(keys.bottom);
    await until(() => keel.page("scrollY > 4000"));

    const file = join(scratch({ "a.txt": "!\n" }), "a.txt");
    await keel.keys(`${keys.find} ${keysFor(file)} return ${keys.edit}`);
    await until(() => readFileSync(file, "utf8"), "ok!\n");
    await keel.keys(keys.undo);
    await until(() => readFileSync(file, "utf8"), "!\n");
  });
});

test("in vi, a field that the user focuses enters insert mode, and one that the page focuses does not", async () => {
  await keel.eval(`configure({ keyscheme: "vi" })`);
  await visit("/field");
  await keel.page("field.focus()");
  await keel.waitFor("currentBuffer().editing");
  expect(await keel.eval("currentBuffer().keyscheme")).toBe("vi-normal");
  await visit("/framed");
  await clickFramedField();
  await keel.waitFor("currentBuffer().keyscheme", "vi-insert");
});

test("when Chromium is killed, another starts and no typed text is lost", async () => {
  await keel.run("find-file", join(scratch(), "new.txt"));
  await keel.settled();
  await keel.keys(keysFor("kept"));
  await keel.waitFor("currentBuffer().text", "kept");
  const pid = await keel.eval("(await chromium()).process.pid");
  process.kill(pid, "SIGKILL");
  await keel.waitFor(`openShellOf()?.browser.process.pid > 0 && openShellOf().browser.process.pid !== ${pid}`);
  await until(() => keel.shown(".cm-content"), "kept");
  await keel.settled();
  await keel.keys("!");
  await keel.waitFor("currentBuffer().text", "kept!");
});

test("a page whose frame was being made when the window crashed loads in the next", async () => {
  await keel.eval(`const shell = await shellOf(), { call } = shell;
    shell.call = (url, method, args) =>
      method === "createFrame" ? shell.cdp.send("Page.crash") : call.call(shell, url, method, args);
    showBuffer(createWebBuffer({ url: "${site.url("/survivor")}" }))`);
  await title("at /survivor");
});
