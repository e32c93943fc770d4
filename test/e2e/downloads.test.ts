import { afterAll, beforeAll, beforeEach, expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch, startKeel, until } from "../support/keel";
import { answer, said } from "../support/questions";
import { serveSite } from "../support/site";

const attachment = (body, name, more = {}) =>
  new Response(body, { headers: { "content-disposition": `attachment; filename="${name}"`, ...more } });
let breakOff;
const site = serveSite({
  "/": `<title>home</title><a id="link" href="/file?notes.txt" target="_blank">Get</a>`,
  "/file": ({ url }) => attachment("contents", decodeURIComponent(new URL(url).search.slice(1))),
  "/mine.html": ({ headers }) => `Hello ${headers.get("cookie")}`,
  "/slow": () => {
    const start = (stream) => {
      stream.enqueue(new Uint8Array(50_000));
      breakOff = () => stream.close();
    };
    return attachment(new ReadableStream({ start }), "big.bin", { "content-type": "application/zip" });
  },
});
const pdf = `%PDF-1.1\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj
3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 200 200]>>endobj\ntrailer<</Root 1 0 R>>`;

let keel;
let folder;
beforeAll(async () => {
  keel = await startKeel();
});
afterAll(() => keel.stop());
beforeEach(async () => {
  folder = scratch();
  await keel.reset();
  await keel.eval(`void configure({ downloadFolder: "${folder}" })`);
  await keel.run("set-url", site.url());
});

const saved = () => readdirSync(folder).sort();
const get = (name) => keel.run("set-url", site.url(`/file?${encodeURIComponent(name)}`));

test("a download overwrites nothing, follows no link, and leaves the page in place", async () => {
  writeFileSync(join(folder, "a.tar.gz"), "old");
  symlinkSync(join(folder, "elsewhere"), join(folder, "a (1).tar.gz"));
  await get("a.tar.gz");
  await until(saved, ["a (1).tar.gz", "a (2).tar.gz", "a.tar.gz"]);
  expect(readFileSync(join(folder, "a.tar.gz"), "utf8")).toBe("old");
  expect(readFileSync(join(folder, "a (2).tar.gz"), "utf8")).toBe("contents");
  expect(await keel.eval("currentBuffer().url")).toBe(site.url());
});

test("a server's name cannot leave the folder", async () => {
  await get("../../.profile");
  expect((await until(() => saved()[0])).endsWith("profile")).toBe(true);
  expect(saved()[0]).not.toStartWith(".");
});

test("a buffer that was opened only for a download closes", async () => {
  await keel.page("link.click()");
  await until(saved, ["notes.txt"]);
  await keel.waitFor("listBuffers().map(({ title }) => title)", ["home"]);
});

test("a running download shows its progress, and can be cancelled from the list", async () => {
  await keel.run("set-url", site.url("/slow"));
  await until(async () => (await keel.shown(".status-downloads")).includes("↓"));
  await keel.press("C-Y");
  await until(async () => /big\.bin.*50\.0 kB/s.test(await keel.page("document.body.innerText")));
  await keel.page(`[...document.querySelectorAll("button")].find((button) => button.innerText === "Cancel").click()`);
  await said(keel, "Cancelled big.bin");
  expect(saved()).toEqual([]);
});

test("the list follows a download to its end", async () => {
  await keel.run("set-url", site.url("/slow"));
  await keel.run("list-downloads");
  const row = () => keel.page(`document.querySelector("tr").innerText`);
  await until(async () => (await row()).includes("Cancel"));
  breakOff();
  await until(async () => (await row()).includes("Open"));
  expect(saved()).toEqual(["big.bin"]);
});

test("hooks rename, refuse, and hear of the end", async () => {
  await keel.eval(`globalThis.ended = [];
    downloadHooks.beforeDownload.on("test", (download) => {
      download.path = download.path.replace("draft", "sub/final");
      return !download.path.endsWith(".bad");
    });
    void downloadHooks.afterDownload.on("test", ({ state }) => ended.push(state))`);
  await get("x.bad");
  await keel.waitFor("ended", ["cancelled"]);
  await get("draft.txt");
  await keel.waitFor("ended", ["cancelled", "done"]);
  expect(saved()).toEqual(["sub"]);
  expect(existsSync(join(folder, "sub/final.txt"))).toBe(true);
});

test("a page must ask before it downloads a flood", async () => {
  await keel.page(
    `for (let n = 0; n < 8; n++) Object.assign(document.createElement("a"), { href: URL.createObjectURL(new Blob(["x"])), download: n + ".txt" }).click()`,
  );
  expect(await answer(keel)).toContain("download many files");
  await until(() => saved().length, 5);
});

test("download-url saves a page with the buffer's cookies, and names a failure", async () => {
  await keel.page(`document.cookie = "user=ada"`);
  const path = await keel.run("download-url", site.url("/mine.html"));
  expect(path).toBe(join(folder, "mine.html"));
  expect(readFileSync(path, "utf8")).toContain("Hello user=ada");
  await expect(keel.run("download-url", site.url("/missing"))).rejects.toThrow("404");
});

test("files open where they fit: text, a PDF, and the rest outside after asking", async () => {
  writeFileSync(join(folder, "notes.txt"), "some notes");
  writeFileSync(join(folder, "paper.pdf"), pdf);
  writeFileSync(join(folder, "data.bin"), "\0\0");
  await keel.eval(`void configure({ externalOpener: ["rm"] }); void runForUser("download-open-file")`);
  await keel.waitFor("!!currentPrompt()");
  await keel.press("n o t e s return");
  await keel.waitFor("currentBuffer().text", "some notes");
  await keel.run("open-file", join(folder, "paper.pdf"));
  await keel.waitFor("currentBuffer().frame.documents.size > 2");
  await keel.eval(`void runForUser("open-file", "${folder}/data.bin")`);
  await keel.waitFor("currentPrompt()?.title.includes('another program')");
  await keel.press("y return");
  await until(saved, ["notes.txt", "paper.pdf"]);
});

test("a nosave buffer's download leaves only the file", async () => {
  await keel.run("set-url-new-nosave-buffer", site.url());
  await get("hush-hush.txt");
  await until(saved, ["hush-hush.txt"]);
  await keel.stop();
  expect(Bun.spawnSync(["grep", "-rl", "hush-hush", keel.home]).stdout.toString()).toBe("");
});
