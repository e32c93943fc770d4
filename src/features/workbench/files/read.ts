import * as fs from "node:fs";
import { isolateHistory } from "@codemirror/commands";
import {
  abbreviatePath,
  checkReadable,
  readFileBytes,
  readFileStart,
  setting,
  systemCause,
  type TextBuffer,
  UserError,
} from "keel/core";
import { decode, isBinary } from "./encoding";
import { normalise, withOddEnds } from "./line-ends";
import { type FileFormat, plainFormat, stateOf } from "./state";

export interface Contents {
  readonly text: string;
  readonly format: FileFormat;
  /** The places of the line ends that differ from the format's. */
  readonly odd: readonly number[];
  readonly stamp?: string;
  /** Where the encoding is a guess, the others that it could be. */
  readonly doubts?: readonly string[];
}

export function stampOf(file: string): string | undefined {
  try {
    const { mtimeNs, size, ino } = fs.statSync(file, { bigint: true });
    return `${mtimeNs} ${size} ${ino}`;
  } catch {
    return undefined;
  }
}

export function isWritable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.W_OK);
    return true;
  } catch {
    return !fs.existsSync(file);
  }
}

function readBytes(file: string): Buffer | undefined {
  if (!fs.statSync(file, { throwIfNoEntry: false })) return undefined;
  const limit = setting("largestFileMegabytes");
  checkReadable(file, limit);
  if (isBinary(readFileStart(file, 8000))) throw new Error("it is a binary file");
  return readFileBytes(file, limit);
}

/** A file's contents; those of a file that does not exist are empty, and have no stamp. */
export function readContents(file: string, encoding?: string): Contents {
  try {
    // Taken first, so that a change during the reading is noticed later.
    const stamp = stampOf(file);
    const bytes = readBytes(file);
    if (!bytes) return { text: "", format: plainFormat, odd: [] };
    const { text: raw, doubts, ...coding } = decode(bytes, encoding);
    const { text, lineEnd, odd } = normalise(raw);
    return { text, format: { ...coding, lineEnd }, odd, stamp, doubts };
  } catch (error) {
    throw new UserError(`Cannot open ${abbreviatePath(file)}: ${systemCause(error)}`);
  }
}

export function decodeLike(buffer: TextBuffer, bytes: Uint8Array): string {
  return normalise(decode(Buffer.from(bytes), stateOf(buffer).format.encoding).text).text;
}

/** Gives a buffer other contents in one step that can be undone. Points in text that stays the same stay with it. */
export function replaceContents(buffer: TextBuffer, { text, format, odd, doubts }: Contents): void {
  const old = buffer.text;
  const most = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < most && old.charCodeAt(head) === text.charCodeAt(head)) head++;
  while (head + tail < most && old.charCodeAt(old.length - 1 - tail) === text.charCodeAt(text.length - 1 - tail))
    tail++;
  const { position, line, column } = buffer.point;
  buffer.withoutReadOnly(() =>
    buffer.dispatch({
      changes: { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) },
      effects: withOddEnds(buffer.state, odd),
      annotations: isolateHistory.of("full"),
    }),
  );
  if (position > head && position < old.length - tail) buffer.point.moveToLine(line.number, column);
  Object.assign(stateOf(buffer), { format, doubts });
}
