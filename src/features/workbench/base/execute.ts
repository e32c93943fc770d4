import {
  arg,
  commandSource,
  currentBuffer,
  defineArg,
  defineCommand,
  echo,
  hooks,
  inputBuffer,
  promptOne,
  runWith,
  UserError,
  z,
} from "keel/core";

/** How often each command followed each other one. */
const followers = new Map<string, Map<string, number>>();
/** The commands that were picked by name, the latest last. */
const picked: string[] = [];
let previous = "";

function commandArg(): z.ZodString {
  const ask = async (): Promise<string> => {
    const source = commandSource([currentBuffer()], ({ name }) => picked.lastIndexOf(name));
    const { name } = await promptOne({ label: "Command", sources: [source] });
    if (picked.push(name) > 50) picked.shift();
    return name;
  };
  return defineArg(z.string(), { type: "command", label: "Command", ask });
}

defineCommand({
  name: "execute-command",
  doc: "Pick any command that applies here, and run it.",
  args: { command: commandArg(), count: arg.prefix() },
  run: ({ command, count }) => runWith({ count, interactive: true }, command),
});

defineCommand({
  name: "execute-extended-command",
  doc: "Pick a command, then give every one of its arguments, the optional ones too.",
  args: { command: commandArg() },
  run: ({ command }) => runWith({ interactive: true, askAll: true }, command),
});

hooks.beforeCommand.on("learn what follows what", ({ name, interactive }) => {
  if (!interactive || name.startsWith("execute-") || inputBuffer().kind === "prompt-buffer") return;
  const counts = followers.get(previous) ?? new Map<string, number>();
  followers.set(previous, counts.set(name, (counts.get(name) ?? 0) + 1));
  previous = name;
});

defineCommand({
  name: "execute-predicted-command",
  doc: "Run the command that has most often followed the last one in this session.",
  run: () => {
    const [best] = [...(followers.get(previous) ?? [])].sort(([, a], [, b]) => b - a);
    if (!best) throw new UserError("No command has followed the last one yet");
    echo(`Running ${best[0]}`);
    return runWith({ interactive: true }, best[0]);
  },
});
