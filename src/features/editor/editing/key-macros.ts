// Keyboard macros: keys recorded from the queue, and pressed again.

import {
  arg,
  type Buffer,
  currentBuffer,
  currentPrompt,
  defineCommand,
  defineMode,
  echo,
  hooks,
  type Key,
  listBuffers,
  pendingInput,
  press,
  type Undo,
  UserError,
} from "keel/core";

const deepest = 100;

let recording: { name: string; keys: Key[]; commandStart: number; undos: Undo[] } | undefined;
let playing = 0;
/** What kbdmacro-start recorded. vi keeps those that have a name in its registers. */
let unnamed: readonly Key[] | undefined;

defineMode({
  name: "kbdmacro-mode",
  doc: "On while a keyboard macro is recorded, so that every key passes through Keel.",
  label: "recording",
  unboundKey: () => false,
});

export function isRecording(): boolean {
  return recording !== undefined;
}

/** Ends a macro that is playing. Without one, what happened is no error. */
export function haltMacro(reason: string): void {
  if (playing > 0) throw new UserError(reason);
}

function record(key: Key): void {
  // A key that a command hands back to the queue comes by twice.
  if (!recording || playing > 0 || recording.keys.at(-1) === key) return;
  const { sequence, count } = pendingInput();
  if (!sequence && count === undefined && !currentPrompt()) recording.commandStart = recording.keys.length;
  recording.keys.push(key);
}

export async function startRecording(name = ""): Promise<void> {
  if (recording) throw new UserError("A macro is being recorded already");
  const watch = (buffer: Buffer): Promise<void> => buffer.enableMode("kbdmacro-mode");
  recording = { name, keys: [], commandStart: 0, undos: [hooks.key.on(record), hooks.bufferShown.on(watch)] };
  await watch(currentBuffer());
}

/** With `byKeys`, the keys of the command that is running are left out. Resolves to the macro's keys. */
export async function stopRecording(byKeys: boolean): Promise<readonly Key[]> {
  if (!recording) throw new UserError("No macro is being recorded");
  const { name, keys, commandStart, undos } = recording;
  recording = undefined;
  for (const undo of undos) undo();
  const macro = byKeys ? keys.slice(0, commandStart) : keys;
  if (!name) unnamed = macro;
  await Promise.all(listBuffers().map((buffer) => buffer.disableMode("kbdmacro-mode")));
  return macro;
}

/** Presses keys until one fails, and resolves to whether none did. */
export async function playKeys(keys: Iterable<Key>): Promise<boolean> {
  if (playing >= deepest) throw new UserError("The macro calls itself too often");
  playing++;
  try {
    for (const key of keys) if (!(await press([{ ...key }]))) return false;
    return true;
  } finally {
    playing--;
  }
}

defineCommand({
  name: "kbdmacro-start",
  doc: "Start recording keys as a macro.",
  run: () => startRecording(),
});

defineCommand({
  name: "kbdmacro-end",
  doc: "Stop recording keys, and keep the macro.",
  run: async (_, { interactive = false }) => {
    await stopRecording(interactive);
    echo("Macro recorded");
  },
});

defineCommand({
  name: "kbdmacro-execute",
  doc: "Press the recorded keys again, as often as the count says, until something fails.",
  args: { count: arg.count() },
  run: async ({ count }, { interactive = false }) => {
    if (recording?.name === "") await stopRecording(interactive);
    if (!unnamed) throw new UserError("No macro has been recorded");
    for (let left = count; left > 0; left--) if (!(await playKeys(unnamed))) return;
  },
});
