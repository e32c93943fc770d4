export interface HintsPage {
  /** Finds what can be clicked, and returns how many there are. */
  collect(): number;
  /** Shows the labels that begin with `typed`. */
  show(labels: string[], typed: string): void;
  /** Removes the labels, and returns where to click for one of them. */
  finish(index?: number): { x: number; y: number } | undefined;
}
