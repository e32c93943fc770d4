// Runs the benchmarks, one after another, and prints their rows as a Markdown table.

import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { removeScratch, xdgEnvironment } from "../support/scratch";
import { scale } from "./support";

Object.assign(process.env, xdgEnvironment());
await import("keel");

const wanted = process.argv.slice(2).filter((word) => word !== "--tenfold");
const files = readdirSync(import.meta.dir)
  .filter((file) => file.endsWith(".bench.ts") && (wanted.length === 0 || wanted.some((name) => file.includes(name))))
  .sort();
const figure = (value, unit) =>
  `${Math.abs(value) >= 10 ? Math.round(value) : Number(value.toPrecision(2))} ${unit}`.trim();

console.log(`${cpus().length} cores, ${cpus()[0].model}; Bun ${Bun.version}\n`);
console.log("| Work | Keel | Beside | Ratio | Target | |\n|---|---|---|---|---|---|");
for (const file of files) {
  try {
    for (const { name, value, unit, peer, target = "", met } of await (await import(`./${file}`)).default()) {
      const beside = peer ? `${peer.name} ${figure(peer.value, unit)} | ${(value / peer.value).toFixed(2)}` : " | ";
      // The targets are for the sizes that they name.
      const verdict = met === undefined || scale > 1 ? " | " : `${target} | ${met ? "met" : "**missed**"}`;
      console.log(`| ${name} | ${figure(value, unit)} | ${beside} | ${verdict} |`);
    }
  } catch (error) {
    console.error(`${file} failed:`, error);
    process.exitCode = 1;
  }
}
removeScratch();
process.exit();
