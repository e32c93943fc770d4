import { Hook, type TextBuffer } from "keel/core";

export interface Completion {
  readonly label: string;
  readonly detail?: string;
  /** What replaces the text typed so far; by default the label. */
  readonly insert?: string;
  /** Runs after the text is in, for instance to add an import. */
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
