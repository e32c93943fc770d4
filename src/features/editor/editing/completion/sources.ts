import { Hook, type TextBuffer } from "keel/core";

export interface Completion {
  readonly label: string;
  readonly detail?: string;
  /** What replaces the text typed so far; by default the label. */
  readonly insert?: string;
  /** What the typed text is matched against; by default the label. */
  readonly filter?: string;
  /** Where the typed text starts for this item, if not where it does for the others. */
  readonly from?: number;
  /** Makes the edit in place of `insert`, as a snippet does. `typed` is the length of the text to replace. */
  apply?(buffer: TextBuffer, typed: number): unknown;
  /** Runs after the text is in, for instance to add an import. Its edits are undone together with the text. */
  accepted?(buffer: TextBuffer): unknown;
}

export interface Completions {
  /** Where the text that is being completed starts. Keel filters the items by it as the user types on. */
  readonly from: number;
  readonly items: readonly Completion[];
}

/** The hook that gives completions in text buffers. The first handler that returns some wins. */
export const completionSources = new Hook<[buffer: TextBuffer, position: number], Completions>(
  "Completions are wanted at a position. Return them, or nothing to leave it to the words of the open buffers.",
  "until-success",
);

/** Gives completions that are listed beside those of `completionSources`, or beside the words. */
export const extraCompletions = new Hook<[buffer: TextBuffer, add: (items: readonly Completion[]) => void]>(
  "Completions are being gathered for the point. Each item that is added must have its own `from`.",
);
