// A profile that is damaged, or from a newer Keel. Browsing goes on, the cause is named, and the data is left alone.

import { Database } from "bun:sqlite";
import { expect, test } from "bun:test";
import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runKeel, scratch, startKeel } from "../support/keel";
import { serveSite } from "../support/site";

const site = serveSite({ "*": (request) => `<title>at ${new URL(request.url).pathname}</title>` });
const noise = Buffer.from(Array.from({ length: 8192 }, (_, at) => (at * 131 + 7) % 251));
const inProfile = (home, ...parts) => join(home, "data/keel/default", ...parts);

function homeWith(files) {
  return scratch(Object.fromEntries(Object.entries(files).map(([name, bytes]) => [inProfile("", name), bytes])));
}

async function browse(keel) {
  await keel.run("set-url", site.url("/a"));
  await keel.run("set-url", site.url("/b"));
  await keel.run("history-backwards");
  await keel.waitFor("currentBuffer().title", "at /a");
}

test.concurrent("with noise in every file, Keel browses, names each, and overwrites none; so too in Chromium's", async () => {
  const named = ["keel.sqlite", "bookmarks.rec", "annotations.rec", "projects.rec", "auto-rules.txt", "macros.txt"];
  const names = [...named, "blocker-exceptions.txt", "journal/1.jsonl"];
  const home = homeWith(Object.fromEntries(names.map((name) => [name, noise])));
  let keel = await startKeel({ home });
  await browse(keel);
  await expect(keel.run("bookmark-current-url", [])).rejects.toThrow("bookmarks.rec:1: ");
  await expect(keel.run("annotate-current-url", "note", [])).rejects.toThrow("annotations.rec:1: ");
  await expect(keel.run("project-save")).rejects.toThrow("projects.rec:1: ");
  await keel.run("recover-files", true);
  await keel.stop();
  for (const name of ["keel.sqlite is damaged", "auto-rules.txt:1: ", "macros.txt:1: ", "1.jsonl"])
    expect(keel.stderr).toContain(name);
  expect(keel.stderr.match(/keel.sqlite/g)).toHaveLength(1);
  for (const name of names) expect(readFileSync(inProfile(home, name)).equals(noise), name).toBe(true);

  const chromium = inProfile(home, "chromium");
  for (const name of new Bun.Glob("**").scanSync(chromium)) writeFileSync(join(chromium, name), noise);
  // As a Chromium leaves it that died before the machine was renamed.
  rmSync(join(chromium, "SingletonLock"), { force: true });
  symlinkSync("another-machine-1234", join(chromium, "SingletonLock"));
  keel = await startKeel({ home });
  await browse(keel);
  await keel.stop();
});

test.concurrent("a database that is damaged past its first page is named, and files are still saved", async () => {
  const home = scratch();
  const fill = `for (let n = 0; n < 99; n++) promptHistory("a").add("b".repeat(999) + n); await run("find-file", "a")`;
  await runKeel(["-e", fill, "-q"], { home });
  const path = inProfile(home, "keel.sqlite");
  writeFileSync(path, readFileSync(path).fill(noise, 3 * 4096));
  const keel = await startKeel({ home });
  await keel.run("find-file", "a.txt");
  await keel.press("o k C-s");
  await keel.stop();
  expect(readFileSync(join(home, "a.txt"), "utf8")).toBe("ok");
  expect(keel.stderr).toContain("keel.sqlite is damaged");
});

test.concurrent("data from a newer Keel is named and kept, and the rest is used", async () => {
  const journal = `${JSON.stringify({ version: 2, pieces: [] })}\n`;
  const bookmark = "url: https://old.example/\ncolour: teal\n";
  const home = homeWith({ "journal/1.jsonl": journal, "bookmarks.rec": bookmark });
  const database = new Database(inProfile(home, "keel.sqlite"));
  database.run(`CREATE TABLE schema_versions (name TEXT PRIMARY KEY, version INTEGER NOT NULL);
    INSERT INTO schema_versions VALUES ('history', 99), ('session', 99), ('unheard-of', 1);
    CREATE TABLE session (future); INSERT INTO session VALUES ('kept')`);
  const keel = await startKeel({ home });
  await keel.eval(`promptHistory("a").add("b"); createWebBuffer({ url: "about:blank" }); await searchHistory("a")`);
  await keel.run("bookmark-url", "https://old.example/", ["tag"]);
  await keel.run("recover-files", true);
  await keel.stop();

  for (const name of ["history", "session"]) expect(keel.stderr).toMatch(new RegExp(`${name} data .* newer Keel`));
  expect(keel.stderr).toMatch(/1\.jsonl.* newer Keel/);
  const rows = (sql) => database.query(sql).values().flat();
  expect(rows("SELECT version FROM schema_versions WHERE name IN ('history', 'session')")).toEqual([99, 99]);
  expect([rows("SELECT * FROM session"), rows("SELECT input FROM prompt_history")]).toEqual([["kept"], ["b"]]);
  database.close();
  expect(readFileSync(inProfile(home, "journal/1.jsonl"), "utf8")).toBe(journal);
  expect(readFileSync(inProfile(home, "bookmarks.rec"), "utf8")).toBe(`${bookmark}tags: tag\n`);
});
