export interface Field {
  /** Finds the field again in its document. */
  id: number;
  text: string;
  caret: number;
  /** What the page calls it. */
  label: string;
}

export interface LinkedFields {
  /** The focused field. From now on, what the user types in it is sent as `linked-field-edited`. */
  link(): Field | "password" | undefined;
  /** Edits the field, as typing would, until it has this text. It is `altered` if the page made something else of it. */
  write(id: number, text: string): Promise<"written" | "altered" | "gone">;
  /** Stops reporting on the field, and leaves the caret in it. */
  unlink(id: number, caret: number): void;
}
