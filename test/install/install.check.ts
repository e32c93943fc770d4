// Slow, so not part of `npm test`: run `npm run check-install`. The Git URL gives what is committed.

import { afterAll, expect, test } from "bun:test";
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { keelRoot } from "keel";
import { processesNaming } from "../cli/support";
import { xdgEnvironment } from "../support/scratch";
import { serveSite } from "../support/site";
import { until } from "../support/wait";
import { sendKeys, startDisplay, xdotool } from "../support/x11";
import { asOrdinaryUser, handOver, succeed } from "./support";

const root = mkdtempSync(join(tmpdir(), "keel-install-"));
chmodSync(root, 0o755);
afterAll(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));

const site = serveSite({ "*": "<title>Installed</title><h1>It works</h1>" });
const pathWithoutBun = process.env.PATH.split(delimiter)
  .filter((folder) => !Bun.which("bun", { PATH: folder }))
  .join(delimiter);

/** npm gets the real home back, for its registry settings and its cache. */
function npm(...args) {
  const env = { ...process.env, HOME: process.env.KEEL_NPM_HOME, PATH: pathWithoutBun };
  return succeed(Bun.spawn(["npm", ...args], { cwd: root, env, stderr: "pipe" }));
}

const sources = {
  tarball: async () => join(root, await npm("pack", "--silent", keelRoot)),
  git: async () => `git+file://${keelRoot}`,
};

test.each(Object.keys(sources))("installed from a %s, Keel browses, edits and runs a script", async (kind) => {
  const prefix = join(root, kind);
  await npm("install", "--global", "--prefix", prefix, "--no-audit", "--no-fund", await sources[kind]());

  const home = join(root, `${kind}-home`);
  mkdirSync(home);
  const env = { ...xdgEnvironment(home), PATH: [join(prefix, "bin"), pathWithoutBun].join(delimiter) };
  writeFileSync(join(home, "notes.txt"), "\n");
  handOver(home);
  const start = (command, more = {}) =>
    Bun.spawn([...asOrdinaryUser, "env", ...command], { cwd: home, env: { ...env, ...more }, stderr: "pipe" });

  const example = join(prefix, "lib/node_modules/keel/user-scripts/read-page.ts");
  expect(JSON.parse(await succeed(start([example, site.url()]))).headings).toEqual(["It works"]);

  const keel = start(["keel", site.url()], { DISPLAY: await startDisplay() });
  try {
    await until(() => xdotool("search", "--name", "Installed"));
    const commands = processesNaming(home).map((pid) => readFileSync(`/proc/${pid}/cmdline`, "utf8"));
    expect(commands.join()).not.toContain("--no-sandbox");
    const renderers = processesNaming(home).filter((pid) =>
      readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("=renderer"),
    );
    expect(renderers.length).toBeGreaterThan(0);
    for (const pid of renderers) await until(() => /^Seccomp:\s+2$/m.test(readFileSync(`/proc/${pid}/status`, "utf8")));

    await succeed(start(["keel", "notes.txt"]));
    await xdotool(
      "mousemove",
      "--window",
      (await until(() => xdotool("search", "--name", "notes.txt"))).split("\n")[0],
      200,
      200,
    );
    await sendKeys("o k C-s");
    await until(() => readFileSync(join(home, "notes.txt"), "utf8"), "ok\n");
  } finally {
    keel.kill();
    await keel.exited;
  }

  await succeed(start(["keel", "--register"]));
  expect(readFileSync(join(home, "data/applications/keel.desktop"), "utf8")).toContain(`Exec=${prefix}/`);
});
