// The door to files. The code that reads and writes them loads with the first.

import { type Buffer, expandPath, Hook, isDirectory, isTextBuffer, type TextBuffer } from "keel/core";
import type { SaveOptions } from "./save";
import { fileBuffers, isUnsaved, unsavedBuffers } from "./state";

export const visiting = (): typeof import("./visit") => require("./visit");
export const reverting = (): typeof import("./revert") => require("./revert");
export const saving = (): typeof import("./save") => require("./save");

export const fileHooks = {
  openDirectory: new Hook<[path: string], Buffer>(
    "A folder was asked for as a file. Return a buffer that shows it.",
    "until-success",
  ),
  moved: new Hook<[from: string, to: string]>("Keel has moved or renamed a file or a folder."),
};

/** The buffer of a file, which is read if no buffer has it yet. It is not shown. */
export async function visitFile(file: string): Promise<TextBuffer> {
  return visiting().visitFile(expandPath(file));
}

/** The buffer of a file or a folder, with the point at `line` and `column`, which count from 1. */
export async function visitPath(path: string, line?: number, column = 1): Promise<Buffer> {
  const buffer = (isDirectory(path) && (await fileHooks.openDirectory.run(path))) || (await visitFile(path));
  if (line !== undefined && isTextBuffer(buffer)) buffer.point.moveToLine(line, Math.max(0, column - 1));
  return buffer;
}

/** The buffer that has a file, if one does. */
export function findFileBuffer(file: string): TextBuffer | undefined {
  return fileBuffers().length > 0 ? visiting().bufferOfFile(expandPath(file)) : undefined;
}

/** Writes a buffer to its file. Where a person would be asked a question, a script gets an error. */
export async function saveBuffer(buffer: TextBuffer, options: SaveOptions = {}): Promise<void> {
  await saving().saveBuffer(buffer, { ...options, file: options.file && expandPath(options.file) });
}

/** The bytes that saving a buffer would write. */
export function bytesOfBuffer(buffer: TextBuffer): Uint8Array {
  return saving().bytesOf(buffer);
}

/** Another version of a buffer's file as that buffer would hold it: in its encoding, with plain line ends. */
export function decodeLike(buffer: TextBuffer, bytes: Uint8Array): string {
  return (require("./read") as typeof import("./read")).decodeLike(buffer, bytes);
}

/** Asks whether to save each of these buffers that has unsaved edits; by default, of all. Throws `Cancelled`. */
export async function offerToSave(buffers: readonly TextBuffer[] = unsavedBuffers()): Promise<void> {
  const unsaved = buffers.filter(isUnsaved);
  if (unsaved.length > 0) await saving().offerToSave(unsaved);
}

/** Reloads now the unmodified buffers whose files have changed, as otherwise happens a moment later. */
export function reloadChangedFiles(): void {
  if (fileBuffers().length > 0) (require("./watch") as typeof import("./watch")).syncAll();
}

/** Tells the buffers of a file, or of the files in a folder, that it has been moved. */
export function followRename(from: string, to: string): void {
  if (fileBuffers().length > 0) visiting().followRename(expandPath(from), expandPath(to));
  fileHooks.moved.emit(expandPath(from), expandPath(to));
}
