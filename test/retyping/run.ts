// Prints how many lines in 100 come out indented as they were. Arguments name languages; `--wrong` lists the misses.

import { removeScratch, xdgEnvironment } from "../support/scratch";

Object.assign(process.env, xdgEnvironment());
const { corpora, retype } = await import("./retype");

const named = process.argv.slice(2).filter((word) => word !== "--wrong");
const seed = Number(process.env.KEEL_TEST_SEED ?? 1);
const sizes = { "in place": { files: 30, lines: 50 }, "from the top": { files: 15, lines: 250 } };

console.log(
  "| Language | Way | Pairs | Lines | Right | With block ends | Garbled files |\n|---|---|---|---|---|---|---|",
);
for (const language of named.length > 0 ? named : Object.keys(corpora)) {
  for (const [way, size] of Object.entries(sizes)) {
    for (const pairing of [true, false]) {
      const { lines, right, blockEnds, wrong, garbled } = await retype(language, { way, pairing, seed, ...size });
      const shares = [right, right + blockEnds].map((count) => ((100 * count) / lines).toFixed(1));
      console.log(`| ${[language, way, pairing ? "on" : "off", lines, ...shares, garbled.length].join(" | ")} |`);
      if (process.argv.includes("--wrong")) console.error([...wrong, ...garbled].join("\n"));
    }
  }
}
removeScratch();
process.exit();
