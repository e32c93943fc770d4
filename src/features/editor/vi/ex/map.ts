// `:map` and its kin.

import { echo, UserError } from "keel/core";
import { type MapMode, map, mappings, unmap } from "../mappings";
import { parseNotation } from "../notation";
import type { ExCommand } from "./command";

const families: readonly (readonly [modes: string, map: string, noremap: string, unmap: string, clear: string])[] = [
  ["nvo", "map", "no[remap]", "unm[ap]", "mapc[lear]"],
  ["n", "nm[ap]", "nn[oremap]", "nun[map]", "nmapc[lear]"],
  ["v", "vm[ap]", "vn[oremap]", "vu[nmap]", "vmapc[lear]"],
  ["v", "xm[ap]", "xn[oremap]", "xu[nmap]", "xmapc[lear]"],
  ["o", "om[ap]", "ono[remap]", "ou[nmap]", "omapc[lear]"],
  ["i", "im[ap]", "ino[remap]", "iu[nmap]", "imapc[lear]"],
];

function define(modes: string, argument: string, remap: boolean): void {
  const [, from = "", to = ""] = /^(?:<(?:silent|buffer|nowait)>\s*)*(\S*)\s*(.*)/is.exec(argument) ?? [];
  if (!to) {
    const shown = mappings.filter(({ mode, spelling }) => modes.includes(mode) && spelling[0].startsWith(from));
    return echo(
      shown.map(({ mode, spelling }) => `${mode}  ${spelling.join("  ")}`).join("\n") || "There are no mappings",
    );
  }
  for (const mode of [...modes] as MapMode[])
    map({ mode, from: parseNotation(from), to: parseNotation(to), remap, spelling: [from, to] });
}

function undefine(modes: string, keys: string): void {
  const wanted = parseNotation(keys).join();
  if (!unmap(({ mode, from }) => modes.includes(mode) && from.join() === wanted))
    throw new UserError(`${keys} is not mapped`);
}

export const mapCommands = families.flatMap(([modes, remapping, plain, removing, clearing]): ExCommand[] => [
  { spelling: remapping, run: (_, { argument }) => define(modes, argument, true) },
  { spelling: plain, run: (_, { argument }) => define(modes, argument, false) },
  { spelling: removing, run: (_, { argument }) => undefine(modes, argument) },
  { spelling: clearing, run: () => unmap(({ mode }) => modes.includes(mode)) },
]);
