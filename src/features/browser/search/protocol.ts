export interface FoundMatch {
  /** The match with the words around it. */
  context: string;
  /** Whether it lies before what was in view when the search began. */
  passed: boolean;
}

export interface SearchPage {
  /** Reads the document's text afresh, and notes where it is scrolled to. */
  begin(): void;
  /** Marks the matches of a regular expression. Their places in the list identify them. */
  find(pattern: string, flags: string, limit: number, theme: string): FoundMatch[];
  /** Makes a match the current one and scrolls to it; or with none, has no current one. */
  reveal(index?: number): void;
  select(index: number): void;
  /** Removes the marks. With `goBack`, scrolls to where the search began. */
  clear(goBack: boolean): void;
}
