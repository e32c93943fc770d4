/** Which lines are changed, the view learns from their faces: `legit-mark-added` and so on. */
export interface MarkOptions {
  /** The index's lines for one change, to be shown before a position. */
  readonly shown?: { readonly position: number; readonly below: boolean; readonly text: string };
}

/** A line with the face `legit-origin-N` comes from the Nth of these. */
export interface BlameOptions {
  readonly origins: readonly (readonly [label: string, subject: string])[];
}
