import {
  arg,
  type Buffer,
  commandSource,
  currentBuffer,
  defineArg,
  defineCommand,
  findMethod,
  inputBuffer,
  promptOne,
  run,
  UserError,
  z,
} from "keel/core";
import { defineProcessMode } from "./process";

const repeats = new WeakMap<Buffer, { seconds: number; command: string; args: readonly unknown[] }>();

async function askCommand(): Promise<string> {
  return (await promptOne({ label: "Command to repeat", sources: [commandSource([currentBuffer()])] })).name;
}

defineProcessMode({
  name: "repeat-mode",
  doc: "Choose a command, and run it every second while this buffer has the keyboard.",
  label: (buffer) => `repeat ${repeats.get(buffer)?.command ?? ""}`.trim(),
  async enable(buffer) {
    if (!repeats.has(buffer)) repeats.set(buffer, { seconds: 1, command: await askCommand(), args: [] });
    return () => repeats.delete(buffer);
  },
  every: (buffer) => repeats.get(buffer)?.seconds,
  // A command acts on the current buffer, so it waits while another one, or a prompt, is that.
  when: (buffer) => inputBuffer() === buffer,
  action(buffer) {
    const repeat = repeats.get(buffer);
    return repeat && run(repeat.command, ...repeat.args);
  },
});

defineCommand({
  name: "repeat-every",
  doc: "Choose a number of seconds and a command, and keep running it that far apart, until repeat-mode is off.",
  args: {
    seconds: arg.number("Repeat every (seconds)").positive(),
    command: defineArg(z.string(), { type: "command", label: "Command", ask: askCommand }),
    args: defineArg(z.array(z.unknown()), { type: "list", label: "Arguments", ask: () => [] }).default([]),
  },
  async run(repeat) {
    const buffer = currentBuffer();
    if (!findMethod(repeat.command, [buffer])) throw new UserError(`No command ${repeat.command} works here`);
    await buffer.disableMode("repeat-mode");
    repeats.set(buffer, repeat);
    await buffer.enableMode("repeat-mode");
  },
});
