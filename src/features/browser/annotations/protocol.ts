/** A passage, with a little of the text on each side to tell it from its repetitions. */
export interface Passage {
  readonly quote: string;
  readonly before?: string;
  readonly after?: string;
}

export interface AnnotationsPage {
  selection(): Passage | undefined;
  /** Highlights these passages and no others, also when they appear later. */
  highlight(passages: Passage[]): void;
}
