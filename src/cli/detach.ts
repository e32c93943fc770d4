// `--wait` returns when its buffer closes, so a Keel that it starts must be a process of its own, which stays.

import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../core/errors";
import { keelRoot } from "../store/paths";
import { readFileText } from "../store/read";
import type { CommandLine } from "./flags";
import { runtimePath, shortHash } from "./socket/path";

/** Git sets these for its editor. In a Keel that outlives the commit they would misdirect every later Git command. */
const callersGit = /^GIT_(DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR|CONFIG_PARAMETERS|REFLOG_ACTION|AUTHOR_\w+)$/;

let started: { child: Bun.Subprocess; log: string } | undefined;

/** Starts a Keel with the same flags, once. Later calls throw if it has failed. */
export function startDetached(line: CommandLine, socket: string): void {
  if (started) {
    if (!started.child.exitCode) return;
    const said = readFileText(started.log).trim().split("\n").at(-1);
    throw new UserError(said?.replace(/^keel: /, "") || "Keel exited as it started");
  }
  const flags = line.given.flatMap(({ name, value }) => (name === "wait" ? [] : `--${name}${value && `=${value}`}`));
  const log = runtimePath(`${shortHash(socket)}.log`);
  const stderr = openSync(log, "w", 0o600);
  const child = Bun.spawn([join(keelRoot, "bin/keel"), ...flags], {
    env: Object.fromEntries(Object.entries(process.env).filter(([name]) => !callersGit.test(name))),
    stdio: ["ignore", "ignore", stderr],
    detached: true,
  });
  closeSync(stderr);
  child.unref();
  started = { child, log };
}
