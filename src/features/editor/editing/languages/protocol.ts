/** A grammar as it is sent to a view. */
export interface Grammar {
  /** Its name in @codemirror/language-data. */
  readonly name?: string;
  /** A module whose default export is a CodeMirror `Language` or `LanguageSupport`. */
  readonly module?: string;
  readonly rules?: readonly (readonly [source: string, flags: string, token: string])[];
}

/** The hunks of one file in a diff, from line `at` up to `end`, counted from 0. */
export interface DiffPart {
  readonly at: number;
  readonly end: number;
  readonly grammar: Grammar;
  readonly comment?: readonly [open: string, close: string];
}
