import { join } from "node:path";
import { launcher, scratch } from "../support/keel";
import { timeLaunch } from "./launch";
import { median, plainChromium, qutebrowser } from "./support";

const rounds = 9;

export default async function launch() {
  const home = scratch();
  const programs = {
    keel: (url) => [launcher, url],
    bare: (url) => [process.execPath, join(import.meta.dir, "bare.ts"), join(home, "bare"), url],
    qutebrowser,
    chromium: (url) => plainChromium(home, `--app=${url}`),
  };
  const times = { keel: [], bare: [], qutebrowser: [], chromium: [] };
  // The first round makes the profiles, and is not counted. The programs take turns, so that all meet the same noise.
  for (let round = 0; round <= rounds; round++) {
    for (const [name, command] of Object.entries(programs)) {
      const time = await timeLaunch(command, home, { first: round === 0 });
      if (round > 0) times[name].push(time);
    }
  }
  const value = median(times.keel);
  const row = (name, peer, most) => ({
    name: "Launch to first page",
    value,
    unit: "ms",
    peer: { name, value: median(peer) },
    target: `${most} of it`,
    met: value <= most * median(peer),
  });
  const floor = {
    name: "Launch of one frame in the shell app, with none of Keel's features",
    value: median(times.bare),
    unit: "ms",
    peer: { name: "qutebrowser", value: median(times.qutebrowser) },
  };
  return [row("qutebrowser", times.qutebrowser, 0.85), row("`chromium --app`", times.chromium, 1.3), floor];
}
