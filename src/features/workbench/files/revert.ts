import { type TextBuffer, UserError } from "keel/core";
import { readContents, replaceContents } from "./read";
import { stateOf } from "./state";

/** Reads a buffer's file again, whatever the buffer holds. */
export function revert(buffer: TextBuffer, encoding?: string): void {
  if (!buffer.file) throw new UserError(`${buffer.name} has no file`);
  const state = stateOf(buffer);
  const contents = readContents(buffer.file, encoding ?? state.chosenEncoding);
  if (!contents.stamp) throw new UserError(`${buffer.location} does not exist`);
  replaceContents(buffer, contents);
  Object.assign(state, {
    stamp: contents.stamp,
    conflict: undefined,
    chosenEncoding: encoding ?? state.chosenEncoding,
  });
  buffer.markSaved();
}
