// SIGKILL at seeded moments. Each start is checked against all that the earlier ones confirmed.

import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import * as fc from "fast-check";
import { environment, launcher, scratch } from "../support/keel";
import { serveSite } from "../support/site";

const site = serveSite({ "*": "<title>page</title>" });
const contents = (url) => `${url}\n`.repeat(2000);

/** Runs the workload, and kills it some microseconds after its `lines`th line. Gives all that it printed. */
async function workUntilKilled(home, env, { lines, microseconds }) {
  const child = Bun.spawn([launcher, "--headless", "--config", join(import.meta.dir, "workload.ts")], {
    cwd: home,
    env: environment(home, { SITE: site.url(), ...env }),
    stderr: "pipe",
    timeout: 50_000,
  });
  const printed = [];
  for await (const line of createInterface(Readable.fromWeb(child.stdout))) {
    printed.push(JSON.parse(line));
    if (printed.length !== lines && printed.at(-1)[0] !== "failed") continue;
    for (const end = performance.now() + microseconds / 1000; performance.now() < end; );
    child.kill("SIGKILL");
  }
  await child.exited;
  if (printed.length < lines) throw new Error(`Keel stopped: ${printed.at(-1)} ${await child.stderr.text()}`);
  return printed;
}

async function survive(seed, numRuns, env) {
  const home = scratch({ "notes.txt": contents("first") });
  const moment = fc.record({ lines: fc.integer({ min: 2, max: 16 }), microseconds: fc.nat(3000) });
  const moments = await fc.sample(fc.noBias(moment), { seed, numRuns });
  const confirmed = { visited: [], bookmarked: [], opened: [], saving: [], saved: [] };
  let whole = ["first"];
  // The last start only looks.
  for (const [round, when] of [...moments, { lines: 1, microseconds: 0 }].entries()) {
    const [[, found], ...steps] = await workUntilKilled(home, { ...env, ROUND: String(round) }, when);
    expect(found).toMatchObject({ integrity: ["ok"], complaints: [] });
    for (const kind of ["visited", "bookmarked", "opened"])
      expect(confirmed[kind].filter((url) => !found[kind].includes(url))).toEqual([]);
    confirmed.opened = [];
    for (const [kind, url] of steps) {
      expect(kind, url).not.toBe("failed");
      confirmed[kind].push(url);
      if (kind === "saving") whole.push(url);
      if (kind === "saved") whole = [url];
    }
    expect(whole.map(contents).includes(readFileSync(join(home, "notes.txt"), "utf8"))).toBe(true);
  }
  expect(confirmed.saved.length).toBeGreaterThan(0);
}

test.concurrent.each([
  [24, "storing visits, bookmarking and saving", 1, {}],
  [23, "storing visits, bookmarking and saving", 2, {}],
  [3, "browsing in Chromium, bookmarking and saving", 3, { BROWSE: "1" }],
])("%i kills while %s lose nothing that was confirmed", (kills, _, seed, env) => survive(seed, kills, env), 240_000);
