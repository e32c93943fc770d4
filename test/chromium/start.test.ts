import { expect, test } from "bun:test";
import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findChromium } from "../../src/chromium/find";
import { processesNaming, refusal } from "../cli/support";
import { runKeel, scratch, startKeel, until } from "../support/keel";

const openPage = ["-q", "-e", "await run('set-url', 'about:blank')"];

function program(body) {
  const path = join(scratch({ chromium: `#!/bin/sh\n${body}\n` }), "chromium");
  chmodSync(path, 0o755);
  return { KEEL_CHROMIUM: path };
}

test("a Chromium without Controlled Frame is named as the cause", async () => {
  const env = program(
    `exec "${findChromium()}" "$@" --enable-features= --disable-features=IsolatedWebApps,ControlledFrame`,
  );
  expect(await runKeel(openPage, { env })).toEqual(refusal(/lacks Controlled Frame/));
});

test("a browser that is missing or does not start is named as the cause", async () => {
  expect(await runKeel(openPage, { env: { KEEL_CHROMIUM: "/nope" } })).toEqual(
    refusal(/\/nope, which is not a program/),
  );
  const env = program("echo out of luck >&2; exit 1");
  expect(await runKeel(openPage, { env })).toEqual(refusal(/exited as it started: out of luck/));
});

test("a display that cannot be opened is named as the cause", async () => {
  const env = { DISPLAY: join(scratch(), "none:0") };
  expect(await runKeel([], { env })).toEqual(refusal(/Cannot open display/));
});

test("a new profile takes the shell app from the cache, and installs it if that is damaged", async () => {
  const env = { XDG_CACHE_HOME: scratch() };
  const log = () => [...new Bun.Glob("**/LevelDB/*.log").scanSync({ cwd: env.XDG_CACHE_HOME, absolute: true })][0];
  // Each install replaces the cached one, and is stamped with its time.
  const installed = async () => {
    expect(await runKeel(openPage, { env })).toMatchObject({ code: 0, stderr: "" });
    return readFileSync(log(), "latin1");
  };
  const first = await installed();
  expect(first).toContain("shell.localhost");
  expect(await installed()).toBe(first);
  writeFileSync(log(), "noise".repeat(1000));
  const second = await installed();
  expect(second).toContain("shell.localhost");
  expect(second).not.toBe(first);
});

test("a window's Chromium follows the config's profile, ends with a killed Keel, and leaves no launcher", async () => {
  const home = scratch();
  mkdirSync(join(home, "Desktop"));
  const config = `import { useProfile } from "keel"; useProfile("dev");`;
  const keel = await startKeel({ window: true, home, config, env: { XDG_CACHE_HOME: scratch() } });
  try {
    expect(processesNaming(join(home, "data/keel/dev/chromium")).length).toBeGreaterThan(0);
    await until(() => processesNaming(join(home, "data/keel/default")), []);
  } finally {
    await keel.stop("SIGKILL");
  }
  await until(() => processesNaming(home), []);
  expect([...new Bun.Glob("**/*.{desktop,directory,menu}").scanSync({ cwd: home, dot: true })]).toEqual([]);
  expect(existsSync(join(home, "data/icons"))).toBe(false);
});

const noise = "[1:2:1221/170000.000:ERROR:dbus/bus.cc:408] Failed to connect to the bus: no such file";

test.each([
  [
    "[1:1:1221/170000.000:FATAL:content/browser/zygote_host/zygote_host_impl_linux.cc:128] No usable sandbox! If this is a Debian system",
    /refused user namespaces; install its helper .* AppArmor/,
  ],
  [
    "Failed to move to new namespace: PID namespaces supported, errno = Operation not permitted",
    /refused user namespaces/,
  ],
  [
    "chromium: error while loading shared libraries: libnss3.so: cannot open shared object file",
    /lacks the library libnss3.so/,
  ],
  [
    "[1:1:1221/170000.000:ERROR:process_singleton_posix.cc:345] Failed to create /x/SingletonLock: Permission denied (13)",
    /cannot write to/,
  ],
  ["[1:1:1221/170000.000:FATAL:odd.cc:1] Something new", /exited as it started: Something new \(status 3\)/],
  ["", /exited as it started \(status 3\); run it by itself/],
])("a start that fails with %j names the cause, and not the errors around it", async (line, cause) => {
  const env = program(`cat >&2 <<'END'\n${noise}\n${line}\n${noise}\nEND\nexit 3`);
  expect(await runKeel(openPage, { env })).toEqual(refusal(cause));
});

test("the real Chromium's refusal of a long temporary path is named", async () => {
  const TMPDIR = join(scratch(), "x".repeat(120));
  mkdirSync(TMPDIR);
  expect(await runKeel(openPage, { env: { TMPDIR } })).toEqual(refusal(/too long for Chromium; set TMPDIR/));
});
