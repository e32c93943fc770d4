/** What the user has made of the page. */
export interface PageState {
  readonly inputs: readonly [cell: number, text: string][];
  /** The cell that has, or last had, focus. */
  readonly focused: number | undefined;
  readonly caret: number;
}

export interface ReplPage {
  /** Focuses the last cell. */
  start(): void;
  read(): PageState;
  /** Makes the notebook like `markup`, and focuses a cell. */
  show(markup: string, focus: number): void;
  /** Updates one cell, but not what is being typed into it. */
  update(markup: string): void;
  /** Replaces a range of a cell's input, in a way that can be undone. */
  edit(cell: number, from: number, to: number, text: string): void;
}
