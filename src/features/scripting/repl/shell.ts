import { readdirSync } from "node:fs";
import { delimiter } from "node:path";
import { expandPath, isDirectory, shellCommand, startProgram, UserError } from "keel/core";
import type { Evaluation, Suggestions } from "./cell-type";

export async function evaluate(input: string, { print, signal }: Evaluation): Promise<void> {
  const child = startProgram(shellCommand(input, { own: true }));
  const end = (): void => child.stop();
  signal.addEventListener("abort", end);
  const relay = async (stream: ReadableStream<Uint8Array>): Promise<void> => {
    const decoder = new TextDecoder();
    for await (const bytes of stream) print(decoder.decode(bytes, { stream: true }));
  };
  const [status] = await Promise.all([child.exited, relay(child.stdout), relay(child.stderr)]);
  signal.removeEventListener("abort", end);
  if (status !== 0) throw new UserError(`Exit status ${status}`);
}

const namesIn = (folder: string): string[] => (isDirectory(folder) ? readdirSync(folder) : []);

/** Programs for the first word of a command, and files for the others. */
export function suggest(before: string): Suggestions {
  const [word = "", folder = "", typed = ""] = /([^\s;|&(]*\/)?([^\s;|&(/]*)$/.exec(before.slice(-2000)) ?? [];
  const isProgram = !folder && /(^|[;|&(\n])\s*$/.test(before.slice(0, before.length - word.length));
  const folders = isProgram ? (process.env.PATH ?? "").split(delimiter) : [expandPath(folder)];
  const names = [...new Set(folders.flatMap(namesIn))].filter((name) => name.startsWith(typed)).sort();
  const finish = (name: string): string =>
    name.replace(/[^\p{L}\d_.,+:@%=-]/gu, "\\$&") + (!isProgram && isDirectory(expandPath(folder + name)) ? "/" : "");
  return { replace: typed.length, items: names.map(finish) };
}
