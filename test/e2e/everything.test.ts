import { afterAll, beforeAll, beforeEach, expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { $ } from "bun";
import { keysFor, scratch, startKeel, until } from "../support/keel";
import { serveSite } from "../support/site";

const site = serveSite({
  "/guide": "<title>Otter guide</title><p>They hold hands while they sleep.",
  "/saved": "<title>Otter shop</title>",
  "/early": "<title>Early</title><p>Aardvarks dig.",
  "/essay": `<title>Essay</title><p>The zebrafish of the café. 東京の水族館 <input value="typedword">`,
  "/private": "<title>Private</title><p>Narwhals dive.",
  "/moved": "<p>Quokkas smile.",
});
const root = scratch({ "src/otter.ts": "export function feedOtter() {}\n", "notes.md": "# Notes\n" });
const git = (...args) => $`git -C ${root} -c user.name=Ann -c user.email=ann@example.org ${args}`.text();

let keel: Awaited<ReturnType<typeof startKeel>>;
beforeAll(async () => {
  for (const args of [
    ["init", "-q"],
    ["add", "."],
    ["commit", "-qm", "Dig the pond"],
    ["branch", "otter-pond"],
  ])
    await git(...args);
  keel = await startKeel();
});
afterAll(() => keel.stop());
beforeEach(() => keel.reset());

const rows = "currentPrompt().sources.flatMap((s) => s.items.map((item) => s.label(item)))";
const preview = "currentWindow().workspace.panes.find((pane) => pane.panel)?.buffer.text";
const previewHas = (text) => keel.waitFor(`${preview}.includes(${JSON.stringify(text)})`);
const find = (text) => keel.press(`C-; ${keysFor(text)}`);

async function found(text) {
  await find(text);
  await keel.waitFor("currentPrompt().sources.every(({ searching }) => !searching)");
  const labels = await keel.eval(rows);
  await keel.press("escape");
  return labels;
}

const onDisk = (word) => {
  const folder = join(keel.home, "data/keel/default");
  return readdirSync(folder).some((name) => name.includes("sqlite") && readFileSync(join(folder, name)).includes(word));
};

test("one prompt offers every kind, previews each without loading it, and opens it", async () => {
  await keel.eval(`void defineCommand({ name: "pet-otter", doc: "Be kind.", run: () => echo("Petted") })`);
  await keel.run("bookmark-url", site.url("/saved?otter"));
  await keel.run("set-url", site.url("/guide"));
  await keel.waitFor(`(await searchHistory("otter")).length`, 1);
  await keel.run("find-file", join(root, "notes.md"));
  await find("otter");
  await keel.waitFor(rows, [
    "Otter guide",
    "pet-otter",
    site.url("/saved?otter"),
    site.url("/guide"),
    "src/otter.ts",
    "otter-pond",
  ]);
  await keel.waitFor("currentPrompt().sources.every(({ searching }) => !searching)");
  const requests = site.requests.length;
  for (const text of ["hold hands", "Be kind.", "/saved", "1 visit", "function feedOtter", "Dig the pond"]) {
    await previewHas(text);
    await keel.press("down");
  }
  expect(site.requests.length).toBe(requests);
  await keel.press("escape");
  expect(await keel.eval("[currentWindow().panes.length, listBuffers().length]")).toEqual([1, 2]);

  await keel.press(`C-; ${keysFor(">petott")} return`);
  expect(await keel.eval("listMessages().at(-1).text")).toBe("Petted");
  await keel.press(`C-; ${keysFor("otter guide")} return C-; ${keysFor("/sott")} return`);
  expect(await keel.eval("currentBuffer().file")).toBe(join(root, "src/otter.ts"));
  await keel.press(`C-; ${keysFor("#pond")} return`);
  expect(await git("branch", "--show-current")).toBe("otter-pond\n");
  await keel.press(`q C-; ${keysFor("*otter")} return`);
  await keel.waitFor("currentBuffer().title", "Otter shop");
});

test("a busy page's text comes to the preview when the page answers", async () => {
  await keel.run("set-url", site.url("/guide"));
  await keel.eval(`void currentBuffer().evaluate("for (const end = Date.now() + 900; Date.now() < end; );")`);
  await find("%guide");
  await previewHas("hold hands");
});

test("recall is off at first, skips nosave buffers, and is erased with the history entry", async () => {
  await keel.run("set-url", site.url("/early"));
  await keel.eval("void configure({ recall: true })");
  await keel.run("set-url-new-nosave-buffer", site.url("/private"));
  await keel.reset();
  await keel.run("set-url", site.url("/moved"));
  await until(() => found("?quokkas"), [site.url("/moved")]);
  await keel.page("location.replace('/essay')");
  await until(() => found("zebraf"), ["Essay"]);
  for (const words of ["cafe zebrafish", "水族", '"zebrafish']) expect(await found(`?${words}`)).toEqual(["Essay"]);
  for (const word of ["aardvarks", "narwhals", "typedword", "quokkas", "* ("])
    expect(await found(`?${word}`)).toEqual([]);
  await find("zebrafish");
  await previewHas("The zebrafish of the café. 東京の水族館");
  await keel.press("escape");
  expect(onDisk("zebrafish")).toBe(true);

  await keel.eval(`await historySource().actions[0].run(await searchHistory("/essay"))`);
  expect(await found("?zebrafish")).toEqual([]);
  expect(["zebrafish", "ardvarks", "arwhals", "uokkas"].filter(onDisk)).toEqual([]);
});
