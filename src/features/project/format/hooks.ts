import { Hook, type TextBuffer } from "keel/core";

/**
 * A program with its arguments, which filters the text and gets the file's path for `{file}`; or a function that
 * returns the formatted text, or else edits the buffer itself.
 */
export type Formatter = readonly string[] | ((buffer: TextBuffer) => unknown);

export const formatHooks = {
  fallback: new Hook<[buffer: TextBuffer], Formatter>(
    "A buffer's language has no formatter of its own. Return one.",
    "until-success",
  ),
};
