/** A grammar as it is sent to a view. */
export interface Grammar {
  /** Its name in @codemirror/language-data. */
  readonly name?: string;
  /** A module whose default export is a CodeMirror `Language` or `LanguageSupport`. */
  readonly module?: string;
  readonly rules?: readonly (readonly [source: string, flags: string, token: string])[];
}
