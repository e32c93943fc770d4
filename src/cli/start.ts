import { resolve } from "node:path";
import { pageScript } from "../chromium/frame";
import { describeError } from "../core/errors";
import { exit } from "../core/exit";
import { hooks } from "../core/hooks";
import { onMessage, reportError, warn } from "../core/message";
import { ignore } from "../core/time";
import { currentWindow, showBuffer } from "../core/window";
import { shellScript } from "../shell/assets";
import { isVisible } from "../shell/chromium";
import { currentProfile, lockProfile } from "../store/profile";
import { isWebBuffer } from "../web/buffer";
import { loadConfig, useConfigFiles } from "./config-files";
import type { CommandLine } from "./flags";
import { evaluateCode, loadFile } from "./user-code";

/** Reports a failure that ends a run that nobody watches. */
function fail(error: unknown): Promise<never> {
  console.error(`keel: ${describeError(error)}`);
  return exit(1);
}

function handleProcessEvents(onFault: (error: unknown) => unknown): void {
  process.on("uncaughtException", onFault).on("unhandledRejection", onFault);
  process
    .on("SIGINT", () => exit(130))
    .on("SIGTERM", () => exit(143))
    .on("SIGHUP", () => exit(129));
  onMessage(({ text, level }) => {
    if (level !== "info" || !isVisible()) console.error(level === "info" ? text : `keel: ${text}`);
  });
}

async function openOperands(operands: readonly string[], awaitLoads: boolean): Promise<void> {
  const buffers = [];
  for (const operand of operands) {
    const buffer = await hooks.openArgument.run(operand);
    if (buffer) buffers.push(buffer);
    else warn(`Cannot open ${operand}`);
  }
  if (buffers[0]) showBuffer(buffers[0]);
  const loads = Promise.all(buffers.filter(isWebBuffer).map((buffer) => buffer.load(buffer.url).catch(reportError)));
  if (awaitLoads) await loads;
}

async function evaluateAndPrint(code: string): Promise<void> {
  const value = await evaluateCode(code);
  if (value !== undefined) await Bun.write(Bun.stdout, `${typeof value === "string" ? value : Bun.inspect(value)}\n`);
}

export async function start(line: CommandLine): Promise<void> {
  const script = line.value("script");
  const ends = script !== undefined || line.has("quit");
  handleProcessEvents(ends ? fail : (error) => reportError(error));
  if (isVisible()) Promise.all([shellScript(), pageScript()]).catch(ignore);

  useConfigFiles({ config: line.value("config") });
  await loadConfig().catch(fail);
  currentProfile();
  if (!ends) lockProfile();
  await hooks.afterInit.run();

  const evaluations = line.given.filter(({ name }) => name === "eval");
  if (!ends) await hooks.firstBuffers.run();
  if (script === undefined) await openOperands(line.operands, evaluations.length > 0);
  if (!ends) currentWindow();
  await hooks.afterStartup.run();

  for (const { value } of evaluations) await evaluateAndPrint(value).catch(isVisible() ? reportError : fail);
  if (script !== undefined) {
    process.argv = [process.execPath, resolve(script), ...line.operands];
    await loadFile(resolve(script)).catch(fail);
  }
  if (ends) await exit();
  // With no window, nothing else would keep Bun running.
  setInterval(ignore, 2 ** 30);
}
