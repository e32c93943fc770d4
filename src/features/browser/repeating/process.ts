import {
  type Buffer,
  defineMode,
  defineSetting,
  detached,
  type Mode,
  type ModeSpec,
  reportError,
  type Undo,
  UserError,
  z,
} from "keel/core";

/** Something to do again and again in a buffer. */
export interface Process<B extends Buffer = Buffer> {
  /** The seconds from the end of one action to the start of the next. Without it, only `trigger` starts one. */
  readonly every?: number | ((buffer: B) => number | undefined);
  /** Calls `fire` whenever the action is due, until the function that it returns is called. */
  trigger?(buffer: B, fire: () => void): Undo;
  /** While this gives false, the action is skipped. */
  when?(buffer: B): boolean | Promise<boolean>;
  /** When this gives true, the mode ends. */
  until?(buffer: B): boolean | Promise<boolean>;
  /** Never runs twice at once. If it throws, that is reported and the mode ends. */
  action(buffer: B): unknown;
}

declare module "keel/core" {
  interface FeatureSettings {
    process: Process | undefined;
  }
}

defineSetting({
  name: "process",
  doc: "What process-mode does in a buffer: { action, every, trigger, when, until }.",
  schema: z
    .custom<Process>((value) => typeof (value as Process)?.action === "function", "Expected an action")
    .optional(),
  default: undefined,
});

/** Longer than this, a timer fires at once. */
const longestMs = 2 ** 31 - 1;

export function startProcess<B extends Buffer>(mode: string, process: Process<B>, buffer: B): Undo {
  let timer: Timer | undefined;
  let state: "waiting" | "acting" | "due again" | "stopped" = "waiting";

  function schedule(): void {
    const seconds = typeof process.every === "function" ? process.every(buffer) : process.every;
    if (seconds !== undefined) timer = setTimeout(fire, Math.min(seconds * 1000, longestMs));
  }

  async function act(): Promise<void> {
    if (await process.until?.(buffer)) return buffer.disableMode(mode);
    if (((await process.when?.(buffer)) ?? true) && state !== "stopped") await process.action(buffer);
    if (state === "stopped") return;
    const again = state === "due again";
    state = "waiting";
    if (again) fire();
    else schedule();
  }

  function fire(): void {
    if (state === "acting") state = "due again";
    if (state !== "waiting") return;
    state = "acting";
    clearTimeout(timer);
    detached(act).catch((error) => {
      if (state === "stopped") return undefined;
      reportError(error, mode);
      return buffer.disableMode(mode);
    });
  }

  schedule();
  const release = process.trigger?.(buffer, fire);
  return () => {
    state = "stopped";
    clearTimeout(timer);
    release?.();
  };
}

defineMode({
  name: "process-mode",
  doc: "Keep doing what this buffer's process setting says: an action, on a timer or a trigger.",
  kind: "document-buffer",
  enable(buffer) {
    const process = buffer.setting("process");
    if (!process) throw new UserError("process-mode needs the setting process, such as { every: 5, action() {} }");
    return startProcess("process-mode", process, buffer);
  },
});

/** Defines a mode that inherits from process-mode, and runs a process in each buffer that has it. */
export function defineProcessMode<B extends Buffer = Buffer>(spec: ModeSpec<B> & Process<B>): Mode {
  return defineMode<B>({
    kind: "document-buffer",
    parent: "process-mode",
    ...spec,
    async enable(buffer) {
      const cleanup = await spec.enable?.(buffer);
      const stop = startProcess(spec.name, spec, buffer);
      return () => {
        stop();
        return typeof cleanup === "function" && cleanup();
      };
    },
  });
}
