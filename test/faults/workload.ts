// The config of a Keel that works until it is killed. It prints what it finds, then each step once Keel has confirmed it.

import { writeSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import {
  createWebBuffer,
  currentBuffer,
  deleteBuffer,
  hooks,
  isWebBuffer,
  listBookmarks,
  listBuffers,
  listMessages,
  run,
} from "keel";
import { countVisit } from "../../src/features/browser/history/pages";
import { database } from "../../src/features/browser/history/schema";

const { ROUND, SITE, BROWSE } = process.env;
const say = (...line) => writeSync(1, `${JSON.stringify(line)}\n`);

/** Without Chromium, what a page's arrival stores. */
async function pretendToBrowse(url) {
  countVisit(url);
  return createWebBuffer({ url });
}

async function browse(url) {
  await run("set-url-new-buffer", url);
  while (!database().query("SELECT 1 FROM history_pages WHERE url = ?").get(url)) await Bun.sleep(1);
  return currentBuffer();
}

async function work() {
  const pages = listBuffers().filter(isWebBuffer);
  say("found", {
    integrity: database().query("PRAGMA integrity_check").values().flat(),
    visited: database().query("SELECT url FROM history_pages").values().flat(),
    bookmarked: listBookmarks().map(({ url }) => url),
    opened: pages.map(({ url }) => url),
    // A kill between an edit and its save leaves a journal, as it should.
    complaints: listMessages().flatMap(({ level, text }) =>
      level === "info" || /recover-files/.test(text) ? [] : text,
    ),
  });
  for (const page of pages) await deleteBuffer(page);
  for (let step = 0; ; step++) {
    const url = `${SITE}${ROUND}-${step}`;
    await (BROWSE ? browse(url) : pretendToBrowse(url));
    say("visited", url);
    await nextTurn();
    say("opened", url);
    await run("bookmark-url", url, []);
    say("bookmarked", url);
    await run("find-file", "notes.txt");
    const buffer = currentBuffer();
    buffer.replace(0, buffer.length, `${url}\n`.repeat(2000));
    say("saving", url);
    await run("save-current-buffer");
    say("saved", url);
  }
}

hooks.afterStartup.once(() => void work().catch((error) => say("failed", error.message)));
