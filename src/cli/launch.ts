// Makes this process a Keel. Chromium starts before the rest of Keel loads, so that the two get ready side by side.

import { errorMessage, UserError } from "../core/errors";
import { ignore } from "../core/time";
import { chromium, useDisplay } from "../shell/chromium";
import { overrideFile, profiles, selectProfile, shareProfile, tryLockProfile } from "../store/profile";
import type { CommandLine } from "./flags";
import { complain } from "./output";

function openInspector(port: string): void {
  if (!/^\d*$/.test(port) || Number(port) > 65_535) throw new UserError(`--inspect takes a port number, not ${port}`);
  try {
    // It prints its address, which holds a random token.
    (require("node:inspector") as typeof import("node:inspector")).open(Number(port), "127.0.0.1");
  } catch (error) {
    throw new UserError(`Cannot start the inspector: ${errorMessage(error)}`);
  }
}

/** A job that named no profile need not fail because the user's own Keel is running. Returns whether it stepped aside. */
function stepAside(line: CommandLine): boolean {
  if (line.has("profile")) return false;
  if (line.ends) shareProfile(() => complain("Another Keel has the profile, so pages start without its cookies"));
  const isJob = line.has("headless") && (line.has("config") || line.code.length > 0);
  if (line.ends || !isJob || tryLockProfile()) return false;
  complain("Another Keel has the profile, so this one uses nosave");
  selectProfile("nosave");
  return true;
}

/** `claim` takes the control socket, if that is still to be done. */
export async function launch(line: CommandLine, claim?: () => Promise<boolean>): Promise<void> {
  const inspect = line.value("inspect");
  if (inspect !== undefined) openInspector(inspect);
  selectProfile(line.value("profile"));
  for (const [file, path] of line.files) overrideFile(file, path);
  const aside = stepAside(line);
  if (!line.has("headless") && !line.ends) {
    useDisplay();
    // A failure shows when the first window asks for Chromium.
    if (profiles.find(line.value("profile") ?? "default")) Promise.try(chromium).catch(ignore);
  }
  if (claim && (!aside || line.has("socket")) && !(await claim()) && line.has("socket")) {
    throw new UserError(`Another Keel is listening on ${line.value("socket")}`);
  }
  await (await import("./start")).start(line);
}
