import { isTextBuffer, listBuffers, type TextBuffer, z } from "keel/core";

export const formatSchema = z.object({
  /** A name that iconv-lite knows. */
  encoding: z.string(),
  bom: z.boolean(),
  /** What most lines end in, and new ones will. */
  lineEnd: z.enum(["lf", "crlf", "cr"]),
  /** The last byte of a UTF-16 file of odd length. */
  tail: z.number().optional(),
});

/** How a buffer's text is turned into its file's bytes. */
export type FileFormat = z.infer<typeof formatSchema>;

export const plainFormat: FileFormat = { encoding: "utf-8", bom: false, lineEnd: "lf" };

export interface FileState {
  format: FileFormat;
  /** The encoding that the user asked to read the file in. */
  chosenEncoding?: string;
  /** Where the encoding is a guess, the others that it could be. */
  doubts?: readonly string[];
  /** Whether the text came from the file or went to it. A buffer that merely names a file does not follow it. */
  followed?: boolean;
  /** Identifies the version of the file that was last read or written; absent if there was no file. */
  stamp?: string;
  /** The stamp of a later version that the user has been told of. */
  conflict?: string;
}

const states = new WeakMap<TextBuffer, FileState>();

export function stateOf(buffer: TextBuffer): FileState {
  const state = states.get(buffer) ?? { format: plainFormat };
  states.set(buffer, state);
  return state;
}

export type FileBuffer = TextBuffer & { file: string };

export function fileBuffers(): FileBuffer[] {
  return listBuffers().filter((buffer): buffer is FileBuffer => isTextBuffer(buffer) && buffer.file !== undefined);
}

export function isUnsaved(buffer: TextBuffer): boolean {
  return buffer.modified && !buffer.temporary;
}

export function unsavedBuffers(): TextBuffer[] {
  return listBuffers().filter(isTextBuffer).filter(isUnsaved);
}
