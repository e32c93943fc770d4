import { hooks } from "../core/hooks";
import { shellHooks } from "../shell/window";
import { webHooks } from "../web/hooks";

export function log(text: string): void {
  console.error("%s", `[${(performance.now() / 1000).toFixed(3)}] ${text}`);
}

/** Logs what Keel does. Keys and arguments are left out, as they may be passwords. */
export function logActivity(): void {
  const name = "--verbose";
  hooks.afterInit.on(name, () => log("config loaded"));
  hooks.afterStartup.on(name, () => log("started"));
  hooks.beforeExit.on(name, () => log("exiting"));
  hooks.beforeCommand.on(name, ({ name: command }) => log(`command ${command}`));
  hooks.promptOpened.on(name, ({ title }) => log(`prompt ${title}`));
  shellHooks.chromiumStarted.on(name, ({ process: { program, pid } }) => log(`${program} runs as process ${pid}`));
  shellHooks.opened.on(name, () => log("window opened"));
  webHooks.loaded.on(name, ({ url, nosave }) => log(`loaded ${nosave ? "a nosave page" : url}`));
}
