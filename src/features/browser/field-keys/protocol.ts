export interface FieldsPage {
  /** Focuses the first field that can be typed into. Returns whether there is one. */
  focusFirst(): boolean;
  /** The focused field's text, with a number by which `fill` finds the field again. */
  borrow(): { id: number; text: string; secret: boolean } | undefined;
  /** Replaces the text as typing would, so that it can be undone. Returns whether the field was still there. */
  fill(id: number, text: string): boolean;
}
