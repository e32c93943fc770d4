// Records what the user does in pages, text and legit, to do it again or to write it as a script.

import { chmodSync, existsSync } from "node:fs";
import {
  abbreviatePath,
  arg,
  type Bindings,
  background,
  confirm,
  defineCommand,
  defineKeys,
  defineMode,
  defineSetting,
  defineStatusSection,
  echo,
  isWebBuffer,
  run,
  UserError,
  writeFileSafely,
  z,
} from "keel/core";
import type { Recorder } from "./recorder";
import type { Answer, Recording } from "./steps";

export type { Answer as RecordedAnswer };

declare module "keel/core" {
  interface FeatureSettings {
    recordingIgnore: string[];
  }
}

defineSetting({
  name: "recordingIgnore",
  doc: "Commands that a recording leaves out. The commands that they run for the user, or press keys for, are recorded.",
  schema: z.array(z.string()),
  default: [
    ...["start", "stop", "toggle", "replay", "export"].map((verb) => `${verb}-recording`),
    ...["start", "end", "execute"].map((verb) => `kbdmacro-${verb}`),
    "vi-record-macro",
    "vi-play-macro",
    "repeat-key",
    "universal-argument",
    "legit-dispatch",
    "legit-switch",
    "nothing",
  ],
});

const replaying = (): typeof import("./replay") => require("./replay");

let recorder: Recorder | undefined;
let last: Recording | undefined;
let playing: Promise<void> | undefined;

/** Runs `start`, and answers the prompts, hints and keys that are asked for meanwhile. */
export function withAnswers<T>(answers: readonly Answer[], start: () => Promise<T>): Promise<T | undefined> {
  return (require("./answering") as typeof import("./answering")).answering(answers, start);
}

/** Runs `start`, and waits for the page that it leads to, even one that the site's scripts ask for later. */
export function withLoad<T>(start: () => Promise<T>): Promise<T> {
  return replaying().awaitingLoad(start);
}

/** Types into the focused password field, if the page is of that origin. Without a password, asks for it. */
export function typePassword(origin: string, password?: string): Promise<void> {
  return replaying().enterPassword(origin, password);
}

const counted = (steps: number): string => `${steps} step${steps === 1 ? "" : "s"}`;

function start(): void {
  if (recorder) throw new UserError("A recording is under way already");
  recorder = new (require("./recorder") as typeof import("./recorder")).Recorder();
}

async function stop(): Promise<void> {
  if (!recorder) throw new UserError("Nothing is being recorded");
  const stopping = recorder.stop();
  recorder = undefined;
  const recording = await stopping;
  // A slip of the finger must not cost the recording before.
  if (recording.steps.length > 0) last = recording;
  echo(recording.steps.length > 0 ? `Recorded ${counted(recording.steps.length)}` : "Nothing was recorded");
}

async function finished(): Promise<Recording> {
  if (recorder) await stop();
  if (!last) throw new UserError("Nothing has been recorded");
  return last;
}

defineMode({
  name: "recording-mode",
  doc: "On while start-recording is at work, so that every key passes through Keel.",
  kind: "document-buffer",
  label: false,
  async unboundKey(key, buffer) {
    if (isWebBuffer(buffer)) await recorder?.pageKey(key, buffer);
    return false;
  },
});

defineCommand({ name: "start-recording", doc: "Record commands and typing in pages, text and legit.", run: start });
defineCommand({ name: "stop-recording", doc: "Stop recording, and keep the steps to replay or export.", run: stop });
defineCommand({
  name: "toggle-recording",
  doc: "Start recording commands, or stop.",
  run: () => (recorder ? stop() : start()),
});

defineCommand({
  name: "replay-recording",
  doc: "Do the recorded steps again from this buffer, as often as the count says, until one fails.",
  args: { count: arg.count() },
  run: async ({ count }) => {
    const { steps } = await finished();
    // Keys go on while a replay waits for a page, so the next may be asked for before this one ends.
    const earlier = playing;
    const play = async (): Promise<void> => {
      if (earlier) await background(earlier);
      for (let left = count; left > 0; left--) await replaying().replay(steps);
    };
    const own = play();
    playing = own;
    await own.finally(() => {
      if (playing === own) playing = undefined;
    });
  },
});

defineCommand({
  name: "export-recording",
  doc: "Write the recorded steps as a TypeScript script that runs with no window.",
  args: { file: arg.file("Export the recording to") },
  run: async ({ file }, { interactive }) => {
    const script = (await import("./script")).writeScript(await finished());
    const exists = existsSync(file);
    if (interactive && exists && !(await confirm(`Replace ${abbreviatePath(file)}?`))) return undefined;
    writeFileSafely(file, script);
    if (!exists) chmodSync(file, 0o700);
    if (interactive) await run("find-file", file);
    echo(`Run it with keel --headless --script ${abbreviatePath(file)}`);
    return script;
  },
});

const keys: Bindings = { f9: "toggle-recording", "shift-f9": "replay-recording", "C-f9": "export-recording" };

defineKeys("base-mode", { "cua emacs vi-normal vi-insert": keys });

defineStatusSection({
  name: "recording",
  order: 75,
  css: "#status .status-recording { flex: none; color: var(--error) }",
  render: () => recorder && `● ${counted(recorder.steps.length)}`,
});
