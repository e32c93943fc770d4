import {
  type ArgSchemas,
  arg,
  argInfo,
  type Buffer,
  type Command,
  currentWebBuffer,
  defineArg,
  defineCommand,
  definePage,
  echo,
  hooks,
  isWebBuffer,
  listCommands,
  openPage,
  pageOf,
  promptForString,
  promptOne,
  UserError,
  z,
} from "keel/core";
import type { Step } from "./format";
import { findMacro, listMacros, nameProblem, saveMacro } from "./store";

const macroNames = (): string[] => listMacros().map(({ name }) => name);

hooks.afterInit.first("define the saved macros", () => void listMacros());

definePage({
  name: "macro",
  title: ({ req }) => `Macro ${req.query("name")}`,
  css: ".argument { margin-left: 14px } .buttons { text-align: right } .buttons button { margin-left: 6px }",
  render: async ({ req }) => (await import("./page")).MacroEditor(req.query("name") ?? ""),
});

function askName(): Promise<string> {
  return promptForString("Macro to edit or make", { completions: macroNames(), validate: nameProblem });
}

defineCommand({
  name: "edit-macro",
  doc: "Put a new command together from existing ones, or change one that was made so.",
  args: { name: defineArg(z.string(), { type: "string", label: "Macro", ask: askName }) },
  async run({ name }) {
    if (!macroNames().includes(name)) saveMacro(name, []);
    await openPage("macro", { name: findMacro(name).name });
  },
});

defineCommand({
  name: "delete-macro",
  doc: "Choose a macro, and delete it with its command.",
  args: { name: arg.choice("Delete macro", macroNames) },
  run({ name }) {
    saveMacro(name, undefined);
    echo(`Deleted the macro ${name}`);
  },
});

const isEditor = (buffer: Buffer): boolean => isWebBuffer(buffer) && pageOf(buffer.url)?.name === "macro";

/** Defines a command that changes the steps of the macro whose page is current. */
function defineEdit<Schemas extends ArgSchemas>(
  name: string,
  doc: string,
  args: Schemas,
  edit: (steps: readonly Step[], given: z.output<z.ZodObject<Schemas>>) => Step[] | Promise<Step[]>,
): void {
  defineCommand({
    name,
    doc,
    args,
    available: isEditor,
    async run(given) {
      const buffer = currentWebBuffer();
      if (!isEditor(buffer)) throw new UserError("This works in the page that edit-macro opens");
      const macro = findMacro(new URL(buffer.url).searchParams.get("name") ?? "");
      saveMacro(macro.name, await edit(macro.steps, given as never));
      await buffer.reload();
    },
  });
}

function stepAt(steps: readonly Step[], number: number): Step {
  const step = steps[number - 1];
  if (!step) throw new UserError(`The macro has no step ${number}`);
  return step;
}

function commandNamed(name: string): Command {
  const command = listCommands().find((other) => other.name === name);
  if (!command) throw new UserError(`Unknown command: ${name}`);
  return command;
}

/** All commands, as the macro will run in another buffer than this. */
async function askCommand(): Promise<string> {
  const columns = [
    { name: "Command", text: ({ name }: Command) => name },
    { name: "What it does", text: ({ doc }: Command) => doc, width: 2 },
  ];
  return (await promptOne({ label: "Add command", sources: [{ name: "Commands", items: listCommands(), columns }] }))
    .name;
}

/** What typed text means to a schema: itself, or else a number, a truth value or a list. */
function valueFor(schema: z.ZodType, text: string): unknown {
  if (schema.safeParse(text).success) return text;
  try {
    const value = JSON.parse(text.replace(/^yes$/, "true").replace(/^no$/, "false"));
    return schema.safeParse(value).success ? value : undefined;
  } catch {
    return undefined;
  }
}

async function askArguments({ command, args: old }: Step): Promise<Step["args"]> {
  const schemas: ArgSchemas = Object.assign({}, ...commandNamed(command).methods.map(({ args }) => args));
  const args: Record<string, unknown> = {};
  for (const [key, schema] of Object.entries(schemas)) {
    const { label = key, type = "value" } = argInfo(schema) ?? {};
    const input = typeof old[key] === "string" ? old[key] : (JSON.stringify(old[key]) ?? "");
    const validate = (text: string): string | undefined =>
      text && valueFor(schema, text) === undefined ? `Type a ${type}, or nothing` : undefined;
    const text = await promptForString(label, { input, validate, history: false });
    if (text) args[key] = valueFor(schema, text);
  }
  return args;
}

const step = (label = "Step"): z.ZodNumber => arg.number(label).int();
const given = (): z.ZodOptional<z.ZodRecord> => z.record(z.string(), z.unknown()).optional();

defineEdit(
  "add-macro-step",
  "Choose a command to add at the end of this macro.",
  { command: defineArg(z.string(), { type: "command", label: "Command", ask: askCommand }), args: given() },
  (steps, { command, args = {} }) => [...steps, { command: commandNamed(command).name, args }],
);
defineEdit(
  "set-macro-step-arguments",
  "Give one of this macro's steps its arguments, so that it does not ask for them.",
  { step: step(), args: given() },
  async (steps, { step: number, args }) => {
    const old = stepAt(steps, number);
    return steps.with(number - 1, { ...old, args: args ?? (await askArguments(old)) });
  },
);
defineEdit(
  "move-macro-step",
  "Move one of this macro's steps.",
  { step: step(), to: step("To").min(1) },
  (steps, { step: from, to }) => steps.toSpliced(from - 1, 1).toSpliced(to - 1, 0, stepAt(steps, from)),
);
defineEdit("remove-macro-step", "Take a step out of this macro.", { step: step() }, (steps, { step: number }) =>
  steps.filter((other) => other !== stepAt(steps, number)),
);
