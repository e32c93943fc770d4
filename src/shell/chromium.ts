// The one Chromium of this process. Start-up calls this before it loads the rest of Keel, so it imports little.

import { Browser } from "../chromium/browser";
import { confinedFolder, moveWithinReach, sharedTemporaryPath } from "../chromium/confined";
import { findChromium, locateChromium } from "../chromium/find";
import { installPackages } from "../chromium/install";
import { deleteKeyringCookies, launchWithKeys } from "../chromium/keyring";
import { UserError } from "../core/errors";
import { warn } from "../core/message";
import { unowned } from "../core/owner";
import { ignore } from "../core/time";
import { claimChromiumFolder, currentProfile, profilePath } from "../store/profile";
import { serveAssets } from "./assets";

let visible = false;
let proxy: string | undefined;
let claimed: string | undefined;
let lockedFolder: string | undefined;
let starting: Promise<Browser> | undefined;

/** Whether Keel has windows that a person can see. */
export function isVisible(): boolean {
  return visible;
}

export function useDisplay(): void {
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    throw new UserError("No display: neither DISPLAY nor WAYLAND_DISPLAY is set; use --headless to run without one");
  }
  visible = true;
}

/** The profile's Chromium folder, where the browser can reach it. */
function reachable(folder: string, program: string): string {
  const base = confinedFolder(program);
  if (!base) return folder;
  return currentProfile().nosave ? sharedTemporaryPath(program, "chromium") : moveWithinReach(folder, base);
}

async function start(program: string, folder: string | undefined): Promise<Browser> {
  const options = { program, port: serveAssets(), headless: !visible, proxy };
  const browser = folder && (await launchWithKeys({ ...options, dataFolder: reachable(folder, program) }));
  if (browser) return browser;
  if (folder) {
    lockedFolder = folder;
    warn(
      "The keyring that has the key of this profile's cookies cannot be reached, so pages start without them and " +
        "nothing of theirs is kept. Unlock it and start again; if the key is lost for good, run delete-locked-cookies",
    );
  }
  return Browser.launch({ ...options, dataFolder: sharedTemporaryPath(program, "chromium"), keyStore: "basic" });
}

function launch(): Promise<Browser> {
  claimed = claimChromiumFolder();
  if (!locateChromium() && !process.env.KEEL_CHROMIUM) installPackages(["chromium"]);
  const program = findChromium();
  return unowned(() => start(program, claimed === lockedFolder ? undefined : claimed));
}

function track(browser: Promise<Browser>): Promise<Browser> {
  const forget = (): void => {
    if (starting === browser) starting = undefined;
  };
  starting = browser;
  browser.then(({ process }) => process.exited).then(forget, forget);
  return browser;
}

/** Chromium, started if it is not running. */
export function chromium(): Promise<Browser> {
  return starting ?? track(launch());
}

/** Sets the proxy, which Chromium takes only as it starts. One that runs is closed, and another takes its place. */
export function relaunchWithProxy(server: string | undefined): Promise<Browser> | undefined {
  proxy = server;
  const replace = async (old: Browser): Promise<Browser> => {
    await old.close();
    await old.process.exited;
    return launch();
  };
  return starting && track(starting.then(replace, launch));
}

export function runningChromium(): Promise<Browser> | undefined {
  return starting;
}

/** The window's Chromium starts before the config is read, which may then choose another profile. */
export async function closeChromiumIfMoved(): Promise<void> {
  const early = starting;
  if (!early || !visible || claimed === profilePath("chromium")) return;
  starting = undefined;
  await (await early.catch(ignore))?.close();
}

/** Deletes the cookies that kept Chromium from the profile's folder, and resolves to how many there were. */
export async function deleteLockedCookies(): Promise<number> {
  await chromium();
  if (!lockedFolder) throw new UserError("This profile's cookies are not locked");
  return deleteKeyringCookies(lockedFolder);
}
