// Slow, so not part of `npm test`: run `npm run check-platforms`. It needs Debian, and its archive.

import { afterAll, beforeAll, expect, test } from "bun:test";
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { keelRoot } from "keel";
import { outcome, processesNaming } from "../cli/support";
import { xdgEnvironment } from "../support/scratch";
import { serveSite } from "../support/site";
import { until } from "../support/wait";
import { sendKeys, startDisplay, xdotool } from "../support/x11";
import { asOrdinaryUser, handOver, succeed } from "./support";

const root = mkdtempSync(join(tmpdir(), "keel-platforms-"));
chmodSync(root, 0o755);
afterAll(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));

const keel = join(root, "my programs/keel");
const site = serveSite({ "*": `<title>First</title><h1>It works</h1><a href="/next">Next</a>` });
const output = (command, options) => succeed(Bun.spawn(command, { stderr: "pipe", ...options }));

// The checkout itself may be where an ordinary user cannot read.
beforeAll(async () => {
  mkdirSync(join(keel, ".."));
  await output(["cp", "-a", keelRoot, keel]);
});

/** A new user, with a way to start their programs. */
function user(name, more = {}) {
  const home = join(root, name);
  mkdirSync(home);
  const env = { ...xdgEnvironment(home), PATH: process.env.PATH, ...more };
  writeFileSync(join(home, "notes.txt"), "\n");
  mkdirSync(join(home, "config/keel"), { recursive: true });
  writeFileSync(
    join(home, "config/keel/config.ts"),
    `import { configure } from "keel"; configure({ remoteExecution: true })`,
  );
  handOver(home);
  const start = (...command) => Bun.spawn([...asOrdinaryUser, "env", ...command], { cwd: home, env, stderr: "pipe" });
  const npmStart = (...args) => start("npm", "--silent", "--prefix", keel, "start", "--", ...args);
  return { home, env, start, npmStart };
}

/** Runs a script, follows a link and edits a file, with real keys. */
async function useKeel({ home, npmStart }, { titles, focus, keys }) {
  const read = await succeed(npmStart("--script", join(keel, "user-scripts/read-page.ts"), site.url()));
  expect(JSON.parse(read).headings).toEqual(["It works"]);
  site.requests.length = 0;
  const running = npmStart(site.url());
  const remote = (code) => succeed(npmStart("--remote", "--eval", code, "--quit"));
  try {
    await until(async () => (await titles()).includes("First"));
    await focus();
    await keys("C-j");
    await until(() => remote("currentPrompt()?.sources[0]?.items.length"), "1");
    await keys("return");
    await until(() => site.requests.includes("/next"));
    await succeed(npmStart("notes.txt"));
    await until(async () => (await titles()).includes("notes.txt"));
    await keys("o k C-s");
    await until(() => readFileSync(join(home, "notes.txt"), "utf8"), "ok\n");
    expect(
      processesNaming(home)
        .map((pid) => readFileSync(`/proc/${pid}/cmdline`, "utf8"))
        .join(),
    ).not.toContain("--no-sandbox");
  } finally {
    // npm does not pass a signal on to what its shell runs.
    await outcome(npmStart("--remote", "--eval", "void exit(0)", "--quit"));
    running.kill();
  }
}

const underX = {
  titles: () => xdotool("search", "--name", "First|notes", "getwindowname", "%@").catch(() => ""),
  focus: () => xdotool("mousemove", 300, 300),
  keys: sendKeys,
};

test("under X11, from a folder with a space in its name", async () => {
  await useKeel(user("x11", { DISPLAY: await startDisplay() }), underX);
});

test("with the oldest Chromium that Debian offers", async () => {
  const folder = join(root, "oldest");
  mkdirSync(folder);
  const versions = (await output(["apt-cache", "madison", "chromium"]))
    .split("\n")
    .map((line) => line.split("|")[1].trim());
  const [oldest] = versions.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  console.log(`Chromium ${oldest}`);
  await output(["apt-get", "download", `chromium=${oldest}`, `chromium-common=${oldest}`], { cwd: folder });
  for (const name of readdirSync(folder)) await output(["dpkg", "-x", name, "."], { cwd: folder });
  const KEEL_CHROMIUM = join(folder, "usr/lib/chromium/chromium");
  await useKeel(user("old", { DISPLAY: await startDisplay(), KEEL_CHROMIUM }), underX);
});

test("under Wayland, with no X server", async () => {
  const someone = user("wayland", { WLR_BACKENDS: "headless", WLR_RENDERER: "pixman", WLR_LIBINPUT_NO_DEVICES: "1" });
  const { home, env, start } = someone;
  writeFileSync(join(home, "sway"), "xwayland disable\n");
  const sway = start("sway", "--config", "sway");
  const socket = (pattern) => until(() => readdirSync(env.XDG_RUNTIME_DIR).find((name) => pattern.test(name)));
  env.WAYLAND_DISPLAY = await socket(/^wayland-\d+$/);
  env.SWAYSOCK = join(env.XDG_RUNTIME_DIR, await socket(/^sway-ipc/));
  // A seat has a keyboard only while some wtype runs, and a window that it has just entered misses the first key.
  const keyboard = start("wtype", "-s", "600000");
  const press = (key) => (key.startsWith("C-") ? ["-M", "ctrl", "-k", key.slice(2), "-m", "ctrl"] : ["-k", key]);
  try {
    await useKeel(someone, {
      titles: () => succeed(start("swaymsg", "-t", "get_tree")),
      focus: () => undefined,
      keys: (keys) => succeed(start("wtype", ...keys.replace("return", "Return").split(" ").flatMap(press))),
    });
  } finally {
    for (const child of [keyboard, sway]) child.kill();
  }
});

test("where user namespaces are refused, Keel says so and what to do", async () => {
  const { start } = user("refused");
  // The limit belongs to this one namespace. A helper that is set-uid root has no power in it either.
  const limited = 'echo 1 >/proc/sys/user/max_user_namespaces && exec unshare --map-user=1000 --map-group=1000 "$@"';
  const command = [join(keel, "bin/keel"), "--script", join(keel, "user-scripts/read-page.ts"), site.url()];
  const { code, stderr } = await outcome(start("unshare", "--map-root-user", "sh", "-c", limited, "sh", ...command));
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^keel: Chromium's sandbox .*\n$/)]);
});
