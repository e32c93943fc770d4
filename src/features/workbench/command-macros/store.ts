import {
  currentInvocation,
  defineCommand,
  type Invocation,
  listCommands,
  profileFile,
  run,
  type Undo,
  UserError,
  warn,
} from "keel/core";
import { header, isMacroName, type ParsedMacro, parseMacros, type Step, withMacro } from "./format";

const file = profileFile("macros.txt");
let loaded: { text: string | undefined; macros: ParsedMacro[]; undos: Undo[] } = {
  text: undefined,
  macros: [],
  undos: [],
};

const isCommand = (name: string): boolean => listCommands().some((command) => command.name === name);
const isWithin = (name: string, call: Invocation | undefined): boolean =>
  !!call && (call.name === name || isWithin(name, call.caller));

async function runMacro(name: string): Promise<void> {
  if (isWithin(name, currentInvocation()?.caller)) throw new UserError(`The macro ${name} runs itself`);
  for (const { command, args } of findMacro(name).steps)
    await run(command, ...(Object.keys(args).length > 0 ? [args] : []));
}

/** The macros of the file as it is now, each of them defined as a command. */
export function listMacros(): ParsedMacro[] {
  const text = file.read();
  if (text === loaded.text) return loaded.macros;
  for (const undo of loaded.undos) undo();
  const { macros, problems } = parseMacros(text ?? "");
  loaded = { text, macros, undos: [] };
  for (const { name, steps, lines, problem } of macros) {
    if (problem) continue;
    const doc = `Run a macro of yours: ${steps.map(({ command }) => command).join(", ") || "no steps yet"}.`;
    if (isCommand(name)) problems.push(`${(lines[0] ?? 0) + 1}: There is a command named ${name} already`);
    else loaded.undos.push(defineCommand({ name, doc, run: () => runMacro(name) }));
  }
  for (const problem of problems) warn(`${file.path}:${problem}`);
  return macros;
}

export function findMacro(name: string): ParsedMacro {
  const macro = listMacros().find((other) => other.name === name);
  if (!macro) throw new UserError(`There is no macro named ${name}`);
  if (macro.problem) throw new UserError(`${file.path}:${macro.problem}`);
  return macro;
}

/** What is wrong with a name for a macro, if anything. */
export function nameProblem(name: string): string | undefined {
  if (!isMacroName(name)) return "A macro's name must be one word";
  const isTaken = !listMacros().some((macro) => macro.name === name) && isCommand(name);
  return isTaken ? `There is a command named ${name} already` : undefined;
}

/** Saves a macro, or with no steps deletes it. */
export function saveMacro(name: string, steps: readonly Step[] | undefined): void {
  const problem = nameProblem(name);
  if (problem) throw new UserError(problem);
  file.write(withMacro(file.read() ?? header, name, steps));
  listMacros();
}
