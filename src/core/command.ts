import type { z } from "zod";
import { asActivity } from "./activity";
import { type Advice, AdviceTable } from "./advice";
import { type ArgSchemas, isRepeatable, resolveArgs } from "./arg";
import type { Buffer } from "./buffer";
import { blamedLocation, type SourceLocation, stackLocations, UserError } from "./errors";
import { hooks } from "./hooks";
import { type Invocation, type RunOptions, running } from "./invocation";
import { reportError } from "./message";
import type { Undo } from "./owner";
import { redraw } from "./redraw";
import { Registry } from "./registry";
import { currentWindow, listWindows } from "./window";

export type Args<Schemas extends ArgSchemas> = { [Name in keyof Schemas]: z.output<Schemas[Name]> };

export interface CommandSpec<Schemas extends ArgSchemas = ArgSchemas> {
  readonly name: string;
  readonly doc: string;
  /** Makes this the command's method for buffers that have the mode. Without it, it serves everywhere else. */
  readonly mode?: string;
  /** In the order in which `run` takes them and prompts ask for them. */
  readonly args?: Schemas;
  /** Whether `execute-command` offers it in a buffer. */
  readonly available?: (buffer: Buffer) => boolean;
  run(args: Args<Schemas>, invocation: Invocation): unknown;
}

export interface Method extends CommandSpec {
  /** Where it was defined. */
  readonly source: SourceLocation | undefined;
}

export interface Command {
  readonly name: string;
  readonly doc: string;
  readonly methods: readonly Method[];
}

const methods = new Registry<{ name: string; method: Method }>("command");
const commandAdvice = new AdviceTable<Invocation>();
const coreFolder = `${import.meta.dir}/`;

const methodKey = (name: string, mode = ""): string => `${name} ${mode}`;

/** Defines a command, in place of any of the same name and mode. Keys, prompts and `run` can then call it. */
export function defineCommand<Schemas extends ArgSchemas = Record<never, never>>(spec: CommandSpec<Schemas>): Undo {
  if (!/^\S+$/.test(spec.name ?? "")) throw new Error(`A command's name must be one word, not "${spec.name}"`);
  if (typeof spec.run !== "function") throw new Error(`Command ${spec.name} has no run function`);
  // Formatting the stack is the costly part, and waits until help asks for it.
  const site = new Error();
  const method: Method = {
    ...(spec as CommandSpec),
    get source() {
      const frames = stackLocations(site.stack).filter(({ file }) => !file.startsWith(coreFolder));
      return frames[0] ?? blamedLocation(site);
    },
  };
  return methods.add({ name: methodKey(spec.name, spec.mode), method });
}

/** All commands, of every mode, by name. */
export function listCommands(): Command[] {
  const byName = Map.groupBy(
    methods.list().map(({ method }) => method),
    ({ name }) => name,
  );
  return [...byName]
    .map(([name, own]) => ({ name, doc: (own.find(({ mode }) => !mode) ?? own[0])?.doc ?? "", methods: own }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The method that running `name` in these buffers would use: that of the newest mode, else the general one. */
export function findMethod(name: string, buffers: readonly Buffer[]): Method | undefined {
  for (const mode of buffers.flatMap((buffer) => buffer.modeLineage)) {
    const found = methods.find(methodKey(name, mode.name));
    if (found) return found.method;
  }
  return methods.find(methodKey(name))?.method;
}

function findMethodHere(name: string): Method | undefined {
  // A general command must not cause the first window, and its start page, to be made.
  const general = listWindows().length === 0 && findMethod(name, []);
  if (general) return general;
  const { inputBuffer, buffer } = currentWindow();
  return findMethod(name, [inputBuffer, buffer]);
}

function methodHere(name: string): Method {
  const method = findMethodHere(name);
  if (method) return method;
  const modes = listCommands()
    .find((command) => command.name === name)
    ?.methods.map(({ mode }) => mode);
  throw new UserError(modes ? `${name} works only with ${modes.join(" or ")}` : `Unknown command: ${name}`);
}

/** `run`, with a count or other circumstances. A command that takes no count is repeated that many times. */
export function runWith(options: RunOptions, name: string, ...given: unknown[]): Promise<unknown> {
  const invocation: Invocation = { ...options, name, given, args: {}, caller: running.getStore() };
  const body = async (): Promise<unknown> => {
    const method = methodHere(name);
    const schemas = method.args ?? {};
    invocation.args = await resolveArgs(schemas, given, invocation);
    hooks.beforeCommand.emit(invocation);
    let result: unknown;
    for (let times = isRepeatable(schemas) ? Math.max(1, options.count ?? 1) : 1; times > 0; times--) {
      result = await commandAdvice.apply(name, invocation, (advised) => method.run(advised.args, advised));
      // It may have closed the prompt, or left the mode, that it belongs to.
      if (times > 1 && findMethodHere(name) !== method) break;
    }
    hooks.afterCommand.emit(invocation);
    return result;
  };
  return asActivity(() => running.run(invocation, body)).finally(redraw);
}

/** Runs a command. Arguments go in order, or by name in one object; those that are missing are asked for. */
export function run(name: string, ...args: unknown[]): Promise<unknown> {
  return runWith({}, name, ...args);
}

/** Runs a command for a person, as a button does: a failure goes to the message area. */
export function runForUser(name: string, ...args: unknown[]): Promise<unknown> {
  return runWith({ interactive: true }, name, ...args).catch(reportError);
}

/** Runs code before, after or around a command, or all commands with `*`. */
export function advise(command: string, advice: Advice<Invocation>): Undo {
  return commandAdvice.add(command, advice);
}

export function unadvise(command: string, name: string): void {
  commandAdvice.remove(command, name);
}

export function listAdvice(command: string): Advice<Invocation>[] {
  return commandAdvice.list(command);
}
