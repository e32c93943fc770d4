// Plays rounds of random acts in a real window, and checks after each that Keel is sound. Races show only now and then,
// so this is no part of the test suite: what it finds becomes a test there.
//
//   run.ts SCENE [--seconds 60 | --rounds N] [--seed 1] [--acts a,b,c]
//
// `--acts` repeats one round, as a report prints it.

import { parseArgs } from "node:util";
import { endsWithin } from "../../src/core/time";
import { removeScratch } from "../support/scratch";
import { describeState, faults, takesKeys, typist } from "./checks";
import { chance } from "./support";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: Object.fromEntries(["seconds", "rounds", "seed", "acts"].map((name) => [name, { type: "string" }])),
});
process.env.KEEL_TEST_PATIENCE ??= "10";
const scene = await import(`./${positionals[0] ?? "browsing"}.soak.ts`);
const deadline = Date.now() + Number(values.seconds ?? (values.rounds ? Infinity : 60)) * 1000;
const seed = Number(values.seed ?? 1);

let keys = 0;

/** Plays one round. Gives its acts, and what was wrong after them. */
async function play({ keel, acts, begin, choose, check }, number) {
  const [setting, choosing, acting, typing] = ["setting", "choosing", "acting", "typing"].map((use) =>
    chance(`${number} ${use}`),
  );
  const given = values.acts?.split(",");
  const names = [];
  const round = async () => {
    await begin(setting);
    const user = typist(keel);
    for (let left = given?.length ?? 2 + choosing.below(scene.roundLength); left > 0; left--) {
      names.push(given?.[names.length] ?? (await choose?.(choosing)) ?? choosing.pick(Object.keys(acts)));
      await acts[names.at(-1)](acting);
      await user.type(typing.below(4));
    }
    keys += await user.check();
    await takesKeys(keel);
    await check?.();
  };
  try {
    const playing = round();
    if (!(await endsWithin(playing, 45_000))) throw new Error("The round does not end");
    await playing;
    return { names, found: await faults(keel) };
  } catch (error) {
    const found = [error.message.split("\nKeel said")[0]];
    for (const read of [faults, describeState]) found.push(...(await read(keel).catch(({ message }) => [message])));
    await keel.screenshot(`/tmp/keel-soak-${number}.png`).catch(() => {});
    return { names, found, broken: true };
  }
}

let stage = await scene.start();
let rounds = 0;
let failures = 0;
let last = "the start";
for (; Date.now() < deadline && rounds < (values.rounds ?? Infinity) && failures < 10; rounds++) {
  const number = values.acts ? seed : seed + rounds;
  const { names, found, broken } = await play(stage, number);
  const flags = `--seed ${number} --acts ${names.join(",")}`;
  if (found.length > 0) {
    failures++;
    if (names.length === 0) console.log(`After ${last}:`);
    console.log(`${flags}\n  ${found.join("\n  ")}`);
  }
  last = flags;
  if (!broken) continue;
  await stage.keel.stop("SIGKILL");
  stage = await scene.start();
}
await stage.keel.stop();
console.log(`${failures} of ${rounds} rounds went wrong, and ${keys} keys were checked`);
removeScratch();
process.exit(failures > 0 ? 1 : 0);
