// The user's configuration: the auto-config file, the files of `inits/` by name, then config.ts.

import { existsSync, readdirSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { UserError } from "../core/errors";
import { reportError } from "../core/message";
import { configPath } from "../store/paths";
import { checkSyntax, importFile, unloadFile, updatingBuffers } from "./load";

/** A path, or `false` for no such file. What is left out is in the config folder. */
export interface ConfigFiles {
  /** `inits/` lies beside it. */
  readonly config?: string | false;
  readonly autoConfig?: string | false;
}

let chosen: ConfigFiles = {};
let loaded: string[] = [];
const failed = new Set<string>();

/** Says which files `loadConfig` reads, and where settings are saved. */
export function useConfigFiles({ config, autoConfig }: ConfigFiles): void {
  chosen = { config: config && resolve(config), autoConfig: autoConfig && resolve(autoConfig) };
}

export function configFiles(): Required<ConfigFiles> {
  const usual = ["config.ts", "config.tsx"].map((name) => configPath(name)).find(existsSync);
  return {
    config: chosen.config ?? usual ?? configPath("config.ts"),
    autoConfig: chosen.autoConfig ?? configPath("auto-config.ts"),
  };
}

function initFiles(config: string): string[] {
  const folder = join(dirname(config), "inits");
  if (!existsSync(folder)) return [];
  return readdirSync(folder)
    .filter((name) => /^[^.#].*(?<!\.d)\.[cm]?[jt]sx?$/.test(name))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .map((name) => join(folder, name));
}

/** Whether the file threw when it was last loaded. */
export function failedToLoad(path: string): boolean {
  return existsSync(path) && failed.has(realpathSync(path));
}

/** Whether there is a configuration, and none of its files threw when it was last loaded. */
export function isConfigWhole(): boolean {
  return chosen.config !== false && failed.size === 0;
}

/** Loads the configuration, or loads it again. A file that throws is reported, and the rest load. Resolves to whether none did. */
export async function loadConfig(): Promise<boolean> {
  const { config, autoConfig } = configFiles();
  if (chosen.config && !existsSync(chosen.config)) throw new UserError(`No such config file: ${chosen.config}`);
  const paths = [autoConfig, ...(config ? [...initFiles(config), config] : [])];
  const files = paths.flatMap((path) => (path && existsSync(path) ? [realpathSync(path)] : []));
  for (const file of files) checkSyntax(file);
  failed.clear();
  await updatingBuffers(async () => {
    for (const file of loaded.toReversed()) unloadFile(file);
    loaded = files;
    for (const file of files) {
      await importFile(file).catch((error) => {
        failed.add(file);
        reportError(error, "Config");
      });
    }
  });
  return failed.size === 0;
}
