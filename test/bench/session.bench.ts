import { cpSync } from "node:fs";
import { join } from "node:path";
import { launcher, scratch, startKeel } from "../support/keel";
import { homeWithHistory } from "./history";
import { timeLaunch } from "./launch";
import { median } from "./support";

const rounds = 7;

export default async function session() {
  const names = Array.from({ length: 20 }, (_, index) => `${index}.ts`);
  const files = scratch(Object.fromEntries(names.map((name) => [name, "export const a = 1;\n".repeat(500)])));
  const homes = { empty: scratch(), full: homeWithHistory(100_000) };
  const keel = await startKeel({ home: homes.full, args: names.map((name) => join(files, name)) });
  await keel.eval(`for (let index = 0; index < 80; index++)
    showBuffer(createWebBuffer({ url: "http://127.0.0.1:9/" + index, title: "Page " + index }))`);
  await keel.stop();
  // The config that drives a Keel under test is no part of a start.
  cpSync(join(scratch({ "config.ts": "" }), "config.ts"), join(homes.full, "config/keel/config.ts"));
  cpSync(join(homes.full, "config/keel"), join(homes.empty, "config/keel"), { recursive: true });

  const times = { empty: [], full: [] };
  for (let round = 0; round <= rounds; round++) {
    for (const [name, home] of Object.entries(homes)) {
      const time = await timeLaunch((url) => [launcher, url], home, { first: round === 0 });
      if (round > 0) times[name].push(time);
    }
  }
  const [value, empty] = [median(times.full), median(times.empty)];
  return [
    {
      name: "Launch with 100,000 history entries and 100 restored buffers",
      value,
      unit: "ms",
      peer: { name: "an empty profile", value: empty },
      target: "1.1 of it",
      met: value <= 1.1 * empty,
    },
  ];
}
