// The one Chromium of this process. Start-up calls this before it loads the rest of Keel, so it imports little.

import { Browser } from "../chromium/browser";
import { locateChromium } from "../chromium/find";
import { installPackages } from "../chromium/install";
import { UserError } from "../core/errors";
import { unowned } from "../core/owner";
import { ignore } from "../core/time";
import { claimChromiumFolder, profilePath } from "../store/profile";
import { serveAssets } from "./assets";

let visible = false;
let proxy: string | undefined;
let dataFolder: string | undefined;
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

function launch(): Promise<Browser> {
  dataFolder = claimChromiumFolder();
  if (!locateChromium() && !process.env.KEEL_CHROMIUM) installPackages(["chromium"]);
  const options = { dataFolder, headless: !visible, proxy };
  return unowned(() => Browser.launch({ ...options, port: serveAssets() }));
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
  if (!early || !visible || dataFolder === profilePath("chromium")) return;
  starting = undefined;
  await (await early.catch(ignore))?.close();
}
