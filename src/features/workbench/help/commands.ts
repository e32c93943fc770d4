import {
  arg,
  bindingName,
  currentTextBuffer,
  defineArg,
  defineCommand,
  echo,
  holdKeys,
  inputBuffer,
  type Lookup,
  lookupKey,
  openPage,
  parseKeys,
  readKey,
  run,
  settings,
  z,
} from "keel/core";
import { helpPage } from "./page";
import type { Kind } from "./topics";

helpPage("help", "Help", async () => (await import("./manual")).contents);
helpPage("manual", "Manual", async () => (await import("./manual")).manual);
helpPage("tutorial", "Tutorial", async () => (await import("./manual")).tutorial);
helpPage("api", "API", async () => (await import("./manual")).api);
helpPage("commands", "Commands", async () => (await import("./describe-command")).commandList);
helpPage("settings", "Settings", async () => (await import("./describe-setting")).settingList);
helpPage(
  "describe",
  ({ req }) => `Help: ${req.query("name")}`,
  async () => (await import("./describe")).describe,
);

for (const [name, page, doc] of [
  ["help", "help", "Open the list of Keel's guides and references."],
  ["manual", "manual", "Open the whole manual, with the tutorial at its head."],
  ["tutorial", "tutorial", "Open the guide for beginners, which shows the keys of your keyscheme."],
  ["list-settings", "settings", "Open a page of every setting, with buttons that change and save them."],
] as const) {
  defineCommand({ name, doc, run: () => openPage(page) });
}

const describers: [noun: string, kinds: readonly Kind[], doc: string][] = [
  [
    "any",
    ["command", "setting", "mode", "function", "variable", "class"],
    "Search all that is documented, and read about the pick.",
  ],
  ["command", ["command"], "Read about a command: its arguments, keys and source."],
  ["function", ["function"], "Read the signature and documentation of a function of Keel's API."],
  ["variable", ["variable", "setting"], "See the value and documentation of a hook, a registry or a setting."],
  ["class", ["class", "mode"], "Browse the settings and members of a kind of buffer, a mode or another class."],
  ["slot", ["setting"], "Read about a setting, and configure it."],
  ["mode", ["mode"], "Read about a mode: its keys, commands and settings."],
];

for (const [noun, kinds, doc] of describers) {
  defineCommand({
    name: `describe-${noun}`,
    doc,
    args: { name: arg.string("Name").optional() },
    run: async ({ name }) => {
      const { findTopic, pickTopic } = await holdKeys(import("./topics"));
      const topic = name === undefined ? await pickTopic(`Describe ${noun}`, kinds) : findTopic(name, kinds);
      return openPage("describe", { kind: topic.kind, name: topic.name });
    },
  });
}

defineCommand({
  name: "describe-key",
  doc: "Press a key sequence, and read about what it runs here.",
  args: { keys: arg.string("Keys").optional() },
  run: async ({ keys }) => {
    const buffer = inputBuffer();
    const given = keys === undefined ? undefined : parseKeys(keys);
    let found: Lookup | undefined;
    while (found?.binding === undefined) {
      const prefix = found?.sequence ?? "";
      const next = given?.shift();
      if (given && !next) return echo(`${prefix} is a prefix`);
      const key = next ? { name: next } : await readKey(`Describe key: ${prefix}`, { cancellable: false });
      found = lookupKey(buffer, key, prefix);
      if (!found) return echo(`${prefix} ${key.name} is not bound`.trim());
    }
    const { sequence, binding, keymap } = found;
    echo(`${sequence} runs ${typeof binding === "function" ? binding : bindingName(binding)}, from ${keymap.name}`);
    if (typeof binding === "function") return undefined;
    return openPage("describe", { kind: "command", name: typeof binding === "string" ? binding : binding[0] });
  },
});

defineCommand({
  name: "apropos-command",
  doc: "List the commands whose names contain some text, with their keys.",
  args: { text: arg.string("Commands containing") },
  run: ({ text }) => openPage("commands", { containing: text }),
});

defineCommand({
  name: "configure-setting",
  doc: "Change a setting now, and save it to the auto-config file for later sessions.",
  args: {
    name: arg.choice("Setting", () => settings.list().map(({ name }) => name)),
    // The value is asked for below, where the setting is known.
    value: defineArg(z.unknown(), { type: "value", label: "Value", ask: () => undefined }).optional(),
    scope: arg.string("Buffer kind, mode or global").default("global"),
  },
  run: async ({ name, value, scope }) => (await holdKeys(import("./configure"))).configureSetting(name, value, scope),
});

defineCommand({
  name: "find-source",
  doc: "Open a file in the editor at a line.",
  args: { file: arg.existingFile("Source file"), line: arg.number("Line").default(1) },
  run: async ({ file, line }) => {
    await run("find-file", file);
    currentTextBuffer().point.moveToLine(line);
  },
});
