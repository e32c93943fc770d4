import { join } from "node:path";
import { scratch, startKeel } from "../support/keel";
import { serveSite } from "../support/site";
import { counted, median, plainChromium, scale, spawnOnDisplay, timed } from "./support";

const uBlock = process.env.KEEL_BENCH_UBLOCK ?? "/usr/share/chromium/extensions/ublock-origin";
const blockerLists = [
  ...["easylist", "easyprivacy"].map((name) => `thirdparties/easylist/${name}.txt`),
  ...["filters", "privacy", "badware", "quick-fixes", "unbreak"].map((name) => `ublock/${name}.min.txt`),
].map((name) => join(uBlock, "assets", name));
const requests = 200 * scale;
const rounds = 13;
const warmUps = 2;

/** A site whose page loads many scripts, reports its load time, and waits to be sent round again. */
function timedSite() {
  let waiting = Promise.withResolvers();
  let round = 0;
  const site = serveSite({
    "/": () => `<script>onload = async () => { await fetch("/done?" + performance.now()); location.assign("/?${++round}") }</script>
      ${Array.from({ length: requests }, (_, index) => `<script src="/part/${round}/${index}.js"></script>`).join("")}`,
    "/done": (request) =>
      new Promise((respond) =>
        waiting.resolve({ time: Number(new URL(request.url).search.slice(1)), again: () => respond("") }),
      ),
    "*": () => new Response("0", { headers: { "content-type": "text/javascript", "cache-control": "no-store" } }),
  });
  async function measure() {
    const { again } = await waiting.promise;
    waiting = Promise.withResolvers();
    again();
    return (await waiting.promise).time;
  }
  return { ...site, measure, ready: () => waiting.promise };
}

export default async function blocker() {
  const sites = { plain: timedSite(), keel: timedSite() };
  const home = scratch();
  const keel = await startKeel({ window: true, args: ["about:blank"] });
  // Both are to paint, although one window covers the other.
  const flags = ["--disable-backgrounding-occluded-windows", `--app=${sites.plain.url()}`];
  let plain;
  try {
    await keel.eval(`configure(${JSON.stringify({ blockerLists, blockerResources: uBlock })})`);
    const compiling = await timed(() => keel.run("blocker-mode"));
    if (/Cannot read/.test(keel.stderr)) throw new Error(keel.stderr);
    await keel.run("set-url", sites.keel.url());
    plain = await spawnOnDisplay(plainChromium(home, ...flags), home);
    await Promise.all([sites.plain.ready(), sites.keel.ready()]);
    const times = { plain: [], keel: [] };
    // The two take turns, so that both meet the same noise.
    for (let round = 0; round < rounds + warmUps; round++) {
      for (const [name, site] of Object.entries(sites)) {
        await Bun.sleep(150);
        times[name].push(await site.measure());
      }
    }
    const [value, peer] = [times.keel, times.plain].map((all) => median(all.slice(warmUps)));
    return [
      {
        name: `A page of ${counted(requests)} allowed requests, with the blocker`,
        value,
        unit: "ms",
        peer: { name: "plain Chromium", value: peer },
        target: "1.15 of it",
        met: value <= 1.15 * peer,
      },
      {
        name: "First compilation of the default lists",
        value: compiling,
        unit: "ms",
        target: "at most 10 s",
        met: compiling <= 10_000,
      },
    ];
  } finally {
    plain?.kill();
    await Promise.all([keel.stop(), plain?.exited]);
    for (const site of Object.values(sites)) site.stop();
  }
}
