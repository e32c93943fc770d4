export interface ReadingLinePage {
  /** Shows the line if it is hidden, and moves it by so many times its height. */
  move(steps: number, height: number): void;
  hide(): void;
}
