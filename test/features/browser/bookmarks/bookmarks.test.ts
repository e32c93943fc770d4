import { afterEach, expect, test } from "bun:test";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import {
  currentPrompt,
  keysFor,
  listBookmarks,
  press,
  profilePath,
  run,
  runForUser,
  searchBookmarks,
  toUrl,
} from "keel";
import { useScratchBuffer } from "../../../support/in-process";
import { scratch } from "../../../support/scratch";
import { until } from "../../../support/wait";

useScratchBuffer();

const path = () => profilePath("bookmarks.rec");
const brief = () => listBookmarks().map(({ url, title, tags, keyword }) => [url, title, tags, keyword]);
const fileOf = (contents, name = "export.html") => join(scratch({ [name]: contents }), name);
afterEach(() => rmSync(path(), { force: true }));

const exported = `<!DOCTYPE NETSCAPE-Bookmark-file-1>
<META HTTP-EQUIV="Content-Type" CONTENT="text/html; charset=UTF-8">
<TITLE>Bookmarks</TITLE>
<H1>Bookmarks Menu</H1>
<DL><p>
    <DT><H3 PERSONAL_TOOLBAR_FOLDER="true">Bookmarks bar</H3>
    <DL><p>
        <DT><H3>Food &amp; drink, etc</H3>
        <DD>About the folder
        <DL><p>
            <DT><A HREF="https://cafe.example/?a=1&amp;b=2&copy=3" ADD_DATE="1700000000" TAGS="fr,paris">Café &lt;b&gt;</A>
        </DL><p>
        <DT><H3>Empty</H3>
        <DL><p>
        </DL><p>
        <DT><A HREF="https://docs.example/?q=%s" SHORTCUTURL="d">Docs</A>
    </DL><p>
    <HR>
    <DT><A HREF="place:sort=8">Most visited</A>
    <DT><A HREF="https://docs.example/?q=%s" TAGS="again">Docs again</A>
    <DT><A HREF="javascript:alert(%22hi%22)"></A>
</DL>
`;
const imported = [
  ["https://cafe.example/?a=1&b=2&copy=3", "Café <b>", ["Bookmarks bar", "Food & drink etc", "fr", "paris"], undefined],
  ["https://docs.example/?q=%s", "Docs", ["Bookmarks bar", "again"], "d"],
  ["javascript:alert(%22hi%22)", "", [], undefined],
];

const savings = {
  "UTF-8": (text) => text,
  "a BOM and CRLF": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "CR alone": (text) => text.replaceAll("\n", "\r"),
  "UTF-16": (text) => iconv.encode(text, "utf-16"),
  "UTF-16BE with no BOM": (text) => iconv.encode(text, "utf-16be"),
  "Windows-1252": (text) => iconv.encode(text, "windows-1252"),
};

test.each(Object.entries(savings))("every kind of file is read when saved with %s", async (_, save) => {
  expect(await run("import-bookmarks-from-html", fileOf(save(exported)))).toBe(3);
  expect(brief()).toEqual(imported);
  expect(listBookmarks()[0].added).toBe("2023-11-14T22:13:20Z");

  writeFileSync(path(), save("url: thé.example.org\ntitle: Thé\ntags: a,b c\n"));
  const folder = scratch({
    "bookmarks/urls": save("https://one.example/ Déjà vu\n\nhttps://bare.example/\n"),
    quickmarks: save("my café https://two.example/\n"),
  });
  await run("import-bookmarks-from-qutebrowser", folder);
  expect(brief()).toEqual([
    ["https://xn--th-cja.example.org/", "Thé", ["a", "b c"], undefined],
    ["https://one.example/", "Déjà vu", [], undefined],
    ["https://bare.example/", "", [], undefined],
    ["https://two.example/", "my café", [], "my-café"],
  ]);
});

test("a declared character set is honoured", async () => {
  const text = exported.replace("UTF-8", "windows-1251").replace("Café", "Кафе");
  await run("import-bookmarks-from-html", fileOf(iconv.encode(text, "windows-1251")));
  expect(listBookmarks()[0].title).toBe("Кафе <b>");
});

test("an export imports as it was, and importing twice changes nothing", async () => {
  await run("import-bookmarks-from-html", fileOf(exported));
  const before = readFileSync(path(), "utf8");
  expect(await run("import-bookmarks-from-html", fileOf(exported))).toBe(0);
  expect(readFileSync(path(), "utf8")).toBe(before);
  const file = join(scratch(), "out.html");
  await run("export-bookmarks-to-html", file);
  rmSync(path());
  await run("import-bookmarks-from-html", file);
  expect(brief()).toEqual(imported);
});

test("what is no export is refused by name", async () => {
  await expect(run("import-bookmarks-from-html", fileOf('{"roots": {}}'))).rejects.toThrow("not an HTML export");
  await expect(run("import-bookmarks-from-html", "/nowhere.html")).rejects.toThrow("Cannot read /nowhere.html");
  await expect(run("import-bookmarks-from-qutebrowser", fileOf("\njust words\n", "urls"))).rejects.toThrow("urls:2:");
  await expect(run("bookmark-url", "just words")).rejects.toThrow("Not a URL");
  expect(brief()).toEqual([]);
});

test("an edit by hand applies at once, and survives Keel's own", async () => {
  await run("bookmark-url", "example.org", "one two");
  writeFileSync(path(), `${readFileSync(path())}\n# Mine\nurl: https://docs.example/?q=%s\nkeyword: d\n`);
  expect(toUrl("d a b")).toBe("https://docs.example/?q=a%20b");
  expect(searchBookmarks("two").map(({ url }) => url)).toEqual(["https://example.org/"]);
  await run("set-bookmark-keyword", "example.org", "ex");
  expect(toUrl("ex")).toBe("https://example.org/");
  await run("delete-bookmark", "ex");
  expect(readFileSync(path(), "utf8")).toEndWith("\n\n# Mine\nurl: https://docs.example/?q=%s\nkeyword: d\n");
});

test("a broken file is named with its line, and addresses still open", async () => {
  writeFileSync(path(), "url: https://example.org/\n\ntitle: Lost\n");
  await expect(run("bookmark-url", "example.com")).rejects.toThrow('bookmarks.rec:3: this bookmark has no "url"');
  expect(toUrl("example.com")).toBe("https://example.com/");
});

test("a command that writes a file asks before it takes one that exists", async () => {
  const file = fileOf("precious");
  const exporting = runForUser("export-bookmarks-to-html");
  await until(() => currentPrompt()?.title, "Export bookmarks to");
  await press(`${keysFor(file)} return`);
  expect(currentPrompt().title).toBe(`Replace ${file}?`);
  await press("n o return");
  expect([currentPrompt().input, readFileSync(file, "utf8")]).toEqual([
    expect.stringContaining("export.html"),
    "precious",
  ]);
  await press("return y e s return");
  await exporting;
  expect(readFileSync(file, "utf8")).toContain("NETSCAPE");
});
