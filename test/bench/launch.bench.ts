import { launcher, scratch } from "../support/keel";
import { timeLaunch } from "./launch";
import { median, plainChromium, rootFlags } from "./support";

const rounds = 9;

export default async function launch() {
  const home = scratch();
  const programs = {
    keel: (url) => [launcher, url],
    qutebrowser: (url) => [
      "qutebrowser",
      ...rootFlags.flatMap(() => ["--qt-flag", "no-sandbox"]),
      "--override-restore",
      url,
    ],
    chromium: (url) => plainChromium(home, `--app=${url}`),
  };
  const times = { keel: [], qutebrowser: [], chromium: [] };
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
  return [row("qutebrowser", times.qutebrowser, 0.85), row("`chromium --app`", times.chromium, 1.3)];
}
