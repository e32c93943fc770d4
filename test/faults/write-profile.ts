// Writes a profile with something in every table and file, as test/fixtures/profiles/VERSION. Run it for each release:
//   XDG_DATA_HOME=$(mktemp -d) bin/keel --headless --no-socket --no-auto-config --config test/faults/write-profile.ts
// Never write over the profile of a version that was released.

import { cpSync } from "node:fs";
import { join } from "node:path";
import {
  addBookmarks,
  createTextBuffer,
  createWebBuffer,
  currentBuffer,
  deleteBuffer,
  hooks,
  keelRoot,
  listBuffers,
  profilePath,
  promptHistory,
  run,
  showBuffer,
  splitPane,
} from "keel";
import { version } from "../../package.json";
import { annotationFile } from "../../src/features/browser/annotations/store";
import { countVisit } from "../../src/features/browser/history/pages";
import { placeOf } from "../../src/features/browser/history/place";
import { database } from "../../src/features/browser/history/schema";
import { toggleException } from "../../src/features/privacy/blocker/exceptions";
import { decide } from "../../src/features/privacy/permissions/store";
import { saveRule } from "../../src/features/privacy/rules/store";
import { storeValue } from "../../src/features/privacy/user-scripts/values";
import { setFlag } from "../../src/features/project/project/store";
import { keep } from "../../src/features/together/find-anything/recall/store";
import { saveDraft } from "../../src/features/vcs/legit/drafts";
import { saveMacro } from "../../src/features/workbench/command-macros/store";
import { flush } from "../../src/features/workbench/files/journal";
import { saveNow } from "../../src/features/workbench/session/save";

const [first, second] = ["https://example.invalid/", "https://example.invalid/caf%C3%A9"];
const project = "/home/ada/engine";

async function fill() {
  await run("find-file", `${project}/notes.txt`);
  await run("set-workspace-container", "home");
  await run("set-workspace-container", "default");
  const draft = createTextBuffer({ name: "draft" });
  for (const text of ["unsaved ", "édits"]) {
    draft.replace(draft.length, draft.length, text);
    flush();
  }
  const page = createWebBuffer({ url: second, title: "Café", container: "work" });
  showBuffer(page);
  for (const buffer of listBuffers())
    if (buffer !== page && buffer !== draft) await deleteBuffer(buffer, { force: true });
  for (const url of [first, second]) {
    countVisit(url, url === first ? "Example" : "Café");
    placeOf(page).visit(url);
  }
  toggleException(currentBuffer());
  splitPane("right", { buffer: createWebBuffer({ url: first, title: "Example" }) });
  addBookmarks([{ url: second, title: "Café", tags: ["food", "to read"], keyword: "c" }]);
  annotationFile.change(() => undefined, [{ url: second, note: "two\nlines", quote: "crème" }]);
  saveRule({ domain: "example.invalid" }, { include: ["no-script-mode"] });
  saveMacro("morning", [{ command: "set-url", args: { url: first } }]);
  await decide({ origin: "https://example.invalid", permission: "location", allowed: false, nosave: false });
  promptHistory("Search").add("naïve");
  storeValue("script", false, "count", "3");
  saveDraft(project, "A draft");
  setFlag(project, "trusted", true);
  keep(second, "Café", "The menu has crème brûlée");
  saveNow();

  const fixture = join(keelRoot, "test/fixtures/profiles", version);
  cpSync(profilePath("."), fixture, {
    recursive: true,
    filter: (path) => !/\/(lock.*|chromium|keel\.sqlite.*)$/.test(path),
  });
  database().run("VACUUM INTO ?", [join(fixture, "keel.sqlite")]);
}

hooks.afterStartup.once(() => fill().catch(console.error).finally(process.exit));
