// Ready-made prompts, beside those of core/ask.ts and file-prompt.ts.

import { bufferSource, promptForNumber, promptForString, promptOne, type StringOptions } from "../core/ask";
import type { Buffer } from "../core/buffer";
import { commandSource } from "../core/command-source";
import { currentBuffer } from "../core/window";
import { currentTextBuffer, defineViewModule } from "./api";
import { type FileOptions, promptForFile } from "./file-prompt";

const inline = defineViewModule<{ position: number }>(new URL("./inline.client.ts", import.meta.url));

export function promptForInteger(label: string, options: StringOptions = {}): Promise<number> {
  const validate = (input: string): string | undefined =>
    Number.isInteger(Number(input)) ? options.validate?.(input) : "Type a whole number";
  return promptForNumber(label, { ...options, validate });
}

export function promptForBuffer(label = "Buffer"): Promise<Buffer> {
  return promptOne({ label, sources: [bufferSource({ last: currentBuffer() })] });
}

export function promptForDirectory(label = "Folder", options: FileOptions = {}): Promise<string> {
  return promptForFile(label, { ...options, expect: "directory" });
}

/** Resolves to a command's name. */
export async function promptForCommand(label = "Command"): Promise<string> {
  return (await promptOne({ label, sources: [commandSource([currentBuffer()])] })).name;
}

/** Asks for a line of text right at a place in the current text buffer: by default its point. */
export async function promptAtPoint(
  label: string,
  { position, ...options }: StringOptions & { readonly position?: number } = {},
): Promise<string> {
  const buffer = currentTextBuffer();
  const remove = inline.enable(buffer, { position: position ?? buffer.point.position });
  try {
    return await promptForString(label, options);
  } finally {
    remove();
  }
}
