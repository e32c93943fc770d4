// Installs the system packages that are missing: Chromium, and those in the lists that the arguments name.

import { existsSync, readFileSync } from "node:fs";
import { locateChromium } from "../src/chromium/find";
import { installPackages } from "../src/chromium/install";
import { errorMessage } from "../src/core/errors";

const missing = process.argv
  .slice(2)
  .flatMap((list) => readFileSync(list, "utf8").split("\n"))
  .filter((line) => line && !line.startsWith("#"))
  .map((line) => line.split(" "))
  .flatMap(([probe = "", ...packages]) =>
    (probe.startsWith("/") ? existsSync(probe) : Bun.which(probe)) ? [] : packages,
  );

if (!locateChromium() && !process.env.KEEL_CHROMIUM) missing.push("chromium");

try {
  if (missing.length > 0) installPackages(missing);
} catch (error) {
  console.error(`keel: ${errorMessage(error)}`);
  process.exit(1);
}
