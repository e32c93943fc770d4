export interface FormsPage {
  /** Types text into the focused field, and returns whether there is one that took it. */
  insert(text: string): boolean;
  /** Returns how many it toggled. */
  toggleBoxes(): number;
}
