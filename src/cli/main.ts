// The entry point. It starts Chromium before it loads the rest of Keel, so that the two get ready side by side.

import { version } from "../../package.json";
import { describeError } from "../core/errors";
import { ignore } from "../core/time";
import { chromium, useDisplay } from "../shell/chromium";
import { profiles, selectProfile } from "../store/profile";
import { parseCommandLine, usage } from "./flags";

async function main(): Promise<void> {
  // The launcher starts Bun in Keel's own folder, so that no bunfig.toml, tsconfig.json or .env of the user's is read.
  if (process.env.KEEL_CWD) process.chdir(process.env.KEEL_CWD);
  process.env.PWD = process.cwd();
  delete process.env.KEEL_CWD;

  const line = parseCommandLine(process.argv.slice(2));
  if (line.has("help")) return console.log(usage());
  if (line.has("version")) return console.log(`keel ${version}`);

  const profile = line.value("profile") ?? "default";
  selectProfile(profile);
  if (!line.has("headless") && !line.has("script") && !line.has("quit")) {
    useDisplay();
    // A failure shows when the first window asks for Chromium.
    if (profiles.find(profile)) chromium().catch(ignore);
  }
  await (await import("./start")).start(line);
}

main().catch((error) => {
  console.error(`keel: ${describeError(error)}`);
  process.exit(1);
});
