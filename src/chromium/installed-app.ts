// Installing the shell app takes a quarter of a new profile's start, and every nosave start has a new profile. So the
// files that an install leaves are cached for the next one. If they do not work, the app is installed as usual.

import { cpSync, existsSync, mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { cachePath } from "../store/paths";
import { attempt } from "./folder";

/** The register of apps, and their icons. */
const parts = ["Default/Sync Data", "Default/Web Applications"];

function copy(from: string, to: string): void {
  for (const part of parts) cpSync(join(from, part), join(to, part), { recursive: true });
}

/** The cached install for one data folder. Each build of Chromium has its own. */
export class InstalledApp {
  readonly #isNew: boolean;

  constructor(
    private readonly program: string,
    private readonly dataFolder: string,
  ) {
    this.#isNew = !parts.some((part) => existsSync(join(dataFolder, part)));
  }

  get #cache(): string {
    const { size, mtimeMs } = statSync(this.program);
    return cachePath("shell-app", `${size}-${Math.round(mtimeMs)}`);
  }

  /** Call it before Chromium starts. */
  restore(): void {
    if (this.#isNew) attempt(() => copy(this.#cache, this.dataFolder));
  }

  /** Call it right after an install. Only a new profile is copied, as it holds nothing of the user's yet. */
  keep(): void {
    if (!this.#isNew) return;
    const partial = cachePath("shell-app", `partial-${process.pid}`);
    attempt(() => {
      mkdirSync(partial, { recursive: true, mode: 0o700 });
      copy(this.dataFolder, partial);
      rmSync(this.#cache, { recursive: true, force: true });
      renameSync(partial, this.#cache);
    });
    attempt(() => rmSync(partial, { recursive: true, force: true }));
  }
}
