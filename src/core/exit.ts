import { hooks } from "./hooks";

const stages: (() => unknown)[] = [];
let exiting: Promise<never> | undefined;

/** Adds a last step, after `hooks.beforeExit`. The steps run newest first. */
export function atExit(stage: () => unknown): void {
  stages.unshift(stage);
}

export function isExiting(): boolean {
  return exiting !== undefined;
}

/** Ends Keel without asking. */
export function exit(code = Number(process.exitCode ?? 0)): Promise<never> {
  exiting ??= Promise.resolve().then(async () => {
    await hooks.beforeExit.run();
    for (const stage of stages) await Promise.try(stage).catch(console.error);
    process.exit(code);
  });
  return exiting;
}

/** Ends Keel, unless a handler of `hooks.mayQuit` objects. */
export async function quit(code?: number): Promise<void> {
  if ((await hooks.mayQuit.run()) !== false) await exit(code);
}
