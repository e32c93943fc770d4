export interface HeadingsPage {
  /** The headings in document order. Their places in the list identify them. */
  list(): { level: number; text: string }[];
  goTo(index: number): void;
  /** Goes on or back by some headings from the top of the view. Returns whether there was one. */
  step(count: number): boolean;
}
