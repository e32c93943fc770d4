import { expect } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { launcher, scratch } from "../support/keel";
import { xdgEnvironment } from "../support/scratch";

/** A home folder whose config.ts has the public API as `keel`. */
export function homeWith(config, files = {}) {
  return scratch({ "config/keel/config.ts": `import * as keel from "keel"; ${config}`, ...files });
}

/** Starts `keel` with no display, and does not wait for it. */
export function spawnKeel(args, home, { env = {}, program = launcher } = {}) {
  const { DISPLAY, WAYLAND_DISPLAY, DBUS_SESSION_BUS_ADDRESS, ...inherited } = process.env;
  return Bun.spawn([program, ...args], {
    cwd: home,
    env: { ...inherited, ...xdgEnvironment(home), ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
}

export async function outcome(child) {
  return { stdout: await child.stdout.text(), stderr: await child.stderr.text(), code: await child.exited };
}

export function socketIn(home) {
  const folder = join(home, "run/keel");
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".sock")),
  );
}

/** The ids of the live processes whose command line holds `text`. */
export function processesNaming(text) {
  return readdirSync("/proc").filter((name) => {
    try {
      return /^\d+$/.test(name) && readFileSync(`/proc/${name}/cmdline`, "utf8").includes(text);
    } catch {
      return false;
    }
  });
}

/** What a refusal looks like: one line on standard error, nothing else, and a failing exit code. */
export function refusal(pattern) {
  return { code: 1, stdout: "", stderr: expect.stringMatching(new RegExp(`^keel: .*${pattern.source}.*\\n$`)) };
}
