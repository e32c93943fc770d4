import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { keysFor, scratch, startKeel } from "../support/keel";
import { counted, keyToPaint, percentile, scale, timed } from "./support";

const fileCount = 100_000 * scale;
const words = `src lib test core view model util server client render parse index config store event layout network
  session editor buffer window theme account search widget stream worker schema router vendor`.split(/\s+/);

/** A project of `count` files, twenty to a folder, with paths of about 55 characters. */
function projectOf(count) {
  const root = scratch({ ".git/HEAD": "", "a.txt": "" });
  const word = (number, place) => words[Math.floor((number * 7919) / words.length ** place) % words.length];
  let folder;
  for (let index = 0; index < count; index++) {
    const number = Math.floor(index / 20);
    if (index % 20 === 0) {
      folder = join(root, "packages", word(number, 0), word(number, 1), `${word(number, 2)}-${number}`);
      mkdirSync(folder, { recursive: true });
    }
    writeFileSync(
      join(folder, `${word(index, 1)}_${word(index, 2)}${index % 20}.${["ts", "tsx", "md"][index % 3]}`),
      "",
    );
  }
  return root;
}

/** Names, folders with names, scattered letters, and letters that most paths have but in no such order. */
const inputs = ["session_router", "packages network theme.md", "vendor/widget/4", "srvrlayt", "tsegakcap"];

export default async function () {
  const root = projectOf(fileCount);
  const keel = await startKeel({ window: true, args: [join(root, "a.txt")] });
  try {
    const opening = await timed(() =>
      keel
        .eval(`runForUser("project-find-file"); 0`)
        .then(() => keel.waitFor("currentPrompt()?.sources[0].items.length")),
    );
    await keel.settled();
    const times = [];
    for (const input of inputs) {
      // A space changes no row, so it goes with the next letter.
      times.push(...(await keyToPaint(keel, keysFor(input).split(/(?<!space) /), "#prompt")));
      await keel.eval(`await press("${"backspace ".repeat(input.length)}")`);
    }
    const p95 = percentile(times, 0.95);
    return [
      {
        name: `Key to repainted suggestions among ${counted(fileCount)} paths, p95`,
        value: p95,
        unit: "ms",
        target: "at most 16 ms",
        met: p95 <= 16,
      },
      {
        name: `Listing a project of ${counted(fileCount)} files`,
        value: opening,
        unit: "ms",
        target: "under 1 s",
        met: opening < 1000,
      },
    ];
  } finally {
    await keel.stop();
  }
}
