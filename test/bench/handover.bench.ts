import { outcome, spawnKeel } from "../cli/support";
import { startKeel } from "../support/keel";
import { serveSite } from "../support/site";
import { median, timed } from "./support";

const rounds = 15;

/** From starting a second `keel URL` to its exit, by when the first has the buffer on show and is loading it. */
export default async function handover() {
  const site = serveSite({ "*": "<title>Arrived</title>" });
  const keel = await startKeel({ window: true });
  const times = [];
  try {
    for (let round = 0; round < rounds; round++) {
      const url = site.url(`/${round}`);
      times.push(await timed(() => outcome(spawnKeel([url], keel.home))));
      await keel.waitFor("[currentBuffer().url, currentBuffer().title]", [url, "Arrived"]);
      await keel.eval("await currentBuffer().loaded()");
    }
  } finally {
    await keel.stop();
    site.stop();
  }
  const value = median(times);
  return [{ name: "`keel URL` handing over", value, unit: "ms", target: "at most 100 ms", met: value <= 100 }];
}
