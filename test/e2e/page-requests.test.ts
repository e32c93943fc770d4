// What pages and servers ask of the browser.

import { afterAll, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { keysFor, scratch, startKeel, until } from "../support/keel";
import { answer, question, result, said, start } from "../support/questions";
import { serveSite } from "../support/site";

let released = false;
const site = serveSite({
  "*": (request) => `<title>${new URL(request.url).pathname}</title><a id="link" href="/next">Next</a>`,
  "/form": `<title>form</title><a id="link" href="/next">Next</a><script>onbeforeunload = () => "Unsaved"</script>`,
  "/upload": `<input id="one" type="file"><input id="many" type="file" multiple>`,
  "/popups": `<script>for (let n = 0; n < 50; n++) open("/ad-" + n)</script>`,
  "/never": () => new Promise(() => {}),
  "/late": () => until(() => released).then(() => "<title>/late</title>"),
  "/meeting": () => new Response("", { status: 302, headers: { location: "meet://room/1" } }),
  "/foreign-image": () => `<img src="${site.otherUrl("/private")}">`,
  "/private": ({ headers }) =>
    headers.get("authorization") === `Basic ${btoa("ada:s3cret")}`
      ? "<title>welcome</title>"
      : new Response("Who are you?", { status: 401, headers: { "www-authenticate": 'Basic realm="Staff"' } }),
});

const folder = scratch({ "a.txt": "first", "b.txt": "second", "open.sh": `echo "$1" >> "$(dirname "$0")/opened"` });
const opened = () => (existsSync(join(folder, "opened")) ? readFileSync(join(folder, "opened"), "utf8") : "");
const options = {
  config: `import { configure } from "keel"; configure({ externalOpener: ["sh", "${folder}/open.sh"] });`,
  env: { KEEL_CHROMIUM_FLAGS: "--use-fake-device-for-media-stream" },
};

let keel;
beforeAll(async () => {
  keel = await startKeel(options);
});
afterAll(() => keel.stop());
beforeEach(async () => {
  await keel.reset();
  await visit("/page");
});

const visit = (path) => keel.run("set-url", site.url(path));
const title = (text) => keel.waitFor("currentBuffer().title", text);
const begin = (...call) => keel.eval(`void runForUser(...${JSON.stringify(call)})`);

describe("dialogs", () => {
  test("alert, confirm and prompt name their site and give the page the answer", async () => {
    await start(
      keel,
      `[alert("<b>Hi</b>") ?? "seen", confirm("One?"), confirm("Two?"), prompt("Name?", "Ada"), prompt("Age?")]`,
    );
    expect(await answer(keel)).toBe(`${site.url("")} says: <b>Hi</b>`);
    await answer(keel, "yes");
    await answer(keel);
    await answer(keel);
    await question(keel);
    await keel.press("escape");
    await result(keel, ["seen", true, false, "Ada", null]);
  });

  test("a dialog waits for the user's own prompt", async () => {
    await keel.press("C-l y e s");
    await start(keel, `confirm("Sure?")`);
    await keel.waitFor("currentBuffer().frame.unresponsive");
    expect(await keel.eval("currentWindow().prompts.map(({ title }) => title)")).toEqual(["Open"]);
    await keel.press("escape");
    await answer(keel);
    await result(keel, false);
  });

  test("a buffer that is not on screen is declined at once", async () => {
    const code = `(await openUrl("${site.otherUrl()}", { where: "background" })).evaluate("confirm('Psst')")`;
    expect(await keel.eval(`await ${code}`)).toBe(false);
    await said(keel, "Psst");
  });

  test("closing a buffer withdraws its question, and frees the pages that share its process", async () => {
    await keel.page(`void open("/child")`);
    await title("/child");
    await start(keel, `confirm("Stay?")`);
    await question(keel);
    await keel.eval("await deleteBuffer(currentBuffer())");
    await keel.waitFor("currentWindow().prompts.length", 0);
    expect(await keel.page("document.title")).toBe("/page");
  });

  test("one that comes as its frame is removed leaves the window whole", async () => {
    await keel.eval(`const { frame } = currentBuffer(), { cdp } = (globalThis.before = frame.shell);
      const busyThenRemove = "for (const end = Date.now() + 500; Date.now() < end; ); keel.call('core', 'removeSlot', ['" + frame.id + "'])";
      const removal = cdp.send("Runtime.evaluate", { expression: busyThenRemove, awaitPromise: true });
      currentBuffer().evaluate("alert()").catch(ignore);
      await removal`);
    await keel.reset();
    await keel.eval(`await before.cdp.send("HeapProfiler.collectGarbage")`);
    await visit("/page");
    expect(await keel.eval("currentBuffer().frame.shell === before")).toBe(true);
  });

  test("a script can have them all accepted", async () => {
    await keel.eval(`void currentBuffer().configure({ pageDialogs: "accept" })`);
    expect(await keel.page(`[confirm("Sure?"), prompt("Name?", "Ada")]`)).toEqual([true, "Ada"]);
  });

  test.each([
    ["a link", () => start(keel, "link.click()"), "/next"],
    ["set-url", () => begin("set-url", site.url("/other")), "/other"],
    ["closing the buffer", () => begin("delete-current-buffer"), "Start"],
  ])("a page with unsaved work is asked about before %s", async (_, leave, after) => {
    await visit("/form");
    await keel.page("window.result = 'kept'");
    await leave();
    expect(await answer(keel, "no")).toContain("may not be saved");
    await keel.waitFor("!currentBuffer().frame.unresponsive");
    expect(await keel.page("document.title")).toBe("form");
    await leave();
    await answer(keel, "yes");
    await title(after);
  });

  test("files are uploaded by name", async () => {
    await visit("/upload");
    const contents = (input) => keel.page(`Promise.all([...${input}.files].map((file) => file.text()))`);
    await keel.page("one.click()");
    await answer(keel, join(folder, "a.txt"));
    await until(() => contents("one"), ["first"]);
    await keel.page("many.click()");
    await answer(keel, "b.txt");
    await keel.waitFor("currentPrompt()?.title", "Chosen: b.txt");
    await keel.press("a d d return");
    await keel.waitFor("currentPrompt()?.title.startsWith('File')");
    await keel.press(`${keysFor("a.txt")} return`);
    await keel.waitFor("currentPrompt()?.title", "Chosen: b.txt, a.txt");
    await keel.press("return");
    await until(() => contents("many"), ["second", "first"]);
  });
});

describe("HTTP authentication", () => {
  test("a part of the page from another host cannot ask", async () => {
    await visit("/foreign-image");
    expect(await keel.eval("currentWindow().prompts.length")).toBe(0);
  });

  test("a link that opens a new buffer asks too", async () => {
    await keel.page(`Object.assign(link, { href: "/private", target: "_blank" }).click()`);
    expect(await question(keel)).toContain("Staff");
    await keel.press("escape");
    // Chromium's own dialog would come over an empty page.
    await until(() => keel.page("document.body.innerText"), "Who are you?");
  });

  test("cancelling shows the server's refusal, and a wrong password is asked again", async () => {
    await begin("set-url", site.url("/private"));
    expect(await question(keel)).toContain("Staff");
    await keel.press("escape");
    await until(() => keel.page("document.body.innerText"), "Who are you?");
    await begin("reload-current-buffer");
    for (const password of ["wrong", "s3cret"]) {
      await answer(keel, "ada");
      await keel.waitFor("currentPrompt()?.options.secret");
      await keel.press(`${keysFor(password)} return`);
    }
    await title("welcome");
  });
});

describe("popups", () => {
  test("that no gesture caused are blocked, and can be opened", async () => {
    await visit("/popups");
    await said(keel, "Blocked a popup");
    await keel.page("0");
    expect(await keel.eval("listBuffers().length")).toBe(1);
    await keel.eval(`void runForUser("open-blocked-popup")`);
    await keel.waitFor("!!currentPrompt()");
    await keel.press("return");
    await keel.waitFor("currentBuffer().title.startsWith('/ad-') && listBuffers().length", 2);
  });

  test("one gesture opens one", async () => {
    await keel.page(`open("/first"); void open("/second")`);
    await title("/first");
    expect(await keel.eval("listBuffers().length")).toBe(2);
  });

  const inOpener = (code) => keel.eval(`await findBuffer("/page").evaluate(${JSON.stringify(code)})`);
  const titles = (...expected) => keel.waitFor("listBuffers().map(({ title }) => title)", expected);

  test("each shows its own page, whichever server answers first", async () => {
    await inOpener(`void open("/late")`);
    await titles("/page", site.url("/late"));
    await inOpener(`void open("/prompt")`);
    await titles("/page", site.url("/late"), "/prompt");
    released = true;
    await titles("/page", "/late", "/prompt");
    for (const path of ["/late", "/prompt"]) {
      const id = await keel.eval(`findBuffer("${path}").frame.id`);
      await until(() => keel.shell(`document.getElementById("${id}").src`), site.url(path));
    }
  });

  test("a blank one is written to and sent elsewhere by its opener", async () => {
    await inOpener(`child = open(); child.document.write("<title>written</title>"); child.document.close()`);
    await titles("/page", "written");
    await inOpener(`child.location = "/sent"`);
    await titles("/page", "/sent");
  });

  test("one that is closed at once leaves no buffer and no complaint", async () => {
    await keel.eval(`globalThis.said = listMessages().length; globalThis.gone = false;
      void hooks.bufferDeleted.once(() => { gone = true })`);
    await inOpener("open().close()");
    await keel.waitFor("gone");
    await inOpener(`void open("/next")`);
    await titles("/page", "/next");
    expect(await keel.eval("listMessages().slice(said)")).toEqual([]);
  });

  test("one whose server never answers can go elsewhere", async () => {
    await inOpener(`void open("/never")`);
    await keel.waitFor("!!currentBuffer().opener && !!currentBuffer().frame");
    await visit("/elsewhere");
    await titles("/page", "/elsewhere");
    await until(() => keel.shell(`document.querySelectorAll("controlledframe").length`), 2);
  });
});

describe("a URL for another program", () => {
  test("opens only after a yes, and a refused page cannot ask again by itself", async () => {
    await keel.page(`location = "mailto:no@example.org"`);
    expect(await answer(keel)).toContain("mailto:no@example.org");
    await keel.page(`location = "mailto:again@example.org"`);
    await begin("set-url", "mailto:typed@example.org");
    await answer(keel, "yes");
    await until(opened, "mailto:typed@example.org\n");
    await title("/page");
  });

  test("leaves the page in place after a redirect, and no buffer behind", async () => {
    await keel.page(`location = "/meeting"`);
    await answer(keel, "yes");
    await until(() => opened().includes("meet://room/1"));
    await title("/page");
    await begin("set-url-new-buffer", "tel:123");
    await answer(keel, "yes");
    await until(() => opened().includes("tel:123"));
    expect(await keel.eval("listBuffers().length")).toBe(1);
  });
});

test("what is meant for a document never runs in a later one", async () => {
  await keel.eval(`void (globalThis.earlier = currentBuffer().frame.top)`);
  for (const url of [site.otherUrl("/next"), site.url("/last")]) {
    await keel.run("set-url", url);
    const outcome = keel.eval(`await earlier.evaluate("location.href").catch(describeError)`);
    expect(await outcome).toBe("The page changed or closed before it could answer");
  }
});

test("a closed buffer loads no page", async () => {
  await keel.run("set-url-new-buffer", site.url("/closed"));
  const loading = keel.eval(
    "const closed = currentBuffer(); await deleteBuffer(closed); await closed.load(closed.url)",
  );
  await expect(loading).rejects.toThrow("was closed");
});

test("a failed load says why, and a reload brings the page", async () => {
  const { port, stop } = serveSite();
  await stop();
  await expect(keel.run("set-url", `http://127.0.0.1:${port}/`)).rejects.toThrow();
  await until(async () => /refused the connection.*Reload/s.test(await keel.shown("#panes")));
  const server = Bun.serve({ hostname: "127.0.0.1", port, fetch: () => new Response("Back again") });
  await keel.press("C-r");
  await keel.waitFor(
    "!currentBuffer().notice && (await currentBuffer().evaluate('document.body.innerText'))",
    "Back again",
  );
  await server.stop(true);
});

describe("certificates", () => {
  const [key, cert] = [join(folder, "key.pem"), join(folder, "cert.pem")];
  Bun.spawnSync([
    "openssl",
    "req",
    "-x509",
    "-newkey",
    "rsa:2048",
    "-nodes",
    "-subj",
    "/CN=test",
    "-keyout",
    key,
    "-out",
    cert,
  ]);
  const served = [];
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    tls: { key: Bun.file(key), cert: Bun.file(cert) },
    fetch: ({ url }) => {
      served.push(new URL(url).hostname);
      return new Response("<title>risky</title>", { headers: { "content-type": "text/html", connection: "close" } });
    },
  });
  afterAll(() => server.stop(true));
  const [risky, other] = ["127.0.0.1", "localhost"].map((host) => `https://${host}:${server.port}/`);
  const refused = () => keel.waitFor("currentBuffer().notice?.title.includes('is not secure')");
  const security = () => keel.shell(`document.querySelector(".status-url svg").ariaLabel`);

  test("a bad one is refused; an exception covers one host, which never looks secure", async () => {
    await expect(keel.run("set-url", risky)).rejects.toThrow("ERR_CERT");
    await refused();
    expect(served).toEqual([]);
    await keel.run("add-certificate-exception", true);
    await title("risky");
    await keel.run("reload-current-buffer");
    await until(security, "Not secure: bad certificate");

    expect(await keel.page(`fetch("${other}", { mode: "no-cors" }).then(() => "loaded", () => "refused")`)).toBe(
      "refused",
    );
    await keel.page(`location = "${other}"`);
    await refused();
    expect(served).not.toContain("localhost");

    await visit("/page");
    await keel.page(`location = "${risky}"`);
    await title("risky");
    await until(security, "Not secure: bad certificate");
    await expect(keel.run("set-url-new-nosave-buffer", risky)).rejects.toThrow("ERR_CERT");
  });
});

test("the buffer that makes sound is found", async () => {
  await expect(keel.run("switch-buffer-audible")).rejects.toThrow("No buffer makes sound");
  await keel.page(
    `window.sound = new AudioContext(); { const tone = sound.createOscillator(); tone.connect(sound.destination); tone.start() }`,
  );
  await keel.run("set-url-new-buffer", site.url("/silent"));
  await keel.waitFor(`await run("switch-buffer-audible"); currentBuffer().title`, "/page");
});

test("clearing a site's data leaves other sites' alone, until all is cleared", async () => {
  const stored = (url) => keel.run("set-url", url).then(() => keel.page("document.cookie + (localStorage.note ?? '')"));
  for (const url of [site.otherUrl(), site.url()]) {
    await keel.run("set-url", url);
    await keel.page(`document.cookie = "id=1"; localStorage.note = "!"`);
  }
  await keel.run("clear-site-data", true);
  expect([await stored(site.url()), await stored(site.otherUrl())]).toEqual(["", "id=1!"]);
  await keel.run("clear-all-site-data", true);
  expect(await stored(site.otherUrl())).toBe("");
});

describe("permissions", () => {
  const record = "navigator.mediaDevices.getUserMedia({ audio: true }).then(() => 'recording')";

  test("Return refuses, and once is only once", async () => {
    await start(keel, record);
    expect(await answer(keel, "once")).toContain("camera or microphone");
    await result(keel, "recording");
    await start(keel, record);
    await answer(keel);
    await result(keel, "NotAllowedError");
  });

  test("a page that is allowed gets the location", async () => {
    const place = "{ latitude: 51, longitude: 7, accuracy: 1 }";
    await keel.eval(`await currentBuffer().frame.cdp.send("Emulation.setGeolocationOverride", ${place})`);
    await start(
      keel,
      "new Promise((got, failed) => navigator.geolocation.getCurrentPosition(({ coords }) => got(coords.latitude), failed))",
    );
    await answer(keel, "once");
    await result(keel, 51);
  });

  test("are remembered for one site across a restart, not in nosave buffers, and until revoked", async () => {
    await start(keel, `[await ${record}, await Notification.requestPermission()]`);
    await answer(keel, "always");
    expect(await answer(keel, "always")).toContain("notifications");
    await result(keel, ["recording", "granted"]);

    await keel.stop();
    keel = await startKeel({ ...options, home: keel.home });
    await visit("/page");
    expect(await keel.page(record)).toBe("recording");
    expect(await keel.page("Notification.permission")).toBe("granted");
    await keel.run("set-url", site.otherUrl());
    expect(await keel.page("Notification.permission")).toBe("default");

    await keel.run("set-url-new-nosave-buffer", site.url());
    expect(await keel.page("Notification.permission")).toBe("denied");
    await start(keel, record);
    await answer(keel, "block");
    await result(keel, "NotAllowedError");

    await keel.reset();
    await keel.run("list-permissions");
    expect(await keel.page("document.body.innerText")).toMatch(/camera-microphone\s+allowed/);
    await keel.run("revoke-permission", site.url());
    await visit("/page");
    expect(await keel.page("Notification.permission")).toBe("default");
    await start(keel, record);
    await question(keel);
  });
});
