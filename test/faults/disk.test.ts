// A disk that is full, and a profile that cannot be written.

import { expect, test } from "bun:test";
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runKeel, scratch } from "../support/keel";

const works = (command) => !!Bun.which(command[0]) && Bun.spawnSync([...command, "true"]).success;
const preamble = `import * as fs from "node:fs";
  import { currentBuffer, listBookmarks, promptHistory, run } from "keel";
  const outcome = (work) => Promise.try(work).then(() => "done", (error) => error.message);`;

/** A megabyte of disk that only this Keel sees; where nothing can be mounted, a limit on the size of each file. */
function smallDisk(folder) {
  const mounted = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o size=1m none "$0" && exec "$@"', folder];
  return works(mounted) ? mounted : ["sh", "-c", `trap "" XFSZ; ulimit -f 1024; exec "$@"`, "sh"];
}

test.concurrent("a full disk is named, damages nothing, and is got over without a restart", async () => {
  const disk = scratch();
  const stdin = `${preamble}
    process.chdir(${JSON.stringify(disk)});
    const big = "x".repeat(2 ** 21);
    const bookmarks = () => listBookmarks().map(({ url }) => url);
    const history = promptHistory("test");
    history.add("old");
    await run("bookmark-url", "https://old.example/", []);
    for (const name of ["plain", "linked"]) fs.writeFileSync(name, "old");
    fs.linkSync("linked", "link");
    const save = async (name, text) => {
      await run("find-file", name);
      currentBuffer().replace(0, currentBuffer().length, text);
      await run("save-current-buffer");
    };
    const state = () => [...["plain", "link"].map((name) => fs.readFileSync(name, "utf8")), bookmarks(), history.list()];
    const change = async (text) => [
      await outcome(() => save("plain", text)),
      await outcome(() => save("linked", text)),
      await outcome(() => run("bookmark-url", "https://new.example/", [], text)),
      await outcome(() => history.add(text)),
    ];
    await outcome(() => fs.writeFileSync("filler", big));
    const full = { outcomes: await change(big), state: state(), unsaved: currentBuffer().modified };
    fs.rmSync("filler");
    const freed = { outcomes: await change("new"), state: state(), files: fs.readdirSync(".").sort() };
    console.log(JSON.stringify({ full, freed }));`;
  const env = { XDG_DATA_HOME: join(disk, "data") };
  const { stdout, stderr } = await runKeel(["--script", "-"], { stdin, env, via: smallDisk(disk) });
  expect(stdout, stderr).not.toBe("");
  const noRoom = (name) => expect.stringMatching(new RegExp(`${name}.*(space|full|too large|I/O)`, "i"));
  expect(JSON.parse(stdout)).toEqual({
    full: {
      outcomes: [noRoom("plain"), noRoom("linked"), noRoom("bookmarks.rec"), noRoom("disk")],
      state: ["old", "old", ["https://old.example/"], ["old"]],
      unsaved: true,
    },
    freed: {
      outcomes: ["done", "done", "done", "done"],
      state: ["new", "new", ["https://old.example/", "https://new.example/"], ["new", "old"]],
      files: ["data", "link", "linked", "plain"],
    },
  });
});

test.concurrent("a read-only profile is named; a script still reads it, and edits files", async () => {
  const home = scratch();
  const profile = join(home, "data/keel/default");
  await runKeel(["-e", `await run("bookmark-url", "https://old.example/", []); promptHistory("a").add("b")`, "-q"], {
    home,
  });
  const files = () => readdirSync(profile).map((name) => [name, readFileSync(join(profile, name), "base64")]);
  const before = files();
  for (const [name] of before) chmodSync(join(profile, name), 0o400);
  chmodSync(profile, 0o500);
  // Root writes anywhere, unless it gives that up.
  const via = process.getuid() === 0 ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] : [];
  const stdin = `${preamble}
    await run("find-file", "a.txt");
    currentBuffer().replace(0, 0, "saved");
    await run("save-current-buffer");
    console.log(listBookmarks().length, await outcome(() => run("bookmark-url", "https://new.example/", [])));`;
  const start = await runKeel(["--headless"], { home, via });
  const script = await runKeel(["--script", "-"], { home, via, stdin });
  chmodSync(profile, 0o700);

  expect(start.code).toBe(1);
  expect(start.stderr).toMatch(/^keel: .*data\/keel\/default.*(read-only|permission denied).*\n$/);
  expect(script.stdout).toMatch(/^1 Cannot write .*bookmarks.rec.*permission denied/);
  expect(readFileSync(join(home, "a.txt"), "utf8")).toBe("saved");
  expect(files()).toEqual(before);
});
