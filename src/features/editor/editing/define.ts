// Declares editing commands. Their code loads when the first one runs.

import { type ArgSchemas, type Args, arg, currentTextBuffer, defineCommand, type TextBuffer } from "keel/core";

export const motion = (): typeof import("./motion") => require("./motion");
export const edits = (): typeof import("./edits") => require("./edits");
export const kills = (): typeof import("./kill") => require("./kill");

export function textCommand<Schemas extends ArgSchemas>(
  name: string,
  doc: string,
  run: (buffer: TextBuffer, args: Args<Schemas>) => unknown,
  args?: Schemas,
  mode = "editor-mode",
): void {
  defineCommand({ name, doc, mode, args, run: async (given) => void (await run(currentTextBuffer(), given)) });
}

export const timesArg = arg.count().min(0, "cannot be negative");
const counted = { count: arg.count() };

export function countCommand(name: string, doc: string, run: (buffer: TextBuffer, count: number) => unknown): void {
  textCommand(name, doc, (buffer, { count }) => run(buffer, count), counted);
}

/** For what can be done several times, but not backwards. */
export function timesCommand(name: string, doc: string, run: (buffer: TextBuffer, count: number) => unknown): void {
  textCommand(name, doc, (buffer, { count }) => run(buffer, count), { count: timesArg });
}
