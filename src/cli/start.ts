// The order of start-up, once Keel's code has loaded.

import { resolve } from "node:path";
import "../index";
import { pageScript } from "../chromium/frame";
import { describeError } from "../core/errors";
import { atExit, exit, isExiting } from "../core/exit";
import { hooks } from "../core/hooks";
import { onMessage, reportError, warn } from "../core/message";
import { ignore } from "../core/time";
import { currentWindow } from "../core/window";
import { systemInformation } from "../features/workbench/help/index";
import { shellScript } from "../shell/assets";
import { closeChromiumIfMoved, isVisible } from "../shell/chromium";
import { decodeText } from "../store/decode";
import { lockProfile, profiles, settleProfile } from "../store/profile";
import { loadConfig, useConfigFiles } from "../user-code/config-files";
import { type EvalScope, evaluateCode, loadFile, provideModules } from "../user-code/load";
import type { CommandLine } from "./flags";
import { openOperands } from "./operands";
import { complain, formatValue, print } from "./output";
import { newSession } from "./socket/requests";
import { serveRequests } from "./socket/server";
import { watchUnattended } from "./unattended";

/** Reports a failure that ends a run that nobody watches. */
function fail(error: unknown): Promise<never> {
  if (!isExiting()) complain(describeError(error));
  return exit(1);
}

function handleProcessEvents(line: CommandLine): void {
  const unwatched = line.ends || (!isVisible() && line.has("no-socket") && line.has("config"));
  const onFault = unwatched ? fail : (error: unknown): void => reportError(error);
  process.on("uncaughtException", onFault).on("unhandledRejection", onFault);
  process
    .on("SIGINT", () => exit(130))
    .on("SIGTERM", () => exit(143))
    .on("SIGHUP", () => exit(129));
  // What a script wrote with `process.stdout.write` may still be on its way to a slow reader.
  if (!isVisible())
    atExit(() => new Promise<void>((resolve) => process.stdout.on("error", () => resolve()).end(() => resolve())));
  onMessage(({ text, level, error }) => {
    // Closing Chromium cuts off whatever was still being asked of its pages.
    if (isExiting() && error instanceof Error && /^(TargetClose|ConnectionClosed)Error$/.test(error.name)) return;
    if (level !== "info") complain(text);
    else if (!isVisible() || line.has("verbose")) console.error("%s", text);
  });
}

async function configure(line: CommandLine): Promise<void> {
  useConfigFiles({
    config: line.value("config") ?? (line.has("no-config") ? false : undefined),
    autoConfig: line.value("auto-config") ?? (line.has("no-auto-config") ? false : undefined),
  });
  const sound = await loadConfig();
  // Such a config is the whole job, and nobody can reach this Keel to carry on.
  const isJob = !isVisible() && !line.ends && line.code.length === 0 && line.has("no-socket") && line.has("config");
  if (!sound && isJob) await exit(1);
  settleProfile();
  await closeChromiumIfMoved();
  if (!line.ends) lockProfile();
}

function profileTable(): string {
  const width = Math.max(...profiles.list().map(({ name }) => name.length));
  return profiles
    .list()
    .map(({ name, doc }) => `${name.padEnd(width)}  ${doc}`)
    .join("\n");
}

async function runScript(script: string, args: readonly string[]): Promise<unknown> {
  const path = resolve(script === "-" ? "[stdin].ts" : script);
  process.argv.splice(1, Number.POSITIVE_INFINITY, path, ...args);
  if (script !== "-") return loadFile(path);
  // As a module in the current folder, it can import the files there.
  const contents = decodeText(await Bun.stdin.bytes());
  provideModules();
  Bun.plugin({ name: "stdin", setup: (build) => void build.module(path, () => ({ contents, loader: "ts" })) });
  return import(path);
}

async function runCode({ code }: CommandLine): Promise<void> {
  const scope: EvalScope = Object.create(null);
  for (const { name, value } of code) {
    const work = name === "load" ? loadFile(resolve(value)) : evaluateCode(value, scope).then(formatValue).then(print);
    await work.catch(isVisible() ? reportError : fail);
  }
}

async function startUp(line: CommandLine): Promise<void> {
  await configure(line);
  await hooks.afterInit.run();
  if (line.has("list-profiles")) return print(profileTable());
  if (line.has("system-information")) return print(await systemInformation());

  const script = line.value("script");
  if (!line.ends) await hooks.firstBuffers.run();
  if (script === undefined) {
    const loaded = line.ends || line.code.length > 0;
    const { failures } = await openOperands(line.operands, { cwd: process.cwd(), loaded });
    for (const failure of failures) warn(failure);
    if (line.ends && failures.length > 0) process.exitCode = 1;
  }
  if (!line.ends) currentWindow();
  await hooks.afterStartup.run();
  serveRequests(newSession);

  await runCode(line);
  if (script !== undefined) await runScript(script, line.operands);
}

export async function start(line: CommandLine): Promise<void> {
  let starting = true;
  handleProcessEvents(line);
  if (line.has("verbose")) (await import("./verbose")).logActivity();
  if (isVisible()) Promise.all([shellScript(), pageScript()]).catch(ignore);
  else watchUnattended(() => starting, fail);
  await startUp(line).catch(fail);
  if (line.ends) await exit();
  starting = false;
  // With no window, nothing else would keep Bun running.
  setInterval(ignore, 2 ** 30);
}
