// The one Chromium of this process. Start-up calls this before it loads the rest of Keel, so it imports little.

import { Browser } from "../chromium/browser";
import { locateChromium } from "../chromium/find";
import { installPackages } from "../chromium/install";
import { UserError } from "../core/errors";
import { claimChromiumFolder } from "../store/profile";
import { serveAssets } from "./assets";

let visible = false;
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

/** Chromium, started if it is not running. */
export function chromium(): Promise<Browser> {
  if (starting) return starting;
  const dataFolder = claimChromiumFolder();
  if (!locateChromium() && !process.env.KEEL_CHROMIUM) installPackages(["chromium"]);
  starting = Browser.launch({ dataFolder, port: serveAssets(), headless: !visible });
  const forget = (): void => {
    starting = undefined;
  };
  starting.then((browser) => browser.process.exited).then(forget, forget);
  return starting;
}

export function runningChromium(): Promise<Browser> | undefined {
  return starting;
}
