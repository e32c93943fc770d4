/** What vi adds to a text view. */
export interface ViDisplay {
  /** Where the cursor is while there is a selection, whose own head can be elsewhere. */
  readonly cursor: number | undefined;
  readonly relativeNumbers: boolean;
  readonly showsBlanks: boolean;
  /** The lines to keep in sight above and below the cursor. */
  readonly margin: number;
}

export interface ViLayout {
  /** The start and the end of the row of the screen that has a position. */
  rowAround(position: number): [from: number, to: number];
}
